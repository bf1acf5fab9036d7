"""Reads exported files with libsndfile, ffprobe, ffmpeg and wavinfo."""

import json
import re
import subprocess
import sys
from pathlib import Path

import soundfile
from common import check, run, scratch

sys.path.append("target/python")
import wavinfo

NAME = 'Mug <&> "é" 🍺'


def export(*words: str) -> Path:
    run(sys.argv[1], "render", "-o", scratch("take.wav"), *words)
    return scratch("take.wav")


def probe(path: Path) -> dict:
    shown = ["-show_format", "-show_streams", "-show_chapters"]
    return json.loads(run("ffprobe", "-v", "error", "-of", "json", *shown, path))


def ffmpeg_loudness(path: Path) -> float:
    words = ["ffmpeg", "-nostats", "-i", path, "-af", "ebur128", "-f", "null", "-"]
    report = subprocess.run(words, capture_output=True, text=True, errors="replace").stderr
    return float(re.findall(r"I: +(\S+) LUFS", report)[-1])


def all_three_read_every_format() -> None:
    label = ["--name", NAME, "--author", "Me", "--preset", "Dice on a table"]
    for bits, more in [("16", []), ("24", ["--mono"]), ("32", [])]:
        path = export(*label, "--bits", bits, "--length", "1.00002", *more)
        info, probed = wavinfo.WavInfoReader(str(path)), probe(path)
        frames = {len(soundfile.read(path)[0]), info.data.frame_count, probed["streams"][0]["duration_ts"]}
        check(frames == {48001}, f"{bits} bits: three readers find 48,001 frames")
        check(info.bext.originator == "Me" and "Mug <&>" in probed["format"]["tags"]["comment"], "bext")
        user = info.ixml.raw_xml.find("USER")
        check([user.findtext(key) for key in ("FXNAME", "CATID")] == [NAME, "GAMEBoard"], "iXML")
        cues = [frame for _, frame in info.cues.each_cue()]
        check(len(cues) > 3 and cues == [chapter["start"] for chapter in probed["chapters"]], "markers")
    loop = wavinfo.WavInfoReader(str(export("--set", "mode=roll", "--loop", "--length", "1"))).smpl
    check([(one.start, one.end) for one in loop.sample_loops] == [(0, 47999)], "smpl")


def loudness_agrees_with_ffmpeg() -> None:
    for name, more in [
        ("Wine bottle smash", ["--trim", "50"]),
        ("Temple bell", ["--mono"]),
        ("Ping-pong ball", ["--rate", "96000"]),
        ("Desk fan", ["--loop", "--rate", "44100"]),
    ]:
        path = export("--preset", name, "--loudness", "-30", *more)
        theirs, stated = ffmpeg_loudness(path), wavinfo.WavInfoReader(str(path)).bext.loudness_value
        check(max(abs(theirs + 30), abs(theirs - stated)) <= 0.2, f"{name}: {theirs} and {stated} LUFS")


if __name__ == "__main__":
    all_three_read_every_format()
    loudness_agrees_with_ffmpeg()
