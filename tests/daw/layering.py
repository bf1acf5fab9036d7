"""layering.py BUNDLE.vst3: in new instances in Ardour, finds a sound, layers three, and drags them out."""

import sys
import time
import tomllib
from pathlib import Path

import numpy as np
from ardour import Ardour
from desktop import (
    FIRST_FOUND,
    LAYER_TAB,
    SEARCH,
    Window,
    expect,
    press,
    run,
    titled,
    wait_for,
    write,
)
from dragging import TIMELINE, carry, let_go
from scipy import signal
from sound import RATE, decibels, part

# Each track's note, in beats of half a second. Both are over before the place where the take is dropped.
NOTES, SECONDS = {"Layers": (0, 1), "Boots": (4, 1)}, 3

SOURCE_SEARCH, FIRST_SOURCE, DRAG_OUT = (200, 69), (200, 103), (1045, 69)

# Each sound, and where it is dropped: anywhere, at about half a second, and after the second.
LAYERS = [
    ("light switch", (700, 250)),
    ("teaspoon", (720, 250)),
    ("single water drop", (1050, 141)),
]
LAYERS_SECONDS, FADE_SECONDS = 1.5, 0.005


def find_boots(editor: Window) -> None:
    editor.click(SEARCH)
    write("boots")
    editor.click(FIRST_FOUND)


def build_layers(editor: Window) -> None:
    """It takes seven clicks and drags."""
    editor.click(LAYER_TAB)
    for words, (x, y) in LAYERS:
        editor.click(SOURCE_SEARCH)
        press("ctrl+a")
        write(words)
        right, down = x - FIRST_SOURCE[0], y - FIRST_SOURCE[1]
        editor.drag(FIRST_SOURCE, [(right * step // 5, down * step // 5) for step in range(1, 6)])
        time.sleep(1.5)


def drag_out(ardour: Ardour, editor: Window) -> None:
    carry(editor, DRAG_OUT, TIMELINE)
    wait_for("a take", lambda: any(ardour.home.glob("**/Knockabout takes/*.wav")))
    time.sleep(1)
    let_go()
    wait_for(
        "the import", lambda: any(ardour.file.parent.glob("interchange/*/audiofiles/New layers*"))
    )
    wait_for("its end", lambda: not titled("Import"))
    time.sleep(2)


def played_and_dropped(mix: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Both lack the moment in which Ardour fades a region in."""
    played, later = part(mix, FADE_SECONDS, LAYERS_SECONDS), part(mix, SECONDS + 1, len(mix) / RATE)
    later = np.pad(later, (0, len(played)))
    start = int(np.argmax(signal.correlate(later, played, "valid")))
    return played, later[start : start + len(played)]


def judge(ardour: Ardour, mix: np.ndarray) -> None:
    boots, kit = (
        tomllib.loads(ardour.state(track)["fields"]["preset"]) for track in ["Boots", "Layers"]
    )
    level = decibels(part(mix, 2, 2.5))
    expect(
        boots["name"] == "Boots on gravel" and level > -45,
        f"two clicks and a word find {boots['name']}, at {level:.0f} dB",
    )
    starts = [(sound.get("after"), sound["delay"] > 0.2) for sound in kit["sound"]]
    expect(starts == [(None, False), (None, True), (2, False)], f"three layers start at {starts}")
    played, dropped = played_and_dropped(mix)
    null = decibels(played - dropped) - decibels(played)
    expect(null < -40, f"the take on the timeline differs from what the key plays by {null:.0f} dB")


def main(bundle: Path) -> None:
    ardour = Ardour(bundle)
    ardour.make_project(NOTES, SECONDS)
    with ardour.running():
        find_boots(ardour.editor("Boots"))
        editor = ardour.editor("Layers")
        build_layers(editor)
        drag_out(ardour, editor)
        run("import", "-window", "root", "target/layered.png")
        ardour.window.bring_up()
        ardour.save()
        mix = ardour.export()
    judge(ardour, mix)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
