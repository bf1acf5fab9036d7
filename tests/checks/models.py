"""models.py COMMAND DATA [N]: imports real props and scans, or every Nth, and plays each in every mode."""

import sys
from pathlib import Path

import numpy as np
from common import MODES, check, loudness, render, run, scratch, settings

# The peaks of every factory sound lie between these. A short ring is less loud than a long one.
PEAKS_DB = (-28, -0.5)
LUFS = (-43, -18)
MOST_BYTES = 300_000


def main() -> None:
    body = scratch("body.toml")
    paths = sorted(path for path in Path(sys.argv[2], "meshes").iterdir() if path.suffix != ".bin")
    for path in paths[:: int(sys.argv[3]) if sys.argv[3:] else 1]:
        run(sys.argv[1], "import", path, "--force", "-o", body)
        takes = [render(sys.argv[1], "--preset", body, *settings(mode=mode)) for mode in MODES]
        peaks = [round(20 * np.log10(np.abs(take).max())) for take in takes]
        levels = [round(loudness(take)) for take in takes]
        check(
            all(PEAKS_DB[0] <= peak <= PEAKS_DB[1] for peak in peaks)
            and all(LUFS[0] <= level <= LUFS[1] for level in levels)
            and body.stat().st_size < MOST_BYTES,
            f"{path.name}: peaks of {peaks} dB, at {levels} LUFS",
        )


if __name__ == "__main__":
    main()
