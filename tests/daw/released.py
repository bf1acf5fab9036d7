"""released.py BUNDLE.vst3: a project that Ardour saved with format 1 opens as it sounded.

Beside the project, levels.txt has the decibels of each half second of that version's export.
"""

import shutil
import sys
from pathlib import Path

import numpy as np
from ardour import Ardour
from desktop import expect
from sound import decibels, part

PROJECT = Path(__file__).parents[2] / "tests/fixtures/format-1/ardour"
STEP = 0.5
# In decibels: what an old project is promised, and the level below which all is silence.
MOST_CHANGE = 2.0
FLOOR = -70.0


def main(bundle: Path) -> None:
    ardour = Ardour(bundle)
    shutil.copytree(PROJECT, ardour.file.parent)
    with ardour.running():
        mix = ardour.export()
    then = np.loadtxt(PROJECT / "levels.txt")
    now = [decibels(part(mix, start, start + STEP)) for start in STEP * np.arange(len(then))]
    change = np.abs(np.maximum(now, FLOOR) - np.maximum(then, FLOOR)).max()
    expect(change < MOST_CHANGE, f"a project of format 1 keeps its levels to {change:.2f} dB")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
