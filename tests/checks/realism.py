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

# There are recordings of each mode's usual event. A walk is not like one impact, nor rain like a drip.
RECORDED_EVENTS = ("plain", "rim")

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


def event_of(path: Path) -> str:
    return tomllib.loads(path.read_text()).get("event", "plain")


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
        library = sorted(Path("presets/sounds").glob("*.toml"))
        recorded = [path for path in library if event_of(path) in RECORDED_EVENTS]
        passing([factory_sound(path) for path in recorded], "library", 0.9)
        levels = sorted(level for _, level in pool.map(judge, map(factory_sound, library)))
        check(levels[-1] - levels[0] < 8, f"library: {levels[0]:.1f} to {levels[-1]:.1f} LUFS")
        dice = random.Random(2026)
        for mode in MODES:
            passing([ordinary(mode, dice) for _ in range(VARIANTS)], f"ordinary {mode}", 0.8)


if __name__ == "__main__":
    main()
