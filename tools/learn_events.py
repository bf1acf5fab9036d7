"""learn_events.py COMMAND FAMILIES FOLDER: learns the weights from which `match` guesses an event.

It learns from renders of the factory's sounds with their controls moved, and from the recordings
that are free to use and not set aside. Each is heard in many rooms and through many microphones.
FOLDER keeps the sounds between runs.
"""

import random
import subprocess
import sys
import tomllib
import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import soundfile
from corpus import FITTING, event_of, free_to_use, is_set_aside, recordings, source_of
from scipy import signal
from sklearn.exceptions import ConvergenceWarning
from sklearn.model_selection import GroupKFold
from sklearn.neural_network import MLPClassifier

LIBRARY = Path("presets/sounds")
WEIGHTS = Path("crates/studio/src/analysis/matching/events.txt")
HEADING = (
    "# Written by tools/learn_events.py. See docs/sources.md for the credit of its recordings."
)
HELD_SECONDS = (1.5, 4.6)
REPEATED = ("knock", "latch", "creak", "whoosh", "cloth", "splash", "rub", "crumple", "jangle")
BY_HAND = ("creak", "rub", "roll", "cloth", "crumple", "jangle")
HIDDEN_UNITS = 160
RENDERS_OF_AN_EVENT = 400
COPIES_OF_A_RECORDING = 10
BLURS = 6
RATE = 32000

# How far a control is moved either way, and its range. The first are factors.
FACTORS = {"size": (1.7, 0.01, 10), "mass": (3, 0.001, 1000), "speed": (1.5, 0.001, 10)}
OFFSETS = {"hardness": 0.12, "roughness": 0.2, "asymmetry": 0.25, "load": 0.15, "damping": 0.15}


def class_of(preset: dict) -> str:
    """A rim cannot be told from a ball until both have been tried."""
    return event_of(preset).replace("rim", "roll")


def around(preset: dict) -> list[str]:
    """Ranges about a preset's own settings."""
    offsets = OFFSETS | ({"density": 0.15} if preset["density"] > 0.15 else {})
    ends = {
        key: (max(low, preset[key] / far), min(high, preset[key] * far))
        for key, (far, low, high) in FACTORS.items()
    } | {
        key: (max(0, preset[key] - far), min(1, preset[key] + far)) for key, far in offsets.items()
    }
    ranges = [f"{key}={low:.5f}:{high:.5f}" for key, (low, high) in ends.items()]
    return [word for own in [*ranges, "seed=0:999"] for word in ("--vary", own)]


def recorded(samples: np.ndarray, dice: random.Random) -> np.ndarray:
    """As another microphone in another room might have it."""
    chance = np.random.default_rng(dice.getrandbits(32))
    if dice.random() < 0.6:
        seconds = dice.uniform(0.1, 0.7)
        time = np.arange(int(seconds * RATE)) / RATE
        room = signal.lfilter([1], [1, -dice.uniform(0, 0.8)], chance.normal(size=len(time)))
        room *= 1e-3 ** (time / seconds)
        room *= dice.uniform(0.1, 0.8) / np.linalg.norm(room)
        samples = signal.fftconvolve(samples, np.r_[1, room])
    hertz = np.geomspace(60, RATE / 2, 9)
    gains = 10 ** (np.cumsum([dice.gauss(0, 2.5) for _ in hertz]) / 20)
    samples = signal.fftconvolve(
        samples, signal.firwin2(129, [0, *hertz], [gains[0], *gains], fs=RATE)
    )
    noise = signal.lfilter([1], [1, -dice.choice([0, 0.9, 0.98])], chance.normal(size=len(samples)))
    samples = samples / np.abs(samples).max() + noise / noise.std() * 10 ** dice.uniform(-4.2, -1.9)
    return 0.9 * samples / np.abs(samples).max()


def trimmed(samples: np.ndarray) -> np.ndarray:
    return samples[: 1 + np.flatnonzero(np.abs(samples) >= 2e-3 * np.abs(samples).max())[-1]]


def performed(
    take: np.ndarray, others: list[np.ndarray], event: str, dice: random.Random
) -> np.ndarray:
    """As a hand might do it for a recordist: again after a pause, or in swells, and at any pitch."""
    chance, lasts = np.random.default_rng(dice.getrandbits(32)), len(take) > 4 * RATE
    if event in REPEATED and not lasts and dice.random() < 0.5:
        for _ in range(dice.randint(1, 3)):
            pause = np.zeros(int(dice.uniform(0, 1) * RATE))
            take = np.r_[take, pause, dice.uniform(0.4, 1) * dice.choice(others)]
    if lasts:
        take = take[: int(dice.triangular(*HELD_SECONDS, HELD_SECONDS[1]) * RATE)]
        turns = chance.normal(
            0, dice.uniform(0, 10 if event in BY_HAND else 3), dice.randint(3, 14)
        )
        take = take * 10 ** (
            np.interp(np.linspace(0, len(turns) - 1, len(take)), range(len(turns)), turns) / 20
        )
    take = signal.resample_poly(take, round(20 * 2 ** dice.uniform(-0.5, 0.5)), 20)[: 5 * RATE]
    return 0.9 * take / np.abs(take).max()


