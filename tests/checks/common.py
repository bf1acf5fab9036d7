"""What the checks share: running the command, and reporting."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np
import soundfile
from scipy import ndimage, signal

MODES = ["impact", "bounce", "break", "roll", "scrape", "drip", "machine"]
SCRATCH = tempfile.TemporaryDirectory()


def scratch(name: str) -> Path:
    return Path(SCRATCH.name) / name


def run(*words: str | Path) -> str:
    done = subprocess.run(words, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(f"FAILED: {' '.join(map(str, words))}\n{done.stderr}")
    return done.stdout


def render(command: str, *words: str | Path, name: str = "out.wav") -> np.ndarray:
    """Frames by channels, at 48 kHz."""
    run(command, "render", "--bits", "32", "-o", scratch(name), *words)
    return soundfile.read(scratch(name), always_2d=True)[0]


def settings(**values: object) -> list[str]:
    return [word for key, value in values.items() for word in ("--set", f"{key}={value}")]


def decibels(samples: np.ndarray) -> float:
    return float(10 * np.log10(np.mean(samples**2) + 1e-30))


def loudness(frames: np.ndarray) -> float:
    """The highest momentary loudness in LUFS, by ITU-R BS.1770 at 48 kHz."""
    shelf = [1.5351249, -2.6916962, 1.1983928, 1, -1.6906593, 0.7324808]
    weighted = signal.sosfilt([shelf, [1, -2, 1, 1, -1.9900475, 0.9900723]], frames, axis=0)
    power = np.pad((weighted**2).sum(axis=1), 19200)
    return float(10 * np.log10(ndimage.uniform_filter1d(power, 19200).max()) - 0.691)


def check(holds: bool, claim: str) -> None:
    if not holds:
        raise SystemExit(f"FAILED: {claim}")
    print(f"ok: {claim}")
