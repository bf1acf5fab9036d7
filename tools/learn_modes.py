"""learn_modes.py COMMAND CORPUS FOLDER: learns the weights from which `match` guesses a mode.

It learns from renders of factory sounds, with their causes and without, and with their controls
moved, from renders of random settings, and from the recordings of the corpus that are neither set aside nor for non-commercial use. Most are
coloured and given some noise. FOLDER keeps the sounds between runs.
"""

import random
import subprocess
import sys
import tomllib
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import soundfile
from corpus import free_to_use, is_set_aside
from scipy import signal
from sklearn.model_selection import GroupKFold
from sklearn.neural_network import MLPClassifier

MODES = ["impact", "bounce", "break", "roll", "scrape", "drip", "machine"]
LIBRARY = Path("presets/sounds")
RELEASED_LIBRARY = Path("tests/fixtures/format-1/library")
WEIGHTS = Path("crates/studio/src/analysis/matching/modes.txt")
HEADING = "# Written by tools/learn_modes.py. See docs/sources.md for the credit of its recordings."
HIDDEN_UNITS = 64
COPIES_OF_A_RECORDING = 10

# How far a control is moved either way, and its range. The first are factors.
FACTORS = {"size": (1.8, 0.01, 10), "mass": (3, 0.001, 1000), "speed": (1.6, 0.001, 10)}
OFFSETS = {"hardness": (0.12, 0, 1), "roughness": (0.15, 0, 1), "asymmetry": (0.2, 0, 1)}
ANY = (
    "size=0.08:2 hardness=0.45:0.95 material=1:7 roughness=0.1:0.8 asymmetry=0.1:0.8 speed=0.3:2.5"
)
ANY_MORE = "mass=0.003:0.5 elasticity=0.4:0.9 density=0.05:0.95 load=0.1:0.8 damping=0:0.6"

Job = tuple[Path, list[str]]


def options(flag: str, words: list[str]) -> list[str]:
    return [part for word in words for part in (flag, word)]


def around(preset: dict, reach: float) -> list[str]:
    """Ranges about a preset's own settings."""
    ends = {
        key: (max(low, preset[key] / far**reach), min(high, preset[key] * far**reach))
        for key, (far, low, high) in FACTORS.items()
    } | {
        key: (max(low, preset[key] - far * reach), min(high, preset[key] + far * reach))
        for key, (far, low, high) in OFFSETS.items()
    }
    return options("--vary", [f"{key}={low:.5f}:{high:.5f}" for key, (low, high) in ends.items()])


def renders(folder: Path, dice: random.Random) -> list[Job]:
    jobs = []
    for path in sorted([*LIBRARY.glob("*.toml"), *RELEASED_LIBRARY.glob("*.toml")]):
        preset = tomllib.loads(path.read_text())
        if preset["kind"] != "sound":
            continue
        for name, reach, length in [("near", 0.15, None), ("long", 0.4, "4.6"), ("far", 1, None)]:
            words = ["--preset", str(path), "--takes", "6", *around(preset, reach)]
            words += ["--length", length] if length else []
            if name == "far":
                words += ["--vary", "room=0:0.4", "--vary", "seed=0:999"]
                words += ["--hold", f"{dice.uniform(0.6, 3):.2f}"]
            jobs.append(
                (folder / f"{preset['mode']}.{path.stem}.{name}{preset['format']}.wav", words)
            )
    for mode in MODES:
        for shape in ["disc", "bar", "plate", "bowl", "tube", "panel"]:
            words = ["--set", f"mode={mode}", "--set", f"shape={shape}", "--takes", "14"]
            words += options("--vary", f"{ANY} {ANY_MORE} room=0:0.3 seed=0:999".split())
            if mode in ("roll", "scrape") and shape in ("bar", "tube", "panel"):
                words += ["--gesture", dice.choice(["stroke", "back-and-forth", "push-and-coast"])]
            jobs.append((folder / f"{mode}.any-{mode}-{shape}.far.wav", words))
    return jobs


def coloured(samples: np.ndarray, rate: int, dice: random.Random) -> np.ndarray:
    """As another microphone in another room might have it."""
    hertz = np.geomspace(60, rate / 2, 9)
    gains = 10 ** (np.cumsum([dice.gauss(0, 3) for _ in hertz]) / 20)
    kernel = signal.firwin2(129, [0, *hertz[:-1], rate / 2], [gains[0], *gains], fs=rate)
    samples = signal.fftconvolve(samples, kernel)
    noise = np.random.default_rng(dice.getrandbits(32)).normal(size=len(samples))
    samples = samples / np.abs(samples).max() + noise * 10 ** dice.uniform(-4.5, -2.8)
    return 0.9 * samples / np.abs(samples).max()