def render(command: str, folder: Path, job: tuple[Path, dict, int]) -> None:
    path, preset, takes = job
    out, dice = folder / f"{class_of(preset)}.{path.stem}.wav", random.Random(path.stem)
    words = ["--preset", path, "--takes", str(takes), *around(preset), "--length", "4.6"]
    form = ["--rate", str(RATE), "--mono", "--bits", "16", "--peak", "-1", "--threads", "1"]
    subprocess.run([command, "render", *words, *form, "-o", out], check=True, capture_output=True)
    files = sorted(folder.glob(f"{out.stem}_*"))
    takes = [trimmed(soundfile.read(file)[0]) for file in files]
    for file, take in zip(files, takes, strict=True):
        samples = performed(take, takes, class_of(preset), dice)
        soundfile.write(file, recorded(samples, dice) if dice.random() < 0.9 else samples, RATE)


def copy(folder: Path, path: Path) -> None:
    """Copies of a recording at other pitches, some of them cut short."""
    samples, rate = soundfile.read(path, always_2d=True)
    dice, family = random.Random(path.name), path.parent.name
    for number in range(COPIES_OF_A_RECORDING):
        part = signal.resample_poly(
            samples.mean(axis=1), round(40 * RATE / rate * 2 ** dice.uniform(-0.4, 0.4)), 40
        )
        if len(part) > 3 * RATE and number % 2 and part[RATE : 2 * RATE].std() > 0.5 * part.std():
            part = part[dice.randrange(RATE) :][: int(dice.uniform(1.5, 3) * RATE)]
        name = f"{FITTING[family][0]}.{family}-{source_of(path)}.{path.stem}-{number}.wav"
        soundfile.write(folder / name, recorded(part, dice), RATE)


def make_sounds(command: str, usable: list[Path], folder: Path) -> None:
    presets = {path: tomllib.loads(path.read_text()) for path in sorted(LIBRARY.glob("*.toml"))}
    events = [class_of(preset) for preset in presets.values()]
    jobs = [
        (path, preset, max(12, RENDERS_OF_AN_EVENT // events.count(event)))
        for (path, preset), event in zip(presets.items(), events, strict=True)
    ]
    folder.mkdir()
    with ProcessPoolExecutor() as pool:
        list(pool.map(partial(render, command, folder), jobs))
        list(pool.map(partial(copy, folder), usable))


def cues(command: str, paths: list[Path]) -> tuple[np.ndarray, list[Path]]:
    lines = []
    for first in range(0, len(paths), 2000):
        words = [command, "cues", *paths[first : first + 2000]]
        lines += subprocess.check_output(words, text=True).splitlines()
    kept = [(line.split(), path) for line, path in zip(lines, paths, strict=True) if line]
    return np.array([row for row, _ in kept], float), [path for _, path in kept]


def learn(rows: np.ndarray, events: np.ndarray) -> list[np.ndarray]:
    """Each layer's biases and weights, with the scaling of the cues worked in."""
    middle, spread = rows.mean(axis=0), rows.std(axis=0) + 1e-3
    dice = np.random.default_rng(0)
    blurred = np.vstack(
        [(rows - middle) / spread + dice.normal(0, 0.7, rows.shape) for _ in range(BLURS)]
    )
    network = MLPClassifier([HIDDEN_UNITS], alpha=0.1, max_iter=12, tol=1e-3, random_state=0)
    # It is stopped early, before it learns the renders by heart.
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        network.fit(blurred.astype("f"), np.tile(events, BLURS))
    first, biases = network.coefs_[0] / spread[:, None], network.intercepts_
    return [
        np.vstack([biases[0] - middle @ first, first]).T,
        np.vstack([biases[1], network.coefs_[1]]).T,
    ]


def guess(layers: list[np.ndarray], rows: np.ndarray) -> np.ndarray:
    hidden = np.maximum(layers[0][:, 0] + rows @ layers[0][:, 1:].T, 0)
    return (layers[1][:, 0] + hidden @ layers[1][:, 1:].T).argmax(axis=1)


def main(command: str, families: Path, folder: Path) -> None:
    rest = [path for path in recordings(families) if not is_set_aside(path)]
    if not folder.exists():
        make_sounds(command, sorted(free_to_use(families) & set(rest)), folder)
    (rows, paths), (real, rest) = cues(command, sorted(folder.glob("*.wav"))), cues(command, rest)
    events, sources = np.array([path.name.split(".")[:2] for path in paths]).T
    names, fits = sorted(set(events)), []
    groups = np.array([f"{path.parent.name}-{source_of(path)}" for path in rest])
    for _, new in GroupKFold(4).split(real, groups=groups):
        known = ~np.isin(sources, groups[new])
        guesses = guess(learn(rows[known], events[known]), real[new])
        fits += [
            names[own] in FITTING[rest[n].parent.name] for n, own in zip(new, guesses, strict=True)
        ]
    print(
        f"{np.mean(fits):.0%} of the recordings that were left out of learning get an event that fits"
    )
    hidden, outputs = (
        [" ".join(f"{weight:.3g}" for weight in unit) for unit in layer]
        for layer in learn(rows, events)
    )
    outputs = [f"{name} {unit}" for name, unit in zip(names, outputs, strict=True)]
    WEIGHTS.write_text("\n".join([HEADING, *hidden, *outputs]) + "\n")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]))
