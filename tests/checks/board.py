"""board.py BUNDLE.vst3: loads both plugins in pedalboard, which reads every value of every parameter."""

import sys
from pathlib import Path

import numpy as np
from common import check, decibels

sys.path.append("target/python")
import pedalboard

RATE = 48000
# It would take a minute over the stand-ins for MIDI controllers, if it did not know them by name.
MOST_PARAMETERS = 100


def load(bundle: Path, name: str) -> pedalboard.VST3Plugin:
    # On Windows it opens no bundle, but only the library in one.
    path = bundle / "Contents/x86_64-win" / bundle.name if sys.platform == "win32" else bundle
    plugin = pedalboard.load_plugin(str(path), plugin_name=name)
    count = len(plugin.parameters)
    check(count < MOST_PARAMETERS, f"pedalboard loads {name}, and reads {count} parameters")
    return plugin


def main(bundle: Path) -> None:
    instrument, effect = load(bundle, "Knockabout"), load(bundle, "Knockabout FX")
    instrument.mode = "Bounce"
    bounce = instrument([(bytes([0x90, 60, 127]), 0.0)], duration=1, sample_rate=RATE)
    check(decibels(bounce) > -50, f"a bounce sounds at {decibels(bounce):.0f} dB")
    burst = np.pad(np.random.default_rng(1).uniform(-0.5, 0.5, (2, 480)), [(0, 0), (0, RATE)])
    ring = effect(burst.astype(np.float32), RATE)[:, 960:4800]
    check(decibels(ring) > -70, f"the effect rings on after a burst, at {decibels(ring):.0f} dB")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
