"""models.py COMMAND DATA [N]: imports real props and scans, or every Nth, and plays each in every mode."""

import sys
from pathlib import Path

from common import MODES, check, loudness, render, run, scratch, settings

LIKE_LEVEL_DB = 10
MOST_BYTES = 300_000


def levels(*words: str) -> list[float]:
    return [loudness(render(sys.argv[1], *words, *settings(mode=mode))) for mode in MODES]


def main() -> None:
    usual, body = levels(), scratch("body.toml")
    paths = sorted(path for path in Path(sys.argv[2], "meshes").iterdir() if path.suffix != ".bin")
    for path in paths[:: int(sys.argv[3]) if sys.argv[3:] else 1]:
        run(sys.argv[1], "import", path, "--force", "-o", body)
        own = levels("--preset", str(body))
        misses = [round(level - other) for level, other in zip(own, usual, strict=True)]
        check(
            max(map(abs, misses)) <= LIKE_LEVEL_DB and body.stat().st_size < MOST_BYTES,
            f"{path.name}: {misses} dB from the default sound in each mode",
        )


if __name__ == "__main__":
    main()
