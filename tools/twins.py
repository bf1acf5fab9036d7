"""twins.py COMMAND FAMILIES FOLDER [aside|rest] [N]: matches recordings, or every Nth of a part.

Each twin is rendered in a take that the search never heard, as FOLDER/FAMILY/SOUND@TAKE.wav, for a
classifier to name. It is also tried at twice its Size, at a third of its Speed and in another take.
Twins that are there already are kept.
"""

import subprocess
import sys
import tempfile
import time
import tomllib
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np
import soundfile
from corpus import FITTING, event_of, is_set_aside, recordings

TAKE = "7"


def render(command: str, twin: Path, out: Path, *words: str) -> np.ndarray:
    form = ["--length", "4.6", "--bits", "32", "--mono", "--force", "-o", out]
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


def main(command: str, families: Path, folder: Path, part: str = "aside", step: str = "1") -> None:
    paths = [path for path in recordings(families) if is_set_aside(path) == (part == "aside")]
    events, broken, slowness = defaultdict(Counter), Counter(), []
    for path in paths[:: int(step)]:
        twin, start = folder / path.parent.name / f"{path.stem}.toml", time.monotonic()
        twin.parent.mkdir(parents=True, exist_ok=True)
        if not twin.exists():
            subprocess.run([command, "match", path, "-o", twin], check=True, capture_output=True)
            slowness.append((time.monotonic() - start) / soundfile.info(path).duration)
        events[path.parent.name][event_of(tomllib.loads(twin.read_text()))] += 1
        broken.update(faults(command, twin))
    for family, found in events.items():
        print(f"{family}: {dict(found)}")
    fitting = sum(found[event] for family, found in events.items() for event in FITTING[family])
    print(f"{fitting} of {sum(found.total() for found in events.values())} have an event that fits")
    print(f"not {dict(broken)}")
    if slowness:
        median, most = np.quantile(slowness, [0.5, 1])
        print(f"a match takes {median:.1f} times as long as its recording, and at most {most:.1f}")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]), *sys.argv[4:])
