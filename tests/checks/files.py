"""Reads other people's MIDI files and tables, and compares with what other readers make of them."""

import json
import re
import sys
from pathlib import Path

import mido
import numpy as np
from common import check, render, run, scratch, settings

COMMAND, DATA = sys.argv[1], Path(sys.argv[2])
RATE = 48000

# mido cannot read these. Each plays the scale of test-c-major-scale.mid.
SCALES = {"test-non-midi-track.mid", "test-running-status-sysex.mid"}


def note_times(path: Path) -> list[float]:
    file = mido.MidiFile(path.with_name("test-c-major-scale.mid") if path.name in SCALES else path)
    # The tracks of format 2 are pieces in a row.
    pieces = [[track] for track in file.tracks] if file.type == 2 else [file.tracks]
    now, times = 0.0, []
    for tracks in pieces:
        for message in mido.MidiFile(ticks_per_beat=file.ticks_per_beat, tracks=tracks):
            now += message.time
            if message.type == "note_on" and message.velocity:
                times.append(now)
    return sorted(set(times))


def midi_files_play_on_time() -> None:
    tick = settings(material="rubber", damping=1, asymmetry=0, tracking=0, size=0.05, gain=12)
    for path in sorted((DATA / "midi").glob("*.mid")):
        sounding = np.flatnonzero(np.abs(render(COMMAND, "--midi", path, *tick)[:, 0]) > 2e-6)
        heard = sounding[np.diff(sounding, prepend=-RATE) > 0.02 * RATE] / RATE
        written = note_times(path)
        on_time = len(heard) == len(written) and np.allclose(heard, written, atol=5e-4, rtol=0)
        check(on_time, f"{path.name}: {len(heard)} of {len(written)} onsets within 0.5 ms")


def expected_rows(path: Path) -> np.ndarray:
    text = path.read_text()
    if path.suffix == ".json":
        table = json.loads(text)
        return np.array([table["cf"], table["rt"], table["op"]]).T
    hz, gain, decay = np.array(re.sub(r"\d+,|;", " ", text).split(), float).reshape(-1, 3).T
    return np.array([hz, np.log(1000) / decay, 20 * np.log10(np.maximum(gain, 1e-10))]).T


def tables_import_with_their_numbers() -> None:
    for path in sorted(p for p in (DATA / "tables").rglob("*") if p.is_file()):
        run(COMMAND, "import", path, "-o", scratch("table.toml"), "--force")
        lines = run(COMMAND, "table", "--preset", scratch("table.toml")).splitlines()
        found, rows = np.loadtxt(lines[1:], delimiter=","), expected_rows(path)
        rows = rows[np.argsort(rows[:, 0], kind="stable")]
        check(np.allclose(found, rows, rtol=1e-4), f"{path.name}: {len(rows)} rows")


if __name__ == "__main__":
    midi_files_play_on_time()
    tables_import_with_their_numbers()
