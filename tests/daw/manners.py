"""manners.py BUNDLE.vst3 [TRIES]: how the editor gets on with Ardour's windows, keys and lanes.

What depends on a race is tried TRIES times.
"""

import sys
import time
from pathlib import Path

import desktop
import numpy as np
from ardour import EDITOR, LIST, MODES, SPEED_MODE, Ardour
from desktop import SEARCH, SPEED_KNOB, Window, expect, press, run, titled, wait_for, write

TRACK = "Plate"
# A part of Ardour's window that holds no track, and that the editor does not cover.
BESIDE_THE_EDITOR = (1200, 580)
SHAPE_MENU, ANOTHER_SHAPE = (357, 68), (367, 120)


def openings(ardour: Ardour, tries: int) -> None:
    slow = ardour.home / "slow_map.so"
    run("cc", "-shared", "-fPIC", "-o", slow, Path(__file__).with_name("slow_map.c"))
    for how, preload in [("at once", ""), ("30 ms late", str(slow))]:
        painted = 0
        for _ in range(tries):
            with ardour.running(LD_PRELOAD=preload):
                editor = wait_for("the editor", ardour.frame(TRACK).editor)
                painted += wait_for("the editor to be painted", editor.is_painted, patience=10)
        expect(painted == tries, f"{painted} of {tries} editors that are shown {how} are painted")


def lanes(ardour: Ardour) -> None:
    for mode, place in MODES.items():
        ardour.make_project({TRACK: (1, 1)}, seconds=10)
        with ardour.running():
            # A project does not keep a lane in Write, so each is chosen by hand.
            ardour.editor(TRACK)
            ardour.switch_window(TRACK, LIST).click(SPEED_MODE, place)
            ardour.switch_window(TRACK, EDITOR)
            editor = ardour.editor(TRACK)
            editor.click(desktop.ROLL)
            press("space")
            editor.drag(SPEED_KNOB, [(0, -up) for up in range(0, 70, 10)])
            press("space")
            ardour.save()
        reach = np.ptp(ardour.lane(TRACK)[:, 1])
        expect(reach > 0.2, f"Space, a drag in {mode} and Ctrl+S record {reach:.2f} of the knob")


def typing(ardour: Ardour, editor: Window, tries: int) -> None:
    editor.click(desktop.HARDNESS_VALUE)
    desktop.enter("0.25")
    ardour.save()
    hardness = ardour.state(TRACK)["params"]["hardness"]["f32"]
    expect(hardness == 0.25, "a click on a knob's value opens a field")

    editor.click(desktop.ROLL)
    run("xdotool", "keydown", "ctrl")
    ardour.window.bring_up()
    run("xdotool", "keyup", "ctrl")
    desktop.save_material(ardour.editor(TRACK), "Plain letters")
    saved = wait_for("a file", lambda: list(ardour.home.rglob("materials/*.toml")))
    expect(saved[0].stem == "Plain letters", "a Ctrl that is let go elsewhere does not stay down")

    editor.click(desktop.FIND_TAB)
    unfiltered, typed = editor.picture(desktop.SECOND_FOUND, reach=12), 0
    for _ in range(tries):
        ardour.window.click(BESIDE_THE_EDITOR)
        editor.click(SEARCH)
        write("wine")
        typed += not np.array_equal(editor.picture(desktop.SECOND_FOUND, reach=12), unfiltered)
        press("ctrl+a", "BackSpace")
    expect(typed == tries, f"{typed} of {tries} searches after a click on Ardour get their keys")
    editor.click(desktop.SHAPE_TAB)


def edits(ardour: Ardour, editor: Window) -> None:
    ardour.save()
    editor.click(SHAPE_MENU, ANOTHER_SHAPE)
    expect(wait_for("a mark", ardour.is_dirty), "another shape marks the project as changed")
    ardour.save()
    desktop.retune_first_partial(editor, 123.5)
    press("ctrl+q")
    expect(wait_for("a prompt", lambda: titled("Unsaved")), "quitting after an edit asks to save")
    press("Escape")


def sizes(editor: Window) -> None:
    editor.drag(desktop.CORNER, [(20, 10), (60, 30), (100, 50)])
    expect(wait_for("growth", lambda: editor.size() == (1200, 770)), "the corner grows the window")
    editor.drag((1194, 764), [(-20, -10), (-60, -30), (-100, -50)])
    wait_for("the usual size", lambda: editor.size() == desktop.USUAL_SIZE)
    editor.drag(desktop.CORNER, [(-20, -10), (-100, -100), (-200, -200)])
    expect(wait_for("shrinking", lambda: editor.size() == (960, 600)), "it shrinks to its least")
    editor.drag((954, 594), [(20, 10), (80, 60), (140, 120)])
    wait_for("the usual size", lambda: editor.size() == desktop.USUAL_SIZE)
    editor.click(desktop.ZOOM, desktop.ZOOM_150)
    time.sleep(2)
    expect(editor.size() == (1650, 1080), "a zoom of 150% grows the window, and stays")


def main(bundle: Path, tries: int) -> None:
    ardour = Ardour(bundle)
    lanes(ardour)
    ardour.make_project({TRACK: (1, 1)}, seconds=10)
    openings(ardour, tries)
    with ardour.running():
        typing(ardour, ardour.editor(TRACK), tries)
        edits(ardour, ardour.editor(TRACK))
        sizes(ardour.editor(TRACK))


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 3)
