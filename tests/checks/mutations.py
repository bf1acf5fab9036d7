"""mutations.py COMMAND: 200 neighbours of factory sounds, against their parents."""

import random
import sys
import tomllib
from concurrent.futures import ProcessPoolExecutor
from os import getpid
from pathlib import Path
from typing import Any

from common import check, loudness, render, run, scratch

COUNT = 200
BODY = ["material", "size", "position", "damping", "asymmetry", "shape", "aspect", "thickness"]
LOCKS = {"body": [*BODY, "squareness", "table", "substance"], "gesture": ["gesture"]}
CHOICES = ["body", "gesture", "size", "speed", "material", "hardness", "mass", "gain"]


def preset_of(path: Path) -> dict[str, Any]:
    saved = scratch(f"{getpid()}.toml")
    run(sys.argv[1], "save", "--preset", path, "--force", "-o", saved)
    return tomllib.loads(saved.read_text())


def judge(number: int) -> tuple[float, bool, bool]:
    """How much louder it is, whether its lock held, and whether it is another sound."""
    dice, name = random.Random(number), f"{getpid()}.wav"
    path = dice.choice(sorted(Path("presets/sounds").glob("*.toml")))
    lock, amount = dice.choice(CHOICES), dice.choice(["0.2", "0.5", "1"])
    words = ["--mutate", amount, "--lock", lock, "--take", str(1 + number % 8)]
    own = loudness(render(sys.argv[1], "--preset", path, name=name))
    louder = loudness(render(sys.argv[1], "--preset", path, *words, name=name)) - own
    parent, child = preset_of(path), preset_of(scratch(name))
    changed = {key for key in parent | child if parent.get(key) != child.get(key)} - {"take"}
    return louder, changed.isdisjoint(LOCKS.get(lock, [lock])), len(changed) > 2


def main() -> None:
    with ProcessPoolExecutor() as pool:
        louder, held, differ = zip(*pool.map(judge, range(COUNT)), strict=True)
    near, worst = sum(abs(level) <= 6 for level in louder), max(map(abs, louder))
    check(near >= 0.95 * COUNT, f"{near} of {COUNT} within 6 dB; the furthest is {worst:.1f} dB")
    check(all(held), f"{sum(held)} of {COUNT} locks held")
    check(all(differ), f"{sum(differ)} of {COUNT} differ from their parent")


if __name__ == "__main__":
    main()
