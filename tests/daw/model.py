"""model.py BUNDLE.vst3 [FOLDER]: imports a 3D model in Ardour, turns it, strikes it and reopens it.

Screenshots go into any FOLDER.
"""

import shutil
import sys
import tempfile
import tomllib
from pathlib import Path

import desktop
import numpy as np
from ardour import Ardour
from desktop import BESIDE_MODEL, FILE_MENU, IMPORT, MODEL, MODEL_PARTIAL, Window, expect
from sound import decibels, part

NOTES = {"Prop": (1, 1)}
SOURCE = Path("../shared/data/meshes/mug_scan.obj")


def keep_picture(editor: Window, name: str) -> None:
    for folder in sys.argv[2:]:
        desktop.run("import", "-silent", "-window", editor.id, Path(folder, f"{name}.png"))


def differs(editor: Window, before: np.ndarray) -> bool:
    return bool(np.abs(editor.picture(MODEL, 60).astype(int) - before).mean() > 3)


def strike(ardour: Ardour, right: int) -> tuple[dict, np.ndarray]:
    """The preset and the mix after a click so far to the right of the model's middle."""
    editor = ardour.editor("Prop")
    editor.click((MODEL[0] + right, MODEL[1]))
    keep_picture(editor, f"struck{right}")
    ardour.save()
    return tomllib.loads(ardour.state("Prop")["fields"]["preset"]), ardour.export()


def bring_in(ardour: Ardour, path: Path) -> None:
    editor = ardour.editor("Prop")
    editor.click(FILE_MENU, IMPORT)
    desktop.enter(str(path))
    keep_picture(editor, "solving")
    expect(desktop.wait_for("the model", ardour.is_dirty), "an import marks the project as changed")
    editor.point(BESIDE_MODEL)
    keep_picture(editor, "imported")
    before = editor.picture(MODEL, 60)
    editor.drag(BESIDE_MODEL, [(20 * step, 6 * step) for step in range(1, 6)])
    expect(differs(editor, before), "a drag beside the model turns it")
    before = editor.picture(MODEL, 60)
    editor.drag(MODEL_PARTIAL, [(30, 60), (75, 110)])
    expect(differs(editor, before), "a partial that is selected colours the model")


def main(bundle: Path) -> None:
    ardour = Ardour(bundle)
    ardour.make_project(NOTES, 3)
    with ardour.running(), tempfile.TemporaryDirectory() as folder:
        ardour.save()
        bring_in(ardour, Path(shutil.copy(SOURCE, folder)))
        first, one = strike(ardour, -40)
    with ardour.running():
        second, other = strike(ardour, 40)
    places = [preset["mesh"]["through"][0] for preset in (first, second)]
    level, change = (decibels(part(mix, 0.5, 1)) for mix in (other, other - one))
    expect(
        places[0] != places[1] and level > -50 and change > level - 6,
        f"faces {places} sound {change - level:+.0f} dB apart, at {level:.0f} dB",
    )
    ardour.expect_same_when_reopened(other)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
