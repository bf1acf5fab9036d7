"""Sets the defaults, the library and ordinary settings against recordings of their kind."""

import random
import sys
import tomllib
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from os import getpid
from pathlib import Path

import listen
from common import MODES, check, loudness, render, scratch, settings

VARIANTS = 40

Sound = tuple[str, list[str]]


@cache
def real(kind: str) -> dict[str, tuple[float, float]]:
    return listen.span(sorted((listen.RECORDINGS / kind).rglob("*.wav")))


def judge(sound: Sound) -> tuple[int, float]:
    """Its stars and its loudness."""
    kind, words = sound
    name = f"{getpid()}.wav"
    level = loudness(render(sys.argv[1], *words, name=name))
    return len(listen.outside(listen.describe(listen.load(scratch(name))), real(kind))), level


def factory_sound(path: Path) -> Sound:
    preset = tomllib.loads(path.read_text())
    kind = next((tag for tag in preset["tags"] if tag in ("spill", "pour")), preset["mode"])
    return kind, ["--preset", str(path)]


def ordinary(mode: str, dice: random.Random) -> Sound:
    size, hardness = round(0.1 * 10 ** dice.random(), 2), round(dice.uniform(0.4, 0.95), 2)
    material, seed = dice.randint(1, 8), dice.randint(0, 999)
    return mode, settings(mode=mode, material=material, size=size, hardness=hardness, seed=seed)


def main() -> None:
    with ProcessPoolExecutor() as pool:

        def passing(sounds: list[Sound], what: str, share: float) -> list[float]:
            stars, levels = zip(*pool.map(judge, sounds))
            count = sum(n <= 1 for n in stars)
            check(count >= share * len(sounds), f"{what}: {count} of {len(sounds)} within one star")
            return sorted(levels)

        passing([(mode, settings(mode=mode)) for mode in MODES], "defaults", 1)
        library = [factory_sound(path) for path in sorted(Path("presets/sounds").glob("*.toml"))]
        levels = passing(library, "library", 0.8)
        check(levels[-1] - levels[0] < 8, f"library: {levels[0]:.1f} to {levels[-1]:.1f} LUFS")
        dice = random.Random(2026)
        for mode in MODES:
            passing([ordinary(mode, dice) for _ in range(VARIANTS)], f"ordinary {mode}", 0.8)


if __name__ == "__main__":
    main()
