"""Tries each limit of the command, at it and past it, under a cap on memory and time."""

import resource
import struct
import subprocess
import sys
from pathlib import Path

from common import check, scratch

COMMAND = sys.argv[1]
MEGABYTE = 1 << 20
OUT = scratch("out.wav")
SAVED = scratch("out.toml")


def capped(*words: str | Path, megabytes: int = 700, seconds: int = 60) -> tuple[int, str]:
    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_DATA, (megabytes * MEGABYTE,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))

    OUT.unlink(missing_ok=True)
    SAVED.unlink(missing_ok=True)
    done = subprocess.run([COMMAND, *words], capture_output=True, text=True, preexec_fn=cap)
    return done.returncode, done.stdout + done.stderr


def taken(claim: str, *words: str | Path, says: str = "") -> None:
    status, said = capped(*words)
    check(status == 0 and says in said, f"{claim} {said.strip() if status else ''}")


def refused(limit: str, *words: str | Path) -> None:
    status, said = capped(*words, megabytes=300, seconds=5)
    clean = status == 1 and said.count("\n") == 1 and not OUT.exists() and not SAVED.exists()
    check(clean and limit in said, f"past {limit}: {said.strip()}")


def file(name: str, content: str | bytes, length: int = 0) -> Path:
    """With zeros after the content, up to `length`."""
    path = scratch(name)
    with path.open("wb") as out:
        out.write(content.encode() if isinstance(content, str) else content)
        out.truncate(max(length, out.tell()))
    return path


def preset(rows: int) -> Path:
    partials = "".join(f"[{100 + row % 19000}, 1, 0]," for row in range(rows))
    return file("rows.toml", f"format = 1\n[table]\npartials = [{partials}]")


def midi(events: bytes) -> Path:
    head = b"MThd" + struct.pack(">IHHH", 6, 0, 1, 96) + b"MTrk" + struct.pack(">I", len(events))
    return file("in.mid", head + events)


def recording(seconds: int) -> Path:
    """Silence, with a square wave that dies away at its start."""
    size = 2 * 48000 * seconds
    head = b"RIFF" + struct.pack("<I", 36 + size) + b"WAVEfmt "
    head += struct.pack("<IHHIIHH", 16, 1, 1, 48000, 96000, 2, 16) + b"data" + struct.pack("<I", size)
    ring = b"".join(struct.pack("<h", int(9000 * 0.9998**n * (-1) ** (n // 24))) for n in range(48000))
    return file("in.wav", head + bytes(9600) + ring, len(head) + size)


def partials() -> None:
    taken("1,024 partials roll", "render", "--preset", preset(1024), "--set", "mode=roll", "-o", OUT)
    for rows in [1025, 3_000_000]:
        refused("1,024", "render", "--preset", preset(rows), "-o", OUT)
    rows = "".join(f"{100 + row % 19000},1,{-(row % 60)}\n" for row in range(1_000_000))
    table = file("rows.csv", "frequency_hz,t60_s,gain_db\n" + rows)
    taken("a million rows keep their strongest", "import", table, "-o", SAVED, says="strongest")


def voices_and_pieces() -> None:
    chord = midi(b"".join(bytes([0, 0x90, key, 127]) for key in range(128)))
    words = "--set mode=break --set density=1 --set speed=10 --length 1".split()
    taken("128 breaks of the most pieces start at once", "render", "--midi", chord, *words, "-o", OUT)


def sizes() -> None:
    notes = file("notes.toml", f"format = 1\nnotes = '{'x' * (64 * MEGABYTE - 100)}'")
    taken("a preset of 64 MB opens", "table", "--preset", notes)

    def flood(events: int) -> Path:
        return midi(bytes([0, 0xB0, 1, 0]) + bytes([0, 1, 64]) * (events - 1))

    taken("2 million MIDI events play", "render", "--midi", flood(2_000_000), "--length", "1", "-o", OUT)
    refused("2 million", "render", "--midi", flood(22_000_000), "-o", OUT)
    large = file("large.txt", "format = 1\n", 64 * MEGABYTE + 1)
    refused("64 MB", "render", "--preset", large, "-o", OUT)
    refused("64 MB", "render", "--midi", large, "-o", OUT)
    refused("64 MB", "render", "--automate", large, "-o", OUT)
    refused("64 MB", "import", large, "-o", SAVED)


def lengths() -> None:
    taken("a recording of 10 minutes is fitted", "import", recording(600), "-o", SAVED)
    refused("10 minutes", "import", recording(601), "-o", SAVED)
    taken("a take of 1 hour renders", *"render --length 3600 --rate 22050 --bits 16 --mono -o".split(), OUT)
    refused("1 hour", "render", "--length", "3601", "-o", OUT)
    taken("take 10,000 renders", "render", "--take", "10000", "-o", OUT)
    refused("10,000", "render", "--takes", "10001", "-o", OUT)


if __name__ == "__main__":
    partials()
    voices_and_pieces()
    sizes()
    lengths()
