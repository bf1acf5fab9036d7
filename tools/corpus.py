"""The corpus of recordings, and the third of it that is set aside from all tuning."""

import csv
from pathlib import Path


def is_set_aside(path: Path) -> bool:
    """Every third sound of a kind, by name, with all its takes."""
    sounds = sorted({other.stem.split("@")[0] for other in path.parent.glob("*.flac")})
    return sounds.index(path.stem.split("@")[0]) % 3 == 1


def free_to_use(corpus: Path) -> list[Path]:
    """The recordings whose licence lets something that ships be derived from them."""
    with (corpus / "credits.tsv").open(newline="") as credits:
        rows = list(csv.DictReader(credits, delimiter="\t"))
    return [corpus / row["file"] for row in rows if row["licence"] == "CC BY 3.0"]
