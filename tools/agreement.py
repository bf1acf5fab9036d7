"""agreement.py FOLDER COMMAND...: renders every factory sound, and compares it with FOLDER's.

A sound that the folder lacks is put there, so the first run makes the reference. COMMAND may begin
with a runner, such as wine. It fails unless all have the same contacts and agree within -60 dB.
"""

import struct
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import soundfile

SECONDS = "3"
MOST_DB = -60.0


def render(command: list[str], preset: Path, out: Path) -> None:
    words = ["render", "--preset", preset, "--length", SECONDS, "--bits", "32", "-o", out]
    subprocess.run([*command, *words], check=True, capture_output=True)


def contacts(path: Path) -> list[int]:
    """The samples of its cue markers."""
    rest = path.read_bytes()[12:]
    while rest:
        name, size = struct.unpack_from("<4sI", rest)
        if name == b"cue ":
            return [cue[5] for cue in struct.iter_unpack("<6I", rest[12 : 8 + size])]
        rest = rest[8 + size + size % 2 :]
    return []


def difference(command: list[str], preset: Path, reference: Path) -> str | None:
    """How its take differs from the reference, if it does."""
    if not reference.exists():
        return render(command, preset, reference)
    with tempfile.TemporaryDirectory() as folder:
        render(command, preset, take := Path(folder, "take.wav"))
        own, wanted = (soundfile.read(path)[0] for path in [take, reference])
        is_in_step = contacts(take) == contacts(reference)
    gap, level = (20 * np.log10(x.std() / wanted.std() + 1e-12) for x in [own - wanted, own])
    if is_in_step and gap < MOST_DB:
        return None
    which = "the same" if is_in_step else "other"
    return f"{preset.stem}: {which} contacts, samples at {gap:.0f} dB, level {level:+.1f} dB"


def main(folder: Path, command: list[str]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    presets = sorted(Path("presets/sounds").glob("*.toml"))
    with ThreadPoolExecutor(2) as threads:
        found = threads.map(
            lambda own: difference(command, own, folder / f"{own.stem}.wav"), presets
        )
        differences = [line for line in found if line]
    print(*differences, f"{len(presets) - len(differences)} of {len(presets)} agree", sep="\n")
    sys.exit(bool(differences))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
