"""What the checks share: running the command, and reporting."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np
import soundfile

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


def check(holds: bool, claim: str) -> None:
    if not holds:
        raise SystemExit(f"FAILED: {claim}")
    print(f"ok: {claim}")
