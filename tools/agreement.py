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
    done = subprocess.run([*command, *words], check=False, capture_output=True, text=True)
    # On a busy machine Wine may kill a program that has ended. A take is there only once it is whole.
    if not out.exists():
        sys.exit(f"{preset} was not rendered: {done.stderr}")


def contacts(path: Path) -> list[int]:
    """The samples of its cue markers."""
    rest = path.read_bytes()[12:]
    while rest:
        name, size = struct.unpack_from("<4sI", rest)
        if name == b"cue ":
            return [cue[5] for cue in struct.iter_unpack("<6I", rest[12 : 8 + size])]
        rest = rest[8 + size + size % 2 :]
    return []


def compare(command: list[str], preset: Path, reference: Path) -> tuple[bool, float]:
    """Whether its take has the reference's contacts, and by how many decibels the samples differ."""
    if not reference.exists():
        render(command, preset, reference)
        return True, -np.inf
    with tempfile.TemporaryDirectory() as folder:
        render(command, preset, take := Path(folder, "take.wav"))
        own, wanted = (soundfile.read(path)[0] for path in [take, reference])
        gap = (own - wanted).std() / wanted.std()
        return contacts(take) == contacts(reference), 20 * np.log10(gap) if gap else -np.inf


def main(folder: Path, command: list[str]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    presets = sorted(Path("presets/sounds").glob("*.toml"))
    with ThreadPoolExecutor(2) as threads:
        found = list(
            threads.map(lambda own: compare(command, own, folder / f"{own.stem}.wav"), presets)
        )
    faults = [
        f"{preset.stem}: {'the same' if is_in_step else 'other'} contacts, samples at {gap:.0f} dB"
        for preset, (is_in_step, gap) in zip(presets, found, strict=True)
        if not is_in_step or gap >= MOST_DB
    ]
    gaps = [gap for _, gap in found]
    summary = (
        f"{len(presets) - len(faults)} of {len(presets)} agree, {gaps.count(-np.inf)} bit for bit; "
        f"the widest gap is {max(gaps):.0f} dB"
    )
    print(*faults, summary, sep="\n")
    sys.exit(bool(faults))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