def render(command: str, job: Job) -> None:
    path, words = job
    form = ["--rate", "32000", "--mono", "--bits", "16", "--peak", "-1", "--threads", "1"]
    subprocess.run([command, "render", *words, *form, "--force", "-o", path], check=True)
    for take in sorted(path.parent.glob(f"{path.stem}_*")) if ".far" in path.name else []:
        samples, rate = soundfile.read(take)
        if samples.any():
            soundfile.write(take, coloured(samples, rate, random.Random(take.name)), rate)


def copy(folder: Path, path: Path) -> None:
    """Copies of a recording at other pitches, some of them cut short."""
    samples, rate = soundfile.read(path)
    dice, kind = random.Random(path.name), path.parent.name.replace("crumple", "break")
    for number in range(COPIES_OF_A_RECORDING):
        part = samples
        if kind in ("roll", "scrape", "drip", "machine") and len(samples) > 3 * rate and number % 2:
            part = samples[dice.randrange(rate) :][: int(dice.uniform(1.5, 3) * rate)]
        name = f"{kind}.real-{kind}-{path.stem.replace('@', '.')}-{number}.wav"
        pace = 2 ** dice.uniform(-0.5, 0.5)
        soundfile.write(folder / name, coloured(part, rate, dice), round(rate * pace))


def cues(command: str, paths: list[Path]) -> tuple[np.ndarray, list[Path]]:
    lines = subprocess.check_output([command, "cues", *paths], text=True).splitlines()
    kept = [(line.split(), path) for line, path in zip(lines, paths, strict=True) if line]
    return np.array([row for row, _ in kept], float), [path for _, path in kept]


def learn(rows: np.ndarray, modes: np.ndarray) -> list[np.ndarray]:
    """Each layer's biases and weights, with the scaling of the cues worked in."""
    middle, spread = rows.mean(axis=0), rows.std(axis=0) + 1e-3
    dice = np.random.default_rng(0)
    blurred = np.vstack(
        [(rows - middle) / spread + dice.normal(0, 0.3, rows.shape) for _ in range(4)]
    )
    network = MLPClassifier([HIDDEN_UNITS], alpha=0.03, max_iter=60, tol=1e-3, random_state=0)
    network.fit(blurred, np.tile(modes, 4))
    first, biases = network.coefs_[0] / spread[:, None], network.intercepts_
    return [
        np.vstack([biases[0] - middle @ first, first]).T,
        np.vstack([biases[1], network.coefs_[1]]).T,
    ]


def guess(layers: list[np.ndarray], rows: np.ndarray) -> np.ndarray:
    hidden = np.maximum(layers[0][:, 0] + rows @ layers[0][:, 1:].T, 0)
    return (layers[1][:, 0] + hidden @ layers[1][:, 1:].T).argmax(axis=1)


def main(command: str, corpus: Path, folder: Path) -> None:
    if not folder.exists():
        folder.mkdir()
        usable = free_to_use(corpus)
        with ProcessPoolExecutor() as pool:
            list(pool.map(partial(render, command), renders(folder, random.Random(17))))
            list(pool.map(partial(copy, folder), [p for p in usable if not is_set_aside(p)]))
    rows, paths = cues(command, sorted(folder.glob("*.wav")))
    modes = np.array([MODES.index(path.name.split(".")[0]) for path in paths])
    sounds, right = [path.name.split(".")[1] for path in paths], np.zeros(len(paths), bool)
    for known, new in GroupKFold(4).split(rows, modes, sounds):
        right[new] = guess(learn(rows[known], modes[known]), rows[new]) == modes[new]
    for what, mark in [("factory sounds", ".near"), ("recordings", ".real-")]:
        share = right[[mark in path.name for path in paths]].mean()
        print(f"{what} that were left out of learning: {share:.0%} right")
    units = [
        " ".join(f"{weight:.4g}" for weight in unit)
        for layer in learn(rows, modes)
        for unit in layer
    ]
    WEIGHTS.write_text("\n".join([HEADING, *units]) + "\n")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]))
