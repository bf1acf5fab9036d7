"""library.py COMMAND FOLDER: renders two takes of each factory sound, as FOLDER/MODE/SOUND@TAKE.wav.

Crumples and footsteps are left out, since the recordings of their modes hold none.
"""

import subprocess
import sys
import tomllib
from pathlib import Path

TAKES = ["1", "2"]
SECONDS = "4.6"


def main(command: str, folder: Path) -> None:
    for path in sorted(Path("presets/sounds").glob("*.toml")):
        preset = tomllib.loads(path.read_text())
        if {"crumple", "footstep"} & set(preset["tags"]):
            continue
        (folder / preset["mode"]).mkdir(parents=True, exist_ok=True)
        for take in TAKES:
            out = folder / preset["mode"] / f"{path.stem}@{take}.wav"
            words = ["--preset", path, "--take", take, "--length", SECONDS, "--force", "-o", out]
            subprocess.run([command, "render", *words], check=True)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
