"""installed.py SETUP.exe: on Windows, a JUCE host finds the installed VST3 and plays it."""

import os
import subprocess
import sys
from pathlib import Path

import dawdreamer
import numpy as np
from common import check

RATE = 48000


def main(setup: Path) -> None:
    folder = Path(os.environ["COMMONPROGRAMFILES"]) / "VST3"
    found = sorted(folder.glob("*.vst3/Contents/x86_64-win/*.vst3"))
    check([file.stem for file in found] == ["Knockabout"], f"a scan of {folder} finds it")

    engine = dawdreamer.RenderEngine(RATE, 128)
    plugin = engine.make_plugin_processor("track", str(found[0].parents[2]))
    plugin.add_midi_note(60, 127, 0.1, 0.2)
    engine.load_graph([(plugin, [])])
    engine.render(1.0)
    peak = np.abs(engine.get_audio()).max()
    check(0.05 < peak <= 1, f"a note peaks at {peak:.2f}")

    again = subprocess.run([setup.resolve(), "/S"], check=False)
    check(again.returncode != 0 and found[0].exists(), "the installer leaves a loaded plugin be")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
