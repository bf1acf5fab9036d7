"""Size, Speed and Mode act on the defaults and on the library as they do in the world."""

import sys
import tomllib
from concurrent.futures import ProcessPoolExecutor
from os import getpid
from pathlib import Path

import numpy as np
from common import MODES, check, decibels, loudness, render, settings

USUAL_LUFS = -25
LIKE_LEVEL_DB = 8


def measure(words: list[str]) -> tuple[float, float, float]:
    """Its loudness, its mean level in decibels, and its spectral centroid."""
    frames = render(sys.argv[1], *words, name=f"{getpid()}.wav")
    power = np.abs(np.fft.rfft(frames.mean(axis=1))) ** 2 + 1e-30
    centroid = power @ np.fft.rfftfreq(len(frames), 1 / 48000) / power.sum()
    return loudness(frames), decibels(frames), float(centroid)


def size(pool: ProcessPoolExecutor) -> None:
    for mode in MODES:
        small, large = pool.map(measure, [settings(mode=mode, size=size) for size in (0.1, 2.5)])
        share = large[2] / small[2]
        most = 0.75 if mode == "drip" else 0.5
        check(share <= most, f"{mode}: 25 times the Size leaves {share:.2f} of the centroid")


def speed(pool: ProcessPoolExecutor, library: dict[Path, dict]) -> None:
    free = [
        path
        for path, preset in library.items()
        if preset["mode"] in ("roll", "scrape") and preset["course"] == "free"
    ]
    slow, fast = (
        pool.map(
            measure,
            [["--preset", str(path), "--length", "3", *settings(speed=speed)] for path in free],
        )
        for speed in (0.25, 2)
    )
    wrong = [
        f"{path.stem} {b[1] - a[1]:+.1f} dB, centroid times {b[2] / a[2]:.2f}"
        for path, a, b in zip(free, slow, fast, strict=True)
        if b[1] < a[1] + 3 or b[2] < a[2]
    ]
    check(
        not wrong, f"of {len(free)} rolls and scrapes, not louder and brighter when fast: {wrong}"
    )


def mode(pool: ProcessPoolExecutor, library: dict[Path, dict]) -> None:
    pairs = [(path, mode) for path in library for mode in MODES if mode != library[path]["mode"]]
    words = [
        ["--preset", str(path), "--length", "1.5", *settings(mode=mode)] for path, mode in pairs
    ]
    misses = np.array([level - USUAL_LUFS for level, _, _ in pool.map(measure, words, chunksize=6)])
    share = np.mean(np.abs(misses) <= LIKE_LEVEL_DB)
    check(share >= 0.95, f"in another mode, {share:.1%} of {len(pairs)} are at a like level")


def main() -> None:
    paths = sorted(Path("presets/sounds").glob("*.toml"))
    library = {path: tomllib.loads(path.read_text()) for path in paths}
    with ProcessPoolExecutor() as pool:
        size(pool)
        speed(pool, library)
        mode(pool, library)


if __name__ == "__main__":
    main()
