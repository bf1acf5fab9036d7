//! How the command's time goes with threads, and its memory with the number and length of takes.

mod command;

fn render(words: &str) -> (f64, u64) {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    command::measure(folder.path(), format!("render -o take.wav {words}").split(' '))
}

fn main() {
    let [one, two] = [1, 2].map(|threads| {
        let run = |_| render(&format!("--set mode=break --takes 100 --threads {threads}")).0;
        (0..5).map(run).fold(f64::MAX, f64::min)
    });
    println!(
        "100 breaks take {one:.2} s on one thread, and two are {:.2} times as fast",
        one / two
    );
    for (few, many) in [
        ("--set mode=break --takes 20", "--set mode=break --takes 1000"),
        (
            "--set mode=roll --loudness -30 --length 6",
            "--set mode=roll --loudness -30 --length 600",
        ),
    ] {
        let (few_kb, many_kb) = (render(few).1, render(many).1);
        println!(
            "{many}: {many_kb} kB, {:.2} times the memory of {few}",
            many_kb as f64 / few_kb as f64
        );
    }
}
