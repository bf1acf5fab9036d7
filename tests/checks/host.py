"""Plays the built VST3 in DawDreamer, a JUCE host."""

import sys
from pathlib import Path

import dawdreamer
import mido
import numpy as np
from common import check, decibels, scratch
from scipy import signal

RATE = 48000
MODES = ["Impact", "Bounce", "Break", "Roll", "Scrape", "Drip", "Machine"]


class Track:
    def __init__(self) -> None:
        self.engine = dawdreamer.RenderEngine(RATE, 128)
        self.plugin = self.engine.make_plugin_processor("track", str(Path(sys.argv[1]).resolve()))
        self.index = {self.plugin.get_parameter_name(index): index for index in range(64)}

    def choose(self, mode: str) -> None:
        self.plugin.set_parameter(self.index["Mode"], MODES.index(mode) / 6)

    def play(self, start: float, held: float, seconds: float) -> np.ndarray:
        self.plugin.clear_midi()
        self.plugin.add_midi_note(60, 127, start, held)
        self.engine.load_graph([(self.plugin, [])])
        self.engine.render(seconds)
        return self.engine.get_audio().mean(axis=0)


def centroid(sound: np.ndarray) -> float:
    hz, power = signal.welch(sound, RATE, nperseg=2048)
    return float((hz * power).sum() / power.sum())


def wobble(sound: np.ndarray) -> float:
    envelope = np.sqrt((sound**2).reshape(-1, 96).mean(axis=1))
    hz, power = signal.periodogram(envelope, RATE / 96, "hann", nfft=8192)
    return float(hz[np.argmax(power * (hz > 3))])


def every_mode_plays() -> None:
    for mode in MODES:
        track = Track()
        track.choose(mode)
        sound = track.play(0.25, 1.5, 2.0)
        peak = 20 * np.log10(np.abs(sound).max())
        start = 1000 * (np.argmax(np.abs(sound) > 0.01 * np.abs(sound).max()) / RATE - 0.25)
        check(-24 < peak < -1 and 0 <= start < 5, f"{mode}: {peak:.1f} dBFS, after {start:.1f} ms")


def speed_moves_a_roll() -> None:
    track = Track()
    track.choose("Roll")
    track.plugin.set_parameter(track.index["Asymmetry"], 0.6)
    speeds = [0.5, 1.0, 2.0, 0.0]
    # The knob's travel is the cube root of its share of 10 m/s.
    track.plugin.set_automation(track.index["Speed"], np.repeat(np.cbrt(np.divide(speeds, 10)), 4 * RATE))
    parts = track.play(0, 16, 16).reshape(4, -1)
    slow, usual, fast = ((decibels(p), centroid(p), wobble(p)) for p in parts[:3, RATE // 2 :])
    for index, name in enumerate(["louder (dB)", "brighter (Hz)", "quicker to wobble (Hz)"]):
        figures = [slow[index], usual[index], fast[index]]
        check(figures == sorted(set(figures)), f"faster is {name}: {np.round(figures, 1)}")
    check(parts[3, :4800].any() and not parts[3, -RATE:].any(), "Speed 0 rings out to silence")


def controllers_arrive() -> None:
    def level(control: int, value: int) -> float:
        track, file = Track(), mido.MidiFile()
        track.choose("Roll")
        file.add_track().extend(
            [
                mido.Message("control_change", control=control, value=value),
                mido.Message("note_on", note=60, velocity=127, time=10),
                mido.Message("note_off", note=60, time=1900),
            ]
        )
        file.save(scratch("in.mid"))
        track.plugin.load_midi(str(scratch("in.mid")), all_events=True)
        track.engine.load_graph([(track.plugin, [])])
        track.engine.render(2)
        return decibels(track.engine.get_audio())

    wheel, volume = (level(*message) - level(1, 0) for message in [(1, 127), (7, 50)])
    check(wheel > 6 and abs(volume + 12) < 0.5, f"the wheel adds {wheel:.1f} dB, and half volume {volume:.1f}")


def state_is_restored() -> None:
    first, second = Track(), Track()
    first.choose("Bounce")
    first.plugin.set_parameter(first.index["Size"], 0.6)
    sound = first.play(0, 0.1, 1)
    first.plugin.save_state(str(scratch("state")))
    second.plugin.load_state(str(scratch("state")))
    same = np.array_equal(second.play(0, 0.1, 1), sound)
    check(same, "a restored project gives the same samples")


if __name__ == "__main__":
    every_mode_plays()
    speed_moves_a_roll()
    controllers_arrive()
    state_is_restored()
