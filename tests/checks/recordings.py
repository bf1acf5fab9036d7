"""Decodes, fits and cuts real recordings, and measures the results apart from the product."""

import os
import shutil
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import soundfile
from common import check, render, run, scratch, settings
from scipy import signal

COMMAND, DATA = sys.argv[1], Path(sys.argv[2])


def files_decode_as_libsndfile_has_them() -> None:
    folder = scratch("decoded")
    shutil.copytree(DATA / "wav", folder)
    noise = np.random.default_rng(0).uniform(-0.9, 0.9, (5000, 2))
    for name, coding in [("a.aiff", "PCM_24"), ("b.flac", "PCM_16"), ("c.wav", "ALAW"), ("d.wav", "ULAW")]:
        soundfile.write(folder / name, noise, 44100, coding)
    paths = sorted(folder.iterdir())
    for path in paths:
        soundfile.read(path, dtype="float32")[0].tofile(f"{path}.f32")
    test = ["cargo", "test", "--quiet", "--lib", "--", "--ignored", "files_decode"]
    done = subprocess.run(test, env={**os.environ, "KNOCKABOUT_DECODED": str(folder)})
    check(done.returncode == 0, f"{len(paths)} files decode to libsndfile's samples")


def every_format_gives_the_same_fit() -> None:
    time = np.arange(44100) / 44100
    ring = np.pad(0.5 * np.exp(-8 * time) * np.sin(2 * np.pi * 1234.5 * time), (20000, 0))
    for suffix in ["wav", "aiff", "flac", "ogg", "mp3"]:
        path = scratch(f"ring.{suffix}")
        soundfile.write(path, np.stack([ring + 0.1, -ring], axis=1), 44100)
        run(COMMAND, "import", path, "-o", scratch("ring.toml"), "--force", "--partials", "1")
        row = run(COMMAND, "table", "--preset", scratch("ring.toml")).splitlines()[1]
        hz, t60, _ = map(float, row.split(","))
        check(abs(hz - 1234.5) < 0.5 and abs(t60 / 0.8635 - 1) < 0.1, f"{suffix}: {hz} Hz, {t60} s")
        path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
        cut = subprocess.run([COMMAND, "import", path, "-o", scratch("cut.toml")], capture_output=True)
        check(b"cut short" in cut.stderr, f"{suffix}: half a file is refused")


def from_onset(sound: np.ndarray) -> np.ndarray:
    return sound[np.argmax(np.abs(sound) > 0.1 * np.abs(sound).max()) :]


def peaks(sound: np.ndarray, rate: int) -> tuple[np.ndarray, np.ndarray]:
    """The peaks above 60 Hz that stand 6 dB clear and 20 Hz apart, strongest first, and how far they
    stand above the median of the third of an octave around them."""
    window = signal.windows.tukey(2 * len(sound))[len(sound) :]
    length = max(1 << 18, len(sound))
    hz, level = np.fft.rfftfreq(length, 1 / rate), 20 * np.log10(np.abs(np.fft.rfft(sound * window, length)) + 1e-12)
    found, _ = signal.find_peaks(level * (hz > 60) - 999 * (hz <= 60), prominence=6, distance=20 / hz[1])
    found = found[np.argsort(-level[found])][:20]
    return hz[found], np.array([level[i] - np.median(level[int(i / 1.12) : int(i * 1.12)]) for i in found])


def third_octaves(sound: np.ndarray, rate: int) -> np.ndarray:
    hz, _, frames = signal.stft(sound, rate, nperseg=round(0.046 * rate))
    edges = 50 * 2 ** (np.arange(26) / 3)
    power = np.array([(np.abs(frames[(hz >= a) & (hz < b)]) ** 2).sum(axis=0) for a, b in zip(edges, edges[1:])])
    return 10 * np.log10(power / power.sum() + 1e-20)


def compare(path: Path) -> tuple[bool, float, float]:
    """Whether it rings, the worst miss among its five strongest peaks in cents, and the median gap."""
    recorded, rate = soundfile.read(path)
    recorded, preset = from_onset(recorded), scratch(f"{path.stem}.toml")
    wanted, clearance = peaks(recorded, rate)
    # It rings if its strongest peak is a clear one, and it lasts for 0.2 s within 40 dB.
    lasts = np.flatnonzero(np.abs(recorded) > 0.01 * np.abs(recorded).max())[-1] > 0.2 * rate
    rings = lasts and clearance[0] > 15
    if subprocess.run([COMMAND, "import", path, "-o", preset], capture_output=True).returncode:
        return rings, np.inf, np.inf
    words = ["--preset", preset, "--rate", str(rate), "--length", str(len(recorded) / rate)]
    fitted = render(COMMAND, *words, name=f"{path.stem}.wav").mean(axis=1)[: len(recorded)]
    misses = np.abs(1200 * np.log2(wanted[:5, None] / peaks(fitted, rate)[0])).min(axis=1)
    real, made = third_octaves(recorded, rate), third_octaves(fitted, rate)
    return rings, misses.max(), np.median(np.abs(real - made)[real > real.max() - 40])


def fits_match_their_recordings() -> None:
    paths = sorted((DATA / "recordings" / "impact").rglob("*.wav"))
    with ProcessPoolExecutor() as pool:
        results = dict(zip(paths, pool.map(compare, paths)))
    for path, (rings, miss, gap) in results.items():
        print(f"    {path.stem:22}{miss:7.1f} cents{gap:6.1f} dB{'' if rings else '  (no ring)'}")
    misses, gaps = np.array([result[1:] for result in results.values() if result[0]]).T
    count, total = (gaps <= 4).sum(), len(gaps)
    check(count >= 0.9 * total, f"{count} of {total} within 4 dB; the median is {np.median(gaps):.1f} dB")
    count = (misses <= 5).sum()
    check(count >= 0.9 * total, f"{count} of {total} have all five strongest peaks within 5 cents")


def a_pool_keeps_its_spectrum_without_its_source() -> None:
    def spectrum(sound: np.ndarray, rate: int) -> np.ndarray:
        return 10 * np.log10((10 ** (third_octaves(sound, rate) / 10)).sum(axis=1))

    for name in ["coin", "tube_drop1", "ping_pong_3"]:
        source = shutil.copy(DATA / "recordings" / "bounce" / f"{name}.wav", scratch("source.wav"))
        real = spectrum(*soundfile.read(source))
        run(COMMAND, "import", source, "--grains", "-o", scratch("pool.toml"), "--force")
        words = ["--preset", scratch("pool.toml"), "--length", "1.5"]
        takes = [render(COMMAND, *words, *settings(mode="bounce", seed=seed)) for seed in range(8)]
        os.remove(source)
        made = np.mean([spectrum(take.mean(axis=1), 48000) for take in takes], axis=0)
        gap = np.median(np.abs(real - made)[real > real.max() - 30])
        distinct = len({take.tobytes() for take in takes}) == len(takes)
        same = np.array_equal(render(COMMAND, *words, *settings(mode="bounce", seed=0)), takes[0])
        check(distinct and same and gap < 3, f"{name}: 8 different bounces, {gap:.1f} dB from its spectrum")


if __name__ == "__main__":
    files_decode_as_libsndfile_has_them()
    every_format_gives_the_same_fit()
    fits_match_their_recordings()
    a_pool_keeps_its_spectrum_without_its_source()
