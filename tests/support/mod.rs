//! Rendering through the public API.
#![allow(dead_code, reason = "each test program uses a part")]

use knockabout::{Engine, Preset};
pub use xtask::measure::*;

pub const RATE: f32 = 48_000.0;

/// A sound from words like `mode=roll speed=0.5`, with any lines after the first as TOML. Later
/// words replace earlier ones.
pub fn preset(words: &str) -> Preset {
    let (words, rest) = words.split_once('\n').unwrap_or((words, ""));
    let settings: std::collections::BTreeMap<_, _> =
        words.split_whitespace().map(|word| word.split_once('=').unwrap()).collect();
    let lines: String = settings.iter().map(|(id, value)| format!("{id} = '{value}'\n")).collect();
    let format = if rest.contains("[home]") || rest.contains("as_heard") { 2 } else { 3 };
    format!("format = {format}\n{lines}{rest}").parse().unwrap()
}

/// One of the factory's sounds, by the name of its file.
pub fn factory(name: &str) -> Preset {
    Preset::open(format!("{}/presets/sounds/{name}.toml", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// Every cause at once, for the words of a [`preset`].
pub const CAUSES: &str = "rattle=0.6 touch=0.5 scuff=0.5 flex=0.6 bench=0.5 sustain=0.5 drift=0.5 roam=0.6 run_up=0.05 wear=0.6 flaws=0.4 \
    hops=0.5 skitter=0.5 waves=0.5 splinters=0.6 vessel=0.5 cloud=0.5 surfacing=0.5 whine=0.4 gears=0.4 fan=0.4 \
    bearings=0.4 sag=0.4 lagging=0.5 clearance=0.1";

/// Each event, after its mode.
pub const EVENTS: [(&str, &str); 24] = [
    ("impact", "strike"),
    ("impact", "step"),
    ("impact", "knock"),
    ("impact", "latch"),
    ("bounce", "bounce"),
    ("bounce", "jangle"),
    ("break", "shatter"),
    ("break", "crumple"),
    ("break", "splinter"),
    ("break", "crumble"),
    ("roll", "roll"),
    ("roll", "rim"),
    ("scrape", "rub"),
    ("scrape", "saw"),
    ("scrape", "creak"),
    ("scrape", "cloth"),
    ("scrape", "whoosh"),
    ("scrape", "wind"),
    ("drip", "pour"),
    ("drip", "rain"),
    ("drip", "splash"),
    ("machine", "motor"),
    ("machine", "tick"),
    ("machine", "engine"),
];

/// Each mode with no causes and with all, and each kind of event.
pub fn kinds_of_sound() -> Vec<String> {
    let plain = knockabout::Mode::ALL.map(|mode| format!("mode={}", mode.name()));
    let events = [
        "event=step density=0.8 roughness=0.7",
        "mode=break event=crumple density=0.8",
        "mode=roll event=rim",
        "event=knock count=4",
        "mode=break event=splinter count=3",
        "mode=break event=crumble",
        "mode=scrape event=saw seams=0.003",
        "mode=scrape event=creak",
        "mode=drip event=rain",
        "mode=machine event=tick",
        "mode=machine event=engine",
        "event=latch count=3",
        "mode=bounce event=jangle size=0.06 count=8",
        "mode=scrape event=cloth load=0.6",
        "mode=scrape event=whoosh",
        "mode=scrape event=wind",
        "mode=drip event=splash",
        "mode=bounce shape=can size=0.12 surface=puddle",
        "mode=roll shape=ball size=0.05 surface=gravel",
    ];
    let caused =
        plain.iter().map(String::as_str).chain(events).map(|words| format!("{CAUSES} {words}"));
    caused.chain(plain.clone()).collect()
}

/// An engine, and the middle of all that it has played.
pub struct Player {
    pub engine: Engine,
    pub heard: Signal,
}

impl Player {
    /// With note 60 held at full velocity.
    pub fn new(preset: &Preset, rate: f32) -> Self {
        let mut player = Self::silent(preset, rate);
        player.engine.note_on(60, 1.0);
        player
    }

    pub fn silent(preset: &Preset, rate: f32) -> Self {
        Self {
            engine: Engine::new(preset, rate).unwrap(),
            heard: Signal { samples: Vec::new(), rate },
        }
    }

    /// Plays on, and gives what is new.
    pub fn play(&mut self, seconds: f32) -> Signal {
        let mut samples = vec![0.0; (seconds * self.heard.rate).round() as usize];
        let mut right = samples.clone();
        self.engine.process(&mut samples, &mut right);
        samples.iter_mut().zip(right).for_each(|(left, right)| *left = 0.5 * (*left + right));
        self.heard.samples.extend(&samples);
        Signal { samples, rate: self.heard.rate }
    }
}

/// The first seconds of a held note.
pub fn render(words: &str, seconds: f32) -> Signal {
    Player::new(&preset(words), RATE).play(seconds)
}

/// As [`render`], with the causes that a new sound has.
pub fn render_new(words: &str, seconds: f32) -> Signal {
    let text = Preset::default().to_string();
    render(&format!("{words}\n{}", text.split_once("shape = \"disc\"").unwrap().1), seconds)
}

#[track_caller]
pub fn assert_near(found: f32, expected: f32, share: f32) {
    assert!((found / expected - 1.0).abs() <= share, "{found} is not {expected} ± {share}");
}

/// The times at which it rises past a share of its highest level, at least so many seconds `apart`.
pub fn risings(sound: &Signal, share: f32, apart: f32) -> Vec<f32> {
    let (levels, mut times) = (sound.envelope(0.001), Vec::new());
    for (index, _) in levels.samples.iter().enumerate().filter(|own| *own.1 > share * levels.peak())
    {
        let time = index as f32 / levels.rate;
        times.extend(times.last().is_none_or(|last| time - last > apart).then_some(time));
    }
    times
}
