"""The recordings by family, and the third of them that is set aside from all tuning."""

import csv
from pathlib import Path

# The events that may make each family, the usual one first.
FITTING = {
    "bounce": ["bounce", "jangle"],
    "clink": ["strike", "bounce"],
    "clock": ["tick"],
    "cloth": ["cloth"],
    "coins": ["jangle", "bounce", "rim", "roll"],
    "creak": ["creak", "rub"],
    "crumple": ["crumple"],
    "drip": ["pour", "splash"],
    "engine": ["engine", "motor"],
    "footsteps": ["step"],
    "glass-break": ["shatter"],
    "jangle": ["jangle"],
    "knock": ["knock", "strike"],
    "latch": ["latch", "strike"],
    "metal-hit": ["strike"],
    "motor": ["motor", "engine"],
    "pour": ["pour"],
    "rain": ["rain"],
    "roll": ["roll", "rim"],
    "rubble": ["crumble", "shatter"],
    "saw": ["saw", "rub"],
    "scrape": ["rub", "saw", "creak"],
    "splash": ["splash", "pour"],
    "thud": ["strike", "knock"],
    "whoosh": ["whoosh"],
    "wind": ["wind"],
    "wood-break": ["splinter", "shatter"],
    "wood-hit": ["strike", "knock"],
}
USUAL_EVENTS = {
    "impact": "strike",
    "bounce": "bounce",
    "break": "shatter",
    "roll": "roll",
    "scrape": "rub",
    "drip": "pour",
    "machine": "motor",
}


def event_of(preset: dict) -> str:
    return preset.get("event", USUAL_EVENTS[preset["mode"]])


def source_of(path: Path) -> str:
    return path.stem.split("@")[0]


def is_set_aside(path: Path) -> bool:
    """Every third source of a family, by name, with all its takes."""
    sources = sorted({source_of(other) for other in path.parent.iterdir()})
    return sources.index(source_of(path)) % 3 == 1


def recordings(families: Path) -> list[Path]:
    return sorted(path for family in FITTING for path in (families / family).iterdir())


def free_to_use(families: Path) -> set[Path]:
    """The recordings whose licence lets something that ships be derived from them."""
    with (families / "credits.tsv").open(newline="") as credits:
        rows = list(csv.DictReader(credits, delimiter="\t"))
    return {
        families / row["file"]
        for row in rows
        if "ESC-50" not in row["repository"] + row["credit"] and "SA" not in row["licence"]
    }
