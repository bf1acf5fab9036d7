"""uses.py BUNDLE.vst3: the three main uses in Ardour, with real mouse and key events."""

import sys
import time
from pathlib import Path

import desktop
import numpy as np
from ardour import Ardour
from desktop import MINE, ROLL, SOUNDS, SPEED_KNOB, expect, press
from sound import decibels, following, part, strongest_between

# Each track's note, in beats of half a second.
NOTES = {"Smash": (1, 1), "Edited": (6, 1), "Loaded": (10, 1), "Roll": (14, 16)}
SECONDS = 16
ROLLING = (7.0, 15.0)
RETUNED = 321.5

# Down to rest, up past where it began, and half way back.
SWEEP = [*range(0, 100, 8), *range(100, -70, -8), *range(-70, 30, 8)]


def record_speed(ardour: Ardour) -> None:
    editor = ardour.editor("Roll")
    editor.click(ROLL)
    press("Home", "space")
    time.sleep(ROLLING[0])
    editor.drag(SPEED_KNOB, [(0, down) for down in SWEEP])
    press("space")


def watch_playback(ardour: Ardour) -> int:
    """How many different places the knob is seen in."""
    editor = ardour.editor("Roll")
    editor.click(ROLL)
    press("Home", "space")
    seen, end = set(), time.monotonic() + ROLLING[1]
    while time.monotonic() < end:
        seen.add(editor.picture(SPEED_KNOB).tobytes())
        time.sleep(0.3)
    press("space")
    return len(seen)


def work(ardour: Ardour) -> np.ndarray:
    desktop.load(ardour.editor("Smash"), SOUNDS, "wine bottle smash")
    record_speed(ardour)
    places = watch_playback(ardour)
    expect(places > 5, f"the recorded curve turns the knob through {places} places")
    editor = ardour.editor("Edited")
    desktop.retune_first_partial(editor, RETUNED)
    desktop.save_material(editor, "Low plate")
    desktop.load(ardour.editor("Loaded"), MINE, "low plate")
    ardour.save()
    return ardour.export()


def judge(ardour: Ardour, mix: np.ndarray) -> None:
    level = decibels(part(mix, 0.5, 1.0))
    chosen = 'name = "Wine bottle smash"' in ardour.state("Smash")["fields"]["preset"]
    on_time = not part(mix, 0, 0.499).any()
    expect(chosen and on_time and level > -40, f"a factory sound plays its note, at {level:.0f} dB")
    lane = ardour.lane("Roll")
    likeness = following(mix, lane, *ROLLING)
    expect(
        len(lane) > 10 and np.ptp(lane[:, 1]) > 0.6 and likeness > 0.8,
        f"the roll follows {len(lane)} points that were recorded in Touch, by {likeness:.2f}",
    )
    for track in ["Edited", "Loaded"]:
        start = NOTES[track][0] / 2
        lowest = strongest_between(part(mix, start, start + 1), 100, 400)
        expect(abs(lowest - RETUNED) < 0.5, f"{track} rings at {lowest:.1f} Hz")


def main(bundle: Path) -> None:
    ardour = Ardour(bundle)
    ardour.make_project(NOTES, SECONDS)
    ardour.set_lane("Roll", "Touch")
    with ardour.running():
        mix = work(ardour)
    judge(ardour, mix)
    ardour.expect_same_when_reopened(mix)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
