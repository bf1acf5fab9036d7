//! How the time and the memory of a cue list go with its length, and a name's look-up with the user's library.

mod command;

use std::{fmt::Write, fs, path::Path};

const SOUNDS: [&str; 8] = [
    "Anvil",
    "Window smash",
    "Door opens",
    "Keys shaken",
    "Footsteps on wood",
    "Marble on oak table",
    "Pebble into a pond",
    "Light switch",
];

/// With 2,000 cues in two hours.
fn mix(folder: &Path, cues: usize) -> (f64, u64) {
    const APART_SECONDS: f32 = 3.6;
    let mut list = String::from("Time,Sound\n");
    for (cue, sound) in (0..cues).zip(SOUNDS.iter().cycle()) {
        writeln!(list, "{},{sound}", APART_SECONDS * cue as f32).expect("a string takes it");
    }
    fs::write(folder.join("cues.csv"), list).expect("it can be written");
    command::measure(folder, "render --cues cues.csv --force -o mix.wav".split(' '))
}

fn look_up(folder: &Path) -> f64 {
    let run =
        |_| command::measure(folder, ["render", "--preset", "Anvil", "--force", "-o", "one.wav"]).0;
    (0..9).map(run).fold(f64::MAX, f64::min)
}

fn main() {
    const PRESETS: usize = 1000;
    let home = tempfile::tempdir().expect("there is a temporary folder");
    let folder = home.path();
    let [few, many] = [200, 2000].map(|cues| mix(folder, cues));
    println!(
        "2,000 cues take {:.1} s and {} MB, and {:.1} times as long as 200",
        many.0,
        many.1 / 1000,
        many.0 / few.0
    );

    let alone = look_up(folder);
    let rows: String =
        (0..400).map(|row| format!("[{}, 0.5, -{}],\n", 100 + 37 * row, row % 40)).collect();
    let library = folder.join("Knockabout/presets");
    fs::create_dir_all(&library).expect("it can be made");
    for number in 0..PRESETS {
        let text = format!(
            "format = 3\nkind = 'sound'\nname = 'Mine {number}'\n[table]\npartials = [\n{rows}]"
        );
        fs::write(library.join(format!("{number}.toml")), text).expect("it can be written");
    }
    let among = look_up(folder);
    println!(
        "With 1,000 presets a render by name takes {among:.3} s, which is {:.2} times as long",
        among / alone
    );
    let search = command::measure(folder, ["presets", "--search", "mine 999"]).0;
    println!(
        "Listing and searching them takes {search:.3} s, which is {:.2} times that render",
        search / among
    );
}
