"""released.py BUNDLE.vst3: a project that Ardour saved with each release opens as it sounded.

Beside each, levels.txt has the decibels of each half second of that version's export.
"""

import shutil
import sys
from pathlib import Path

import numpy as np
from ardour import Ardour
from desktop import expect
from sound import decibels, part

FIXTURES = Path(__file__).parents[2] / "tests/fixtures"
STEP = 0.5
# In decibels. An old sound is promised 2 over four takes, so 4 in one. Below the floor is silence.
MOST_CHANGE = 4.0
FLOOR = -70.0


def reopen(bundle: Path, release: str) -> None:
    project = FIXTURES / release / "ardour"
    ardour = Ardour(bundle)
    shutil.copytree(project, ardour.file.parent)
    with ardour.running():
        mix = ardour.export()
    then = np.loadtxt(project / "levels.txt")
    now = [decibels(part(mix, start, start + STEP)) for start in STEP * np.arange(len(then))]
    # A roll may give another take, so each sound is summed, from one silence to the next.
    sounds = np.cumsum(then < FLOOR)
    power = [np.bincount(sounds, 10 ** (np.maximum(own, FLOOR) / 10)) for own in (now, then)]
    change = np.abs(10 * np.log10(power[0][sounds] / power[1][sounds])).max()
    expect(change < MOST_CHANGE, f"a project of {release} keeps its levels to {change:.2f} dB")


if __name__ == "__main__":
    for name in ("format-1", "format-2"):
        reopen(Path(sys.argv[1]), name)
