"""Real mouse and key events on an X11 display, and the plugin's editor as a place to aim them."""

import re
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

T = TypeVar("T")
Place = tuple[int, int]

# Places in the editor at its usual size.
USUAL_SIZE = (1100, 720)
FIND_TAB, SHAPE_TAB, LAYER_TAB = (140, 23), (200, 23), (255, 23)
TABLE_PAGE, GESTURE_PAGE = (45, 90), (45, 120)
PERFORM, PERFORMED_BODY = (1040, 68), (915, 245)
FILE_MENU, SAVE_MATERIAL = (828, 23), (880, 84)
SOUNDS, MINE, SEARCH = (46, 98), (240, 98), (120, 69)
FIRST_FOUND, SECOND_FOUND = (440, 69), (440, 97)
FIRST_CELL = (815, 92)
IMPORT, MODEL, BESIDE_MODEL, MODEL_PARTIAL = (880, 118), (265, 245), (120, 160), (715, 150)
ROLL = (326, 550)
SPEED_KNOB, HARDNESS_KNOB, HARDNESS_VALUE = (993, 613), (284, 613), (284, 645)
ZOOM, ZOOM_150, CORNER = (1053, 707), (1057, 649), (1094, 714)

# Seconds that a slow machine needs to act on a click, and to do anything at all.
REACTION = 0.5
PATIENCE = 60.0


def run(*words: object) -> str:
    return subprocess.run(list(map(str, words)), check=True, capture_output=True, text=True).stdout


def expect(holds: object, what: str) -> None:
    if not holds:
        raise AssertionError(what)
    print(f"ok: {what}", flush=True)


def wait_for(what: str, look: Callable[[], T | None], patience: float = PATIENCE) -> T:
    deadline = time.monotonic() + patience
    while not (found := look()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited in vain for {what}; the windows are {titles()}")
        time.sleep(0.1)
    return found


def titles() -> dict[str, str]:
    listed = subprocess.run(["wmctrl", "-l"], check=False, capture_output=True, text=True).stdout
    return {words[-1]: words[0] for words in (line.split(None, 3) for line in listed.splitlines())}


def titled(pattern: str) -> "Window | None":
    return next((Window(id) for title, id in titles().items() if re.search(pattern, title)), None)


def press(*keys: str) -> None:
    for key in keys:
        run("xdotool", "key", key, "sleep", REACTION)


def write(text: str) -> None:
    run("xdotool", "type", "--delay", 40, text)
    time.sleep(REACTION)


def enter(text: str) -> None:
    write(text)
    press("Return")


@dataclass
class Window:
    id: str

    def bring_up(self) -> None:
        run("wmctrl", "-ia", self.id)
        time.sleep(REACTION)

    def editor(self) -> "Window | None":
        """The plugin's own window, inside the host's."""
        found = re.search(r'(0x\w+) "Knockabout"', run("xwininfo", "-tree", "-id", self.id))
        return Window(found[1]) if found else None

    def size(self) -> Place:
        width, height = re.findall(r"(?:Width|Height): (\d+)", run("xwininfo", "-id", self.id))
        return int(width), int(height)

    def point(self, place: Place) -> None:
        run("xdotool", "mousemove", "--window", self.id, *place, "sleep", 0.1)

    def click(self, *places: Place, button: int = 1) -> None:
        for place in places:
            self.point(place)
            run("xdotool", "click", button, "sleep", REACTION)

    def drag(self, start: Place, way: list[Place]) -> None:
        """Goes through each offset of `way`, about a tenth of a second apart."""
        self.point(start)
        run("xdotool", "mousedown", 1, "sleep", 0.1)
        for right, down in way:
            self.point((start[0] + right, start[1] + down))
        run("xdotool", "mouseup", 1, "sleep", REACTION)

    def picture(self, around: Place | None = None, reach: int = 30) -> np.ndarray:
        """Its grey levels, row by row: all of them, or those around a place."""
        words = ["import", "-silent", "-window", self.id, "-depth", "8", "pgm:-"]
        _, size, _, levels = subprocess.check_output(words).split(b"\n", 3)
        picture = np.frombuffer(levels, np.uint8).reshape(-1, int(size.split()[0]))
        if around is None:
            return picture
        x, y = around
        return picture[max(y - reach, 0) : y + reach, max(x - reach, 0) : x + reach]

    def is_painted(self) -> bool:
        """A blank window has one grey, and the editor's text and plots have most."""
        is_shown = "IsViewable" in run("xwininfo", "-id", self.id)
        return is_shown and len(np.unique(self.picture())) > 100


def load(editor: Window, shelf: Place, name: str) -> None:
    editor.click(FIND_TAB, shelf, SEARCH)
    write(name)
    editor.click(FIRST_FOUND, SHAPE_TAB)


def retune_first_partial(editor: Window, hertz: float) -> None:
    editor.click(SHAPE_TAB, TABLE_PAGE, FIRST_CELL)
    enter(str(hertz))


def save_material(editor: Window, name: str) -> None:
    editor.click(FILE_MENU, SAVE_MATERIAL)
    press("ctrl+a")
    enter(name)
