"""gesture.py BUNDLE.vst3: performs two strokes with a real mouse in Ardour, and reopens them."""

import sys
import tomllib
from pathlib import Path

import desktop
import numpy as np
from ardour import Ardour
from desktop import GESTURE_PAGE, PERFORM, PERFORMED_BODY, SOUNDS, expect
from sound import decibels, part

# A note of one beat, which is far shorter than the gesture.
NOTES = {"Strokes": (1, 1)}
START, SECONDS = 0.5, 8

# Across the body, a pause, and back.
WAY = [*range(0, 140, 14), *[140] * 8, *range(140, -1, -14)]


def perform(ardour: Ardour) -> np.ndarray:
    editor = ardour.editor("Strokes")
    desktop.load(editor, SOUNDS, "box slid across")
    ardour.save()
    editor = ardour.editor("Strokes")
    editor.click(GESTURE_PAGE, PERFORM)
    editor.drag(PERFORMED_BODY, [(right, 0) for right in WAY])
    expect(ardour.is_dirty(), "a performance marks the project as changed")
    ardour.save()
    return ardour.export()


def judge(ardour: Ardour, mix: np.ndarray) -> None:
    points = tomllib.loads(ardour.state("Strokes")["fields"]["preset"])["gesture"]["speed"]
    length = points[-1][0]
    expect(
        len(points) < 20 * length and 2 < length < 6 and points[-1][1] == 0,
        f"the project holds {length:.1f} s of Speed in {len(points)} points",
    )
    first, pause, second, after = (
        decibels(part(mix, START + begin * length, START + end * length))
        for begin, end in [(0.08, 0.28), (0.48, 0.55), (0.72, 0.92), (1.15, 1.25)]
    )
    expect(
        min(first, second) > max(pause + 15, after + 15, -50),
        f"a short note plays two strokes, at {first:.0f} and {second:.0f} dB, with {pause:.0f} between",
    )


def main(bundle: Path) -> None:
    ardour = Ardour(bundle)
    ardour.make_project(NOTES, SECONDS)
    with ardour.running():
        mix = perform(ardour)
    judge(ardour, mix)
    ardour.expect_same_when_reopened(mix)
    with ardour.running():
        ardour.editor("Strokes")
        ardour.save()
        ardour.quit()
    expect(ardour.process.returncode == 0, "Ardour quits cleanly with the editor open")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
