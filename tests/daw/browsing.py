"""browsing.py BUNDLE.vst3: presets are browsed in Ardour while it rolls, with lanes in Latch."""

import sys
import tomllib
from pathlib import Path

import desktop
from ardour import HARDNESS, SIZE, SPEED, Ardour
from desktop import HARDNESS_KNOB, expect, press, write

TRACK = "Plate"
NAMES = [
    "Anvil",
    "Wine bottle smash",
    "Bath running",
    "Barrel on floorboards",
    "Marble on oak table",
]
LAST = Path(__file__).parents[2] / "presets/sounds/marble-on-oak-table.toml"


def expect_last_preset(ardour: Ardour, when: str) -> None:
    saved = tomllib.loads(ardour.state(TRACK)["fields"]["preset"])
    wanted = tomllib.loads(LAST.read_text())
    # Ardour plays a lane in Latch even if it is empty, so those three controls are the lanes'.
    others = wanted.keys() - {"size", "speed", "hardness", "format"}
    wrong = [key for key in others if saved[key] != wanted[key]]
    expect(not wrong, f"{when}, the project has {saved['name']}, and differs from it in {wrong}")


def main(bundle: Path) -> None:
    ardour = Ardour(bundle)
    ardour.make_project({TRACK: (1, 1)}, seconds=10)
    for parameter in (SPEED, SIZE, HARDNESS):
        ardour.set_lane(TRACK, "Latch", parameter)
    with ardour.running():
        editor = ardour.editor(TRACK)
        editor.click(desktop.SHAPE_TAB)
        press("space")
        editor.click(desktop.FIND_TAB, desktop.SOUNDS)
        for name in NAMES:
            editor.click(desktop.SEARCH)
            press("ctrl+a")
            write(name)
            editor.click(desktop.FIRST_FOUND)
        editor.click(desktop.SHAPE_TAB)
        editor.drag(HARDNESS_KNOB, [(0, down) for down in range(0, 50, 10)])
        press("space")
        ardour.save()
    points = [len(ardour.lane(TRACK, parameter)) for parameter in (SPEED, SIZE, HARDNESS)]
    expect(points[2] > 1, "the transport rolled, since a drag of Hardness was recorded")
    expect(points[:2] == [0, 0], f"five presets wrote {points[:2]} points of Speed and Size")
    expect_last_preset(ardour, "as saved")
    with ardour.running():
        ardour.editor(TRACK)
        press("space", "space")
        ardour.save()
    expect_last_preset(ardour, "reopened and played")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
