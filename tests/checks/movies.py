"""movies.py COMMAND: sound that FFmpeg has coded or trimmed lands where the picture has it."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import soundfile
from common import check, render, scratch, settings

RATE = 48_000
# FFmpeg's options, and the seconds at which the first tap should then lie and the sound should end.
CASES = {
    "plain.m4a": ("-i taps.wav", 0.2, 2.0),
    "plain.mp3": ("-i taps.wav", 0.2, 2.0),
    "slower.m4a": ("-i taps.wav -ar 44100", 0.2, 2.0),
    "trimmed.mp4": ("-ss 0.9 -i plain.m4a -t 0.5 -c copy", 0.2, 0.5),
    "late.mov": ("-f lavfi -i color=s=32x32:d=2 -itsoffset 0.3 -i taps.wav -c:a aac", 0.5, 2.3),
}
# In seconds. A copied stream ends on a whole packet.
MOST_LATE = 0.001
MOST_LONGER = 0.025


def coded(name: str, options: str) -> Path:
    subprocess.run(
        ["ffmpeg", "-v", "error", *options.split(), name], cwd=scratch(name).parent, check=True
    )
    return scratch(name)


def main(command: str) -> None:
    taps, time = np.zeros(2 * RATE), np.arange(RATE // 20) / RATE
    for start in [0.2, 1.1]:
        taps[round(start * RATE) :][: len(time)] = 0.7 * np.sin(7000 * time) * np.exp(-120 * time)
    soundfile.write(scratch("taps.wav"), taps, RATE)
    for name, (options, first, length) in CASES.items():
        words = ["--input", coded(name, options), "--rate", str(RATE), *settings(mix=0, gain=-60)]
        sound = np.abs(render(command, *words)[:, 0])
        tap, end = np.argmax(sound > 0.3 * sound.max()) / RATE, len(sound) / RATE
        check(
            abs(tap - first) < MOST_LATE and abs(end - length) < MOST_LONGER,
            f"{name}: a tap at {tap:.4f} s of {end:.3f}",
        )
    refusal = subprocess.run(
        [
            command,
            "import",
            coded("note.ogg", "-i taps.wav -c:a libopus"),
            "-o",
            scratch("note.toml"),
        ],
        capture_output=True,
        check=False,
    )
    check(b"Opus" in refusal.stderr, "Opus is refused by name")


if __name__ == "__main__":
    main(sys.argv[1])
