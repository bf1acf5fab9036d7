"""effect.py BUNDLE.vst3 COMMAND: plays Knockabout FX from a stereo and a mono track in Ardour."""

import sys
import time
import tomllib
from pathlib import Path

import desktop
import numpy as np
import soundfile
from ardour import Ardour
from desktop import Window, expect, press, run
from sound import RATE, decibels, part

SECONDS = 8
STEPS = [0.3, 0.9, 1.5, 2.1]
SWELLS = [4.0, 5.5]

# Places in the effect's editor, whose tabs begin with Input.
INPUT_TAB, FIND_TAB = (140, 23), (197, 23)
PLOT, KEEP = (400, 200), (945, 69)


def recordings() -> dict[str, np.ndarray]:
    """Steps, and later two breaths of a second, each in a quiet room."""
    times = np.arange(SECONDS * RATE) / RATE
    noise = np.random.default_rng(1).uniform(-1, 1, (len(times), 2))
    steps = sum(0.4 * np.exp(-abs(times - at) / 0.02) * (times >= at) for at in STEPS)
    swells = sum(0.3 * np.sin(np.pi * np.clip(times - at, 0, 1)) for at in SWELLS)
    return {
        "Steps": noise * (0.001 + steps[:, None]),
        "Voice": noise[:, :1] * (0.001 + swells[:, None]),
    }


def load_and_play(ardour: Ardour, track: str, name: str, seconds: float) -> Window:
    editor = ardour.editor(track)
    editor.click(FIND_TAB, desktop.SOUNDS, desktop.SEARCH)
    desktop.write(name)
    editor.click(desktop.FIRST_FOUND, INPUT_TAB)
    press("Home", "space")
    time.sleep(seconds)
    press("space")
    return editor


def perform(ardour: Ardour) -> np.ndarray:
    editor = load_and_play(ardour, "Steps", "boards under", 3)
    editor.drag(PLOT, [(0, -5), (0, 40)])
    run("import", "-window", editor.id, "target/effect-hit.png")
    editor = load_and_play(ardour, "Voice", "scrape by mouth", 7)
    editor.click(KEEP)
    run("import", "-window", editor.id, "target/effect-move.png")
    expect(ardour.is_dirty(), "the effect marks the project as changed")
    ardour.save()
    return ardour.export()


def judge(ardour: Ardour, command: str, mix: np.ndarray, steps: np.ndarray) -> None:
    hit, move = (ardour.state(track)["fields"]["preset"] for track in ["Steps", "Voice"])
    threshold = tomllib.loads(hit)["threshold"]
    expect(-38 < threshold < -20, f"Threshold was dragged to {threshold} dB")
    length = tomllib.loads(move)["gesture"]["speed"][-1][0]
    expect(2.3 < length < 2.7, f"the Move was kept as a gesture of {length} s")

    sound, heard, out = (ardour.home / name for name in ["hit.toml", "steps.wav", "out.wav"])
    sound.write_text(hit)
    soundfile.write(heard, steps, RATE, "FLOAT")
    run(
        command,
        "render",
        "--preset",
        sound,
        "--input",
        heard,
        "--length",
        3.01,
        "--bits",
        32,
        "-o",
        out,
    )
    own = soundfile.read(out, dtype="float32")[0][: 3 * RATE]
    difference = np.abs(mix[: len(own)] - own).max()
    expect(
        own.max() > 0.03 and difference < 1e-6,
        f"the steps differ from the command's by {difference:g}",
    )

    swell, rest = (decibels(part(mix, start, start + 0.4)) for start in [4.3, 7.2])
    expect(
        swell > max(rest + 25, -45),
        f"the mono track scrapes at {swell:.0f} dB, and rests at {rest:.0f}",
    )


def main(bundle: Path, command: str) -> None:
    ardour, tracks = Ardour(bundle), recordings()
    ardour.make_audio_project(tracks)
    with ardour.running():
        mix = perform(ardour)
    judge(ardour, command, mix, tracks["Steps"])
    ardour.expect_same_when_reopened(mix)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
