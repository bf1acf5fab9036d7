"""dragging.py BUNDLE.vst3: drops a recording on the editor in Ardour, and drags a take onto the timeline."""

import subprocess
import sys
import time
import tomllib
from pathlib import Path

import numpy as np
import soundfile
from ardour import Ardour
from desktop import SHAPE_TAB, Place, Window, expect, run, titled, wait_for
from sound import RATE, strongest_between

# The note is over long before the place where the take is dropped.
NOTES, SECONDS = {"Knock": (0, 1)}, 2
HERTZ = 1234.0

# Places on the desktop: in the editor, beside every window, and on Ardour's empty timeline.
EDITOR, NOWHERE, TIMELINE = (500, 300), (1300, 30), (1250, 800)
PREVIEW, HANDLE = (950, 250), (100, 50)


def carry(window: Window, start: Place, to: Place) -> None:
    """Drags from a place in the window to one on the desktop, and keeps the button down."""
    window.point(start)
    run("xdotool", "mousedown", 1, "sleep", 0.2)
    for _ in range(3):
        run("xdotool", "mousemove_relative", 6, 6, "sleep", 0.3)
    for short in [60, 30, 10, 0]:
        run("xdotool", "mousemove", to[0] - short, to[1], "sleep", 0.5)


def let_go() -> None:
    run("xdotool", "mouseup", 1, "sleep", 1)


def write_tap(path: Path) -> float:
    """Gives its pitch."""
    times = np.arange(RATE) / RATE
    soundfile.write(path, 0.5 * np.exp(-8 * times) * np.sin(2 * np.pi * HERTZ * times), RATE)
    return HERTZ


def drop_recording(ardour: Ardour, editor: Window) -> None:
    write_tap(path := ardour.home / "a tap, 50% é 木を叩く 나무.wav")
    # Debian's own Python has GTK.
    words = ["/usr/bin/python3", Path(__file__).with_name("offer.py"), path]
    with subprocess.Popen(words, env=ardour.environment) as program:
        try:
            offer, before = wait_for("the offer", lambda: titled("^Offer$")), editor.picture()
            carry(offer, HANDLE, EDITOR)
            wait_for(
                "the editor to answer the drag",
                lambda: editor.picture().mean() < 0.8 * before.mean(),
            )
            run("import", "-window", editor.id, "target/dropping.png")
            let_go()
        finally:
            program.kill()
    wait_for("the fit", ardour.is_dirty)


def drag_takes(ardour: Ardour, editor: Window) -> Path:
    def takes() -> list[Path]:
        return list(ardour.home.glob("**/Knockabout takes/*.wav"))

    editor.click(SHAPE_TAB)
    carry(editor, PREVIEW, NOWHERE)
    wait_for("a take", takes)
    let_go()
    expect(wait_for("it to go", lambda: not takes()), "an abandoned drag leaves no file")
    carry(editor, PREVIEW, TIMELINE)
    [take] = wait_for("a take", takes)
    time.sleep(1)
    let_go()
    wait_for("the import", lambda: any(ardour.file.parent.glob("interchange/*/audiofiles/a tap*")))
    wait_for("its end", lambda: not titled("Import"))
    time.sleep(2)
    return take


def main(bundle: Path) -> None:
    ardour = Ardour(bundle)
    ardour.make_project(NOTES, SECONDS)
    with ardour.running():
        drop_recording(ardour, ardour.editor("Knock"))
        take = drag_takes(ardour, ardour.editor("Knock"))
        run("import", "-window", "root", "target/dragged.png")
        ardour.window.bring_up()
        ardour.save()
        mix = ardour.export()
    partials = tomllib.loads(ardour.state("Knock")["fields"]["preset"])["table"]["partials"]
    strongest = max(partials, key=lambda row: row[2])[0]
    expect(abs(strongest - HERTZ) < 1, f"the dropped recording was fitted at {strongest} Hz")
    expect(b"bext" in take.read_bytes(), "the dragged take stays, as a Broadcast WAV")
    later = mix[(SECONDS + 2) * RATE :].mean(axis=1)
    start = int(np.argmax(np.abs(later) > 0.003))
    heard = strongest_between(later[start : start + RATE // 2], 200, 5000)
    expect(start > 0 and abs(heard - HERTZ) < 2, f"it plays from the timeline at {heard} Hz")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
