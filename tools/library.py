"""library.py COMMAND FOLDER: renders two takes of each factory sound, as FOLDER/FAMILY/SOUND@TAKE.wav."""

import subprocess
import sys
import tomllib
from pathlib import Path

TAKES = ["1", "2"]
SECONDS = "4.6"


def main(command: str, folder: Path) -> None:
    for path in sorted(Path("presets/sounds").glob("*.toml")):
        preset = tomllib.loads(path.read_text())
        (folder / preset["family"]).mkdir(parents=True, exist_ok=True)
        for take in TAKES:
            out = folder / preset["family"] / f"{path.stem}@{take}.wav"
            words = ["--preset", path, "--take", take, "--length", SECONDS, "--force", "-o", out]
            subprocess.run([command, "render", *words], check=True)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
