"""reports.py COMMAND DATA: the files that users reported, and phone formats that ffmpeg makes here."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
from common import check, decibels, render, run, scratch

COMMAND, REPORTS = sys.argv[1], Path(sys.argv[2]) / "reports"
RATE = 48_000
ROLL = ["--set", "mode=roll"]
TAP = np.array([[625, 0.9, 0], [1500, 0.7, -3], [2000, 0.6, -2], [3900, 0.4, -8]])


def said(*words: str | Path) -> str:
    done = subprocess.run([COMMAND, *words], capture_output=True, text=True, check=False)
    return done.stdout + done.stderr


def curve(name: str | Path, options: str) -> list[str]:
    return [*ROLL, "--automate", f"speed={REPORTS / name}", *options.split()]


def level(sound: np.ndarray, start: float, end: float) -> float:
    return decibels(np.append(sound[int(start * RATE) : int(end * RATE)], 0))


def table(path: Path) -> np.ndarray:
    """Hz, T60 and decibels of the partials that ring, and come within 40 dB of the loudest."""
    run(COMMAND, "import", path, "-o", scratch("a.toml"), "--force")
    lines = run(COMMAND, "table", "--preset", scratch("a.toml")).splitlines()
    rows = np.loadtxt(lines[1:], delimiter=",")
    rows = rows[rows[:, 1] > 0.1]
    rows[:, 2] -= rows[:, 2].max()
    return rows[rows[:, 2] > -40]


def is_tap(path: Path) -> bool:
    rows = table(path)
    return rows.shape == TAP.shape and bool((abs(rows - TAP) < [2, 0.1, 3]).all())


def tracks() -> None:
    for name, options, speed in [
        ("track-clean.csv", "", 0.5),
        ("track-several-points.csv", "--pick tail", 0.5),
        ("track-rows-by-id.csv", "--fps 24 --scale 0.002 --pick 1", 0.5),
        ("track-not-positions.csv", "", 0.5),
        ("track-late-start.csv", "--fps 24", 0.5),
        ("track-units-inches.csv", "", 0.203),
        ("track-units-kph.csv", "", 0.5),
        ("track-lost.csv", "", 0.5),
        ("keyframes.txt", "--scale 0.002", 0.5),
        ("title-rows-deeplabcut.csv", "--fps 25 --scale 0.002", 0.5),
        ("title-rows-motive.csv", "", 0.5),
        ("drop-frame.csv", "--fps 29.97", 0.5),
    ]:
        report = said("render", "-o", scratch("out.wav"), *curve(name, options))
        sound = render(COMMAND, *curve(name, options))
        steady = render(COMMAND, *ROLL, "--set", f"speed={speed}", "--hold", "2")
        alike = abs(level(sound, 0, 2) - level(steady, 0, 2)) < 1.5
        stops = level(sound, 2.5, 60) < level(sound, 0, 2) - 20
        check(alike and stops and f"2 s, up to {speed} m/s" in report, f"{name}: {report.strip()}")

    sound = render(COMMAND, *curve("track-jitter.csv", "--fps 60 --scale 0.002 --set damping=1"))
    fall = level(sound, 0.2, 1) - level(sound, 1.2, 2)
    check(fall > 30, f"track-jitter.csv: {fall:.0f} dB down once it has stopped")

    for words, named in [
        (curve("track-several-points.csv", ""), '"nose", "middle", "tail"'),
        (curve("track-rows-by-id.csv", "--fps 24 --scale 0.002"), '"particle 0", "particle 1"'),
        (curve("start-past-end.csv", "--start 10"), "--start is 10 s, but the curve ends at 2 s"),
        (["--preset", "Kitchen", "--midi", REPORTS / "kit-keys.mid"], "36, 38, 42"),
    ]:
        check(named in said("render", "-o", scratch("out.wav"), *words), f"it says {named}")


def notes() -> None:
    for name in ["same-key.mid", "pedal.mid"]:
        sound = render(COMMAND, *ROLL, "--set", "damping=1", "--midi", REPORTS / name)
        rolling = level(sound, 3.5, 4)
        lasts = rolling > level(sound, 0, 0.5) - 6 and level(sound, 4.3, 60) < rolling - 30
        check(lasts, f"{name} rolls until 4 s")


def recordings() -> None:
    names = ["tap-clean", "spaced-pair", "timecode-channel", "hum", "unfinished-header-*"]
    for pattern in [f"{name}.wav" for name in names] + ["phone-memo.*"]:
        for path in sorted(REPORTS.glob(pattern)):
            check(is_tap(path), f"{path.name} has the tap's partials")
    for name, coding in [
        ("aac.m4a", "-c:a aac -b:a 256k -ar 44100"),
        ("alac.m4a", "-c:a alac -ar 96000"),
        ("alac.caf", "-c:a alac"),
        ("float.caf", "-c:a pcm_f32le -ac 2"),
        ("wide.w64", "-c:a pcm_s24le -ac 6"),
    ]:
        run("ffmpeg", "-y", "-i", REPORTS / "tap-clean.wav", *coding.split(), scratch(name))
        check(is_tap(scratch(name)), f"{name} has the tap's partials")
    for kind in ["wav", "w64", "caf", "aiff", "flac"]:
        words = ["ffmpeg", "-i", REPORTS / "tap-clean.wav", "-f", kind, "-"]
        scratch("piped").write_bytes(subprocess.run(words, capture_output=True, check=True).stdout)
        check(is_tap(scratch("piped")), f"{kind} from a pipe has the tap's partials")
    for name, coding in [("long.m4a", "alac"), ("long.caf", "pcm_s16le"), ("long.w64", "pcm_u8")]:
        silence = ["-f", "lavfi", "-i", "anullsrc=r=8000:cl=mono", "-t", "610"]
        run("ffmpeg", "-y", *silence, "-c:a", coding, scratch(name))
        message = said("import", scratch(name), "-o", scratch("long.toml"))
        check("limit of 10 minutes" in message, f"{name} is past the limit")

    report = said("import", REPORTS / "mixed-folder", "-o", scratch("pool.toml"))
    check(bool(re.match("3 grains.*cover.webp", report)), report.strip())


def tables() -> None:
    for name, column, values in [
        ("klank-keywords.scd", 0, [800, 1900, 3400]),
        ("modes-damping-percent.csv", 1, [1.00, 0.60, 0.46]),
        ("total-row.csv", 0, [400, 1100, 2100]),
    ]:
        found = table(REPORTS / name)[:, column]
        check(len(found) == 3 and np.allclose(found, values, rtol=0.01), f"{name} gives {found}")


tracks()
notes()
recordings()
tables()
