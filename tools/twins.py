"""twins.py COMMAND CORPUS FOLDER [aside|rest] [N]: matches the corpus, or every Nth of a part of it.

Each twin is rendered in a take that the search never heard, as FOLDER/KIND/SOUND@TAKE.wav, and tried
at twice its Size, at a third of its Speed and in another take. Twins that are there already are kept.
"""

import re
import subprocess
import sys
import tempfile
import time
import tomllib
from collections import Counter
from pathlib import Path

import numpy as np
import soundfile
from corpus import is_set_aside

TAKE = "7"


def render(command: str, twin: Path, out: Path, *words: str) -> np.ndarray:
    form = ["--length", "4.6", "--bits", "32", "--mono", "-o", out]
    subprocess.run([command, "render", "--preset", twin, *words, *form], check=True)
    return soundfile.read(out)[0]


def brightness(samples: np.ndarray) -> float:
    power = np.abs(np.fft.rfft(samples)) ** 2
    return float(power @ np.arange(len(power)) / power.sum())


def faults(command: str, twin: Path) -> list[str]:
    """The ways in which it fails to be a thing that can be played."""
    preset = tomllib.loads(twin.read_text())
    own = render(command, twin, twin.with_suffix(".wav"), "--take", TAKE)
    with tempfile.NamedTemporaryFile(suffix=".wav") as out:
        larger, slower, other = (
            render(command, twin, Path(out.name), *words)
            for words in [
                ["--take", TAKE, "--set", f"size={2 * preset['size']}"],
                ["--take", TAKE, "--set", f"speed={preset['speed'] / 3}"],
                ["--take", "8"],
            ]
        )
    holds = {
        "darker when larger": brightness(larger) < brightness(own),
        "quieter when slower": slower.std() < own.std(),
        "takes differ": (other - own).std() > 0.05 * own.std(),
        "under 64 kB": twin.stat().st_size < 64_000 and "pool" not in preset,
    }
    return [name for name, held in holds.items() if not held]


def main(command: str, corpus: Path, folder: Path, part: str = "all", step: str = "1") -> None:
    for kind in sorted(path for path in corpus.iterdir() if path.is_dir()):
        (folder / kind.name).mkdir(parents=True, exist_ok=True)
        paths = sorted(kind.glob("*.flac"))
        paths = [path for path in paths if part == "all" or is_set_aside(path) == (part == "aside")]
        modes, broken, longest = Counter(), Counter(), 0.0
        for path in paths[:: int(step)]:
            twin, start = folder / kind.name / f"{path.stem}.toml", time.monotonic()
            if not twin.exists():
                said = subprocess.check_output([command, "match", path, "-o", twin], text=True)
                twin.with_suffix(".txt").write_text(said)
            longest = max(longest, time.monotonic() - start)
            modes[re.search(r'mode = "(\w+)"', twin.read_text())[1]] += 1
            broken.update(faults(command, twin))
        print(
            f"{kind.name}: {dict(modes)}; not {dict(broken)}; at most {longest:.0f} s", flush=True
        )


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]), *sys.argv[4:])
