"""Debian's Ardour 7 with a home folder of its own, and a project that holds the plugin."""

import base64
import json
import os
import shutil
import subprocess
import tempfile
import time
import xml.etree.ElementTree as xml
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np
import soundfile
from desktop import PATIENCE, REACTION, Place, Window, expect, press, run, titled, wait_for
from sound import RATE

# Ardour's units of beat time, at 120 beats a minute, and of audio time.
TICKS_A_SECOND = 2 * 1920
CLOCKS_A_SECOND = 282_240_000
# Places in the plugin's list of parameters.
HARDNESS, SIZE, SPEED = 2, 4, 6

# Places in Ardour's window, and in its list of the plugin's parameters.
FIRST_TRACK, PLUGIN_BOX, EDITOR, LIST = (100, 390), (56, 170), (100, 197), (150, 215)
SPEED_MODE = (495, 212)
MODES = {"Write": (495, 250), "Touch": (495, 268), "Latch": (495, 286)}

# Seconds from a click on Export until its file appears, on a busy machine.
EXPORT_REACTION = 15.0

# Ardour's stock presets dither, so no two of their exports are the same.
FLOAT_ID = "6b6e6f63-6b61-426f-b574-666c6f617433"
FLOAT_PRESET = f"""<ExportPreset id="{FLOAT_ID}" name="Float">
  <ExportFormat id="20b4ab09-6452-4cb3-bd66-b921cdbd2942"/>
  <ExportFilename><Folder relative="1" path="export"/><Field name="timespan" enabled="1"/></ExportFilename>
</ExportPreset>"""

# With these it starts with no questions and no sound card. The master is left unconnected, because
# Ardour finds one of two latencies for a connected one. That shifts an export's blocks, and with them
# the automation that it sends.
SETTINGS = f"""<Ardour>
  <Config>
    <Option name="try-autostart-engine" value="1"/>
    <Option name="hide-dummy-backend" value="0"/>
    <Option name="discover-plugins-on-start" value="0"/>
    <Option name="auto-connect-standard-busses" value="0"/>
  </Config>
  <Extra><AudioMIDISetup><EngineStates>
    <State backend="None (Dummy)" driver="Normal Speed" device="Silence" input-device=""
      output-device="" sample-rate="{RATE}" buffer-size="1024" input-latency="0" output-latency="0"
      active="1" use-buffered-io="0" midi-option="1 in, 1 out, Silence"/>
  </EngineStates></AudioMIDISetup></Extra>
</Ardour>"""


