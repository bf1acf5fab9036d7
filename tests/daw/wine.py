"""wine.py PYTHON.exe BUNDLE.vst3: the Windows editor in DawDreamer, with real mouse and key events.

A recording is dropped on it from another program, and takes are dragged out to that one.
"""

import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import desktop
import numpy as np
import soundfile
from desktop import PATIENCE, SHAPE_TAB, USUAL_SIZE, Place, Window, expect, run, titled, wait_for
from dragging import HANDLE, PREVIEW, carry, let_go, write_tap
from sound import RATE, strongest_between

RETUNED = 321.5
# Places on the desktop: in the tray, and beside every window.
TRAY, NOWHERE = (2250, 1260), (2300, 60)


class Editor(Window):
    """It has no X11 window of its own, so its place and its picture come from the host."""

    def __init__(self, folder: Path) -> None:
        self.frame = folder / "editor.ppm"
        super().__init__(wait_for("the host", lambda: titled("DawDreamer|Knockabout")).id)
        wait_for("a painted frame", lambda: self.frame.exists() and self.is_painted())

    def point(self, place: Place) -> None:
        run("xdotool", "mousemove", *self.on_desktop(place), "sleep", 0.1)

    def on_desktop(self, place: Place) -> Place:
        left, top = map(int, self.frame.read_bytes().split(b"\n", 2)[1].split()[1:])
        return left + place[0], top + place[1]

    def size(self) -> Place:
        return self.picture().shape[::-1]

    def picture(self) -> np.ndarray:
        _, _, size, _, levels = self.frame.read_bytes().split(b"\n", 4)
        return np.frombuffer(levels, np.uint8).reshape(-1, int(size.split()[0]), 3)[:, :, 1]

    def is_painted(self) -> bool:
        return len(np.unique(self.picture())) > 100

    def photograph(self, name: str) -> None:
        run("convert", self.frame, f"target/wine-{name}.png")


@contextmanager
def running(python: Path, script: str, *words: Path) -> Iterator[subprocess.Popen]:
    with subprocess.Popen(
        ["wine", python, Path(__file__).with_name("windows") / script, *words]
    ) as own:
        try:
            yield own
        except Exception:
            run("import", "-window", "root", "target/daw-failure.png")
            raise
        finally:
            own.kill()


def unix(path: str) -> Path:
    return Path(run("winepath", "--unix", path).strip())


def drop_recording(tray: Window, editor: Editor) -> None:
    before = editor.picture().mean()
    carry(tray, HANDLE, editor.on_desktop((500, 300)))
    wait_for("the editor to answer the drag", lambda: editor.picture().mean() < 0.8 * before)
    editor.photograph("dropping")
    let_go()
    time.sleep(5)
    editor.photograph("fitted")


def drag_takes(editor: Editor, taken: Path) -> Path:
    folder = unix(r"C:\users").joinpath(run("whoami").strip(), "Music/Knockabout takes")
    shutil.rmtree(folder, ignore_errors=True)
    editor.click(SHAPE_TAB)
    for place, where in [(NOWHERE, "nowhere"), (editor.on_desktop((500, 300)), "on the editor")]:
        carry(editor, PREVIEW, place)
        wait_for("a take", lambda: any(folder.glob("*.wav")))
        let_go()
        is_gone = wait_for("it to go", lambda: not any(folder.iterdir()))
        expect(is_gone, f"a drag that lands {where} leaves no file")
    carry(editor, PREVIEW, TRAY)
    let_go()
    wait_for("the tray to take it", taken.exists)
    editor.photograph("dragged")
    return unix(taken.read_text().strip())


def use(python: Path, bundle: Path, folder: Path) -> None:
    hertz, taken = write_tap(tap := folder / "a tap, 50% é 木を叩く.wav"), folder / "taken.txt"
    with running(python, "tray.py", tap, taken), running(python, "host.py", bundle, folder) as host:
        editor = Editor(folder)
        expect(editor.size() == USUAL_SIZE, f"the editor opens at {editor.size()}")
        drop_recording(wait_for("the tray", lambda: titled("^Tray$")), editor)
        take = drag_takes(editor, taken)
        desktop.retune_first_partial(editor, RETUNED)
        editor.photograph("table")
        run("wmctrl", "-ic", editor.id)
        expect(host.wait(PATIENCE) == 0, "the host closes the editor and ends")
    heard = strongest_between(soundfile.read(take)[0][: RATE // 2].mean(axis=1), 200, 5000)
    is_whole = b"bext" in take.read_bytes() and abs(heard - hertz) < 2
    expect(is_whole, f"the dropped tap was fitted, and its take is a Broadcast WAV at {heard} Hz")
    expect(holds(folder / "state", f"[{RETUNED}, "), "a typed row is in the saved state")


def holds(state: Path, text: str) -> bool:
    """JUCE wraps a state in a Base64 of its own, whose bits run from the lowest."""
    digits = ".ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+"
    coded = state.read_text(errors="ignore").split("<IComponent>")[1].split("<")[0].split(".", 1)[1]
    bits = np.unpackbits(np.array([[digits.index(c)] for c in coded], np.uint8), 1, 6, "little")
    return text.encode() in np.packbits(bits, bitorder="little").tobytes()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        use(Path(sys.argv[1]), Path(sys.argv[2]), Path(scratch))
