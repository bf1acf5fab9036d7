//! The time and the memory that matching 5 s takes in each mode.

mod command;

const SECONDS: f64 = 5.0;

fn main() {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    for sound in [
        "Temple bell",
        "Ping-pong ball",
        "Concrete wall collapses",
        "Bowling ball",
        "Shovel on concrete",
        "Trickling stream",
        "Lawn mower",
    ] {
        let length = SECONDS.to_string();
        command::measure(
            folder.path(),
            ["render", "--preset", sound, "--length", &length, "-o", "heard.wav"],
        );
        let (seconds, kilobytes) =
            command::measure(folder.path(), "match heard.wav --force -o twin.toml".split(' '));
        println!("{sound}: {:.1} times its length, and {} MB", seconds / SECONDS, kilobytes / 1000);
    }
}