class Ardour:
    def __init__(self, bundle: Path) -> None:
        self.folder = tempfile.TemporaryDirectory()
        self.home = Path(self.folder.name)
        self.file = self.home / "project/project.ardour"
        self.environment = {key: text for key, text in os.environ.items() if "XDG_" not in key}
        self.environment["HOME"] = str(self.home)
        for name, text in {
            ".a7": "",
            ".nevernag": "",
            "config": SETTINGS,
            "instant.xml": "<instant><no-memory-warning/></instant>",
            "export/float.preset": FLOAT_PRESET,
        }.items():
            path = self.home / ".config/ardour7" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
        (self.home / ".cache").mkdir()
        self.install(bundle)

    def install(self, bundle: Path) -> None:
        installed = shutil.copytree(bundle, self.home / ".vst3" / bundle.name, dirs_exist_ok=True)
        # A scan counts only if it is newer than the plugin, to the second.
        time.sleep(1)
        programs = "/usr/lib/ardour7"
        self.call(f"{programs}/ardour-vst3-scanner", "-f", installed, LD_LIBRARY_PATH=programs)

    def call(self, *words: str | Path, **more: str) -> str:
        environment = self.environment | more
        done = subprocess.run(words, check=False, env=environment, text=True, capture_output=True)
        if done.returncode:
            raise RuntimeError(f"{words[0]} failed:\n{done.stdout}{done.stderr}")
        return done.stdout

    def make_project(self, notes: dict[str, tuple[int, int]], seconds: int) -> None:
        """Each track's note is its first beat and its length in beats. All editors open with it."""
        tracks = " ".join(f"{name}:{first}:{beats}" for name, (first, beats) in notes.items())
        self.build_project(seconds, TRACKS=tracks)

    def make_audio_project(self, recordings: dict[str, np.ndarray]) -> None:
        """Each track plays its recording through the effect. They last the same whole seconds."""
        tracks = " ".join(f"{name}:{sound.shape[1]}" for name, sound in recordings.items())
        self.build_project(max(map(len, recordings.values())) // RATE, AUDIO_TRACKS=tracks)
        for name, sound in recordings.items():
            files = sorted(self.file.parent.glob(f"interchange/*/audiofiles/{name}*.wav"))
            files = [file for file in files if soundfile.info(file).frames == len(sound)]
            for file, channel in zip(files, sound.T, strict=True):
                soundfile.write(file, channel, RATE, "FLOAT")

    def build_project(self, seconds: int, **tracks: str) -> None:
        shutil.rmtree(self.file.parent, ignore_errors=True)
        script = Path(__file__).with_name("project.lua")
        said = self.call("ardour7-lua", script, SECONDS_LONG=str(seconds), **tracks)
        with self.edited() as project:
            project.remove(project.find("EngineHints"))
            span = {
                "start": "a0",
                "end": f"a{seconds * CLOCKS_A_SECOND}",
                "flags": "IsSessionRange",
            }
            xml.SubElement(
                project.find("Locations"), "Location", span, id="9", name="session", locked="0"
            )
            windows = xml.SubElement(xml.SubElement(project, "Extra"), "UI")
            for name in (line for line in said.splitlines() if line.startswith("P-")):
                place = {"x-off": "0", "y-off": "0"}
                xml.SubElement(windows, "Window", place, name=name, visible="1")
            export = {"PresetUUID": FLOAT_ID, "PostExport": "1"}
            xml.SubElement(project.find("Extra"), "QuickExport", export)

    @contextmanager
    def edited(self) -> Iterator[xml.Element]:
        tree = xml.parse(self.file)
        yield tree.getroot()
        tree.write(self.file, encoding="UTF-8", xml_declaration=True)

    def set_lane(self, track: str, mode: str, parameter: int = SPEED) -> None:
        with self.edited() as project:
            lane_of(project, track, parameter).set("state", mode)

    def lane(self, track: str, parameter: int = SPEED) -> np.ndarray:
        """The saved points: seconds, and the knob's place."""
        text = lane_of(xml.parse(self.file).getroot(), track, parameter).findtext("events")
        points = [line.split() for line in (text or "").splitlines()]
        return np.array([(int(time[1:]) / TICKS_A_SECOND, float(place)) for time, place in points])

    def state(self, track: str) -> dict:
        """What the plugin has saved in the project."""
        chunk = plugin_of(xml.parse(self.file).getroot(), track).findtext(".//chunk")
        text = base64.b64decode(chunk).decode(errors="replace")
        return json.JSONDecoder().raw_decode(text, text.index('{"version"'))[0]

    @contextmanager
    def running(self, **more: str) -> Iterator[None]:
        """Fails if Ardour has crashed before its export or its end. It is stopped there."""
        log = self.home / "ardour.log"
        words = ["ardour", "--no-announcements", "--no-splash", self.file]
        with log.open("w") as output:
            self.process = subprocess.Popen(
                words, env=self.environment | more, stdout=output, stderr=output
            )
        self.exported = False
        try:
            self.window = wait_for("Ardour", lambda: titled("project - Ardour"))
            time.sleep(REACTION)
            yield
            if self.process.poll() and not self.exported:
                raise RuntimeError(f"Ardour ended with {self.process.returncode}")
        except Exception:
            print(log.read_text()[-3000:])
            run("import", "-window", "root", "target/daw-failure.png")
            raise
        finally:
            self.process.kill()
            self.process.wait()
            wait_for("its windows to go", lambda: not titled("Ardour|Knockabout"))
            # It would offer to recover what was not saved.
            self.file.with_suffix(".pending").unlink(missing_ok=True)

    def frame(self, track: str) -> Window:
        return wait_for(f"the window of {track}", lambda: titled(f"^{track}: Knockabout"))

    def editor(self, track: str) -> Window:
        """Brings it to the front, and waits until it is painted."""
        frame = self.frame(track)
        editor = wait_for(f"the editor of {track}", frame.editor)
        # Another window may still open over it.
        wait_for(f"{track} to be painted", lambda: frame.bring_up() or editor.is_painted())
        return editor

    def switch_window(self, track: str, item: Place) -> Window:
        """Opens the first track's plugin anew: as `EDITOR`, or as Ardour's own `LIST` of it."""
        run("wmctrl", "-ic", self.frame(track).id)
        self.window.bring_up()
        self.window.click(FIRST_TRACK)
        # This shows the track's mixer strip for as long as it is needed.
        press("shift+e")
        self.window.click(PLUGIN_BOX, button=3)
        self.window.click(item)
        time.sleep(2)
        self.window.bring_up()
        press("shift+e")
        self.frame(track).bring_up()
        return self.frame(track)

    def is_dirty(self) -> bool:
        return titled(r"^\*project - Ardour") is not None

    def save(self) -> None:
        before = self.file.stat().st_mtime_ns
        press("ctrl+s")
        wait_for("a save", lambda: self.file.stat().st_mtime_ns > before and not self.is_dirty())

    def export(self) -> np.ndarray:
        """Ends the run. Ardour 7.3 may crash soon after a Quick Export, even with no plugin."""
        folder = self.file.with_name("export")
        for old in folder.glob("*"):
            old.unlink()
        self.window.bring_up()
        press("ctrl+e")
        dialog = wait_for("the export dialog", lambda: titled("Quick Audio Export"))

        def has_begun() -> bool:
            """A click is lost while the dialog is still being laid out, or lies under an editor."""
            dialog.bring_up()
            width, height = dialog.size()
            dialog.click((width - 58, height - 30))
            with suppress(TimeoutError):
                return wait_for("a file", lambda: any(folder.glob("*")), EXPORT_REACTION)
            return False

        def is_whole() -> bool:
            """Its header counts no samples until it is closed."""
            with suppress(soundfile.LibsndfileError):
                return any(soundfile.info(file).frames for file in folder.glob("*.wav"))
            return False

        wait_for("the export to begin", has_begun)
        wait_for("the export", lambda: is_whole() and not titled("Export"))
        self.process.kill()
        self.exported = True
        return soundfile.read(next(folder.glob("*.wav")), dtype="float32")[0]

    def expect_same_when_reopened(self, mix: np.ndarray) -> None:
        with self.running():
            again = self.export()
        difference = np.abs(again - mix).max()
        expect(difference == 0, f"the reopened project's export differs by {difference:g}")

    def quit(self) -> None:
        self.window.bring_up()
        press("ctrl+q")
        self.process.wait(PATIENCE)


def plugin_of(project: xml.Element, track: str) -> xml.Element:
    return project.find(f"Routes/Route[@name='{track}']/Processor[@type='vst3']")


def lane_of(project: xml.Element, track: str, parameter: int) -> xml.Element:
    path = f".//AutomationList[@automation-id='parameter-{parameter}']"
    return plugin_of(project, track).find(path)
