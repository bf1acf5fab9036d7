"""Measures of a DAW's export."""

import numpy as np

RATE = 48_000


def part(mix: np.ndarray, start: float, end: float) -> np.ndarray:
    return mix[round(start * RATE) : round(end * RATE)].mean(axis=1)


def decibels(samples: np.ndarray) -> float:
    return float(10 * np.log10(np.mean(samples.astype(float) ** 2) + 1e-30))


def strongest_between(samples: np.ndarray, low: float, high: float) -> float:
    """In hertz, to a tenth."""
    length = 10 * RATE
    spectrum = np.abs(np.fft.rfft(samples * np.hanning(len(samples)), length))
    hertz = np.fft.rfftfreq(length, 1 / RATE)
    return float(hertz[np.argmax(spectrum * ((hertz > low) & (hertz < high)))])


def following(mix: np.ndarray, lane: np.ndarray, start: float, end: float) -> float:
    """How closely the loudness follows a lane's points, as their correlation."""
    step = 0.25
    starts = np.arange(start, end - step, step)
    loudness = [np.sqrt(np.mean(part(mix, time, time + step) ** 2)) for time in starts]
    return float(np.corrcoef(loudness, np.interp(starts + step / 2, *lane.T))[0, 1])
