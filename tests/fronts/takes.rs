//! Sets of takes, and what their files hold.

use crate::{home::Home, support::*};
use std::collections::HashSet;

#[test]
fn takes_all_differ_and_each_is_the_same_on_any_threads_and_alone() {
    let (home, sound) = (Home::new(), "render --set mode=break --length 0.05 --vary size=0.2:0.4");
    home.run(&format!("{sound} --takes 100 --threads 2 -o a.wav"));
    home.run(&format!("{sound} --takes 12 --threads 1 -o b.wav"));
    home.run(&format!("{sound} --take 7 -o alone.wav"));
    let takes: Vec<_> = (1..=100).map(|take| home.audio(&format!("a_{take:02}.wav"))).collect();
    assert_eq!(takes.iter().collect::<HashSet<_>>().len(), 100);
    assert!((1..=12).all(|take| home.audio(&format!("b_{take:02}.wav")) == takes[take - 1]));
    assert!(home.bytes("alone.wav") == home.bytes("a_07.wav"));
}

#[test]
fn steps_make_layers_and_a_range_moves_each_take() {
    let home = Home::new();
    home.write("tone.toml", "format = 1\n[table]\npartials = [[600, 0.2, 0]]");
    home.run("render --preset tone.toml --mono --bits 32 --takes 8 --steps velocity=32,127 --vary size=30cm:60cm -o a.wav");
    let mut pitches = Vec::new();
    for take in 1..=8 {
        let [soft, hard] =
            [32, 127].map(|velocity| home.read(&format!("a_velocity-{velocity}_{take:02}.wav")));
        assert!(hard.peak() > 3.0 * soft.peak());
        pitches.push(hard.part(0.0, 0.2).pitch(100.0, 1000.0));
    }
    pitches.sort_by(f32::total_cmp);
    assert!(
        pitches[0] > 299.0 && pitches[7] < 601.0 && pitches[7] > 1.4 * pitches[0],
        "{pitches:?}"
    );
}

#[test]
fn a_take_is_normalised_trimmed_and_dithered_as_asked() {
    let home = Home::new();
    assert_near(home.render("--peak -6").peak(), 0.501_19, 1e-4);
    let (whole, trimmed) = (home.render(""), home.render("--trim 40"));
    assert!((trimmed.seconds() - whole.extent(40.0).1 - 0.01).abs() < 0.001);
    assert_eq!(trimmed.samples.last(), Some(&0.0));

    // BS.1770 is calibrated so that a 997 Hz sine in one channel reads its mean square.
    home.write("tone.toml", "format = 1\nhardness = 0.4\n[table]\npartials = [[997, 200, 0]]");
    assert!(
        (home.render("--preset tone.toml --length 3 --loudness -20").level() + 20.0).abs() < 0.15
    );
    assert_near(home.render("--loudness 0").peak(), 1.0, 1e-6);

    // Triangular dither and the rounding together have a power of a quarter of a step squared.
    home.run("render --set speed=0 --length 0.5 --mono --bits 16 --dither -o out.wav");
    let steps = home
        .audio("out.wav")
        .as_chunks()
        .0
        .iter()
        .map(|&pair| i16::from_le_bytes(pair).into())
        .collect();
    assert!((Signal { samples: steps, rate: RATE }.level() + 6.02).abs() < 0.2);
}

#[test]
fn any_exported_file_loaded_back_is_the_same_file() {
    let home = Home::new();
    for (words, file) in [
        (
            "--preset Dice~on~a~table --takes 3 --vary velocity=40:90 --note 55 --bits 16 --dither --peak -3 --trim 50",
            "a_03.wav",
        ),
        ("--set mode=roll --automate speed=0:0.1,0.3333:2 --rate 44100 --mono", "a.wav"),
        ("--set mode=machine --loop --ends --length 0.3 --loudness -30", "a_stop.wav"),
        ("--preset Kitchen --note 62 --length 0.2", "a.wav"),
    ] {
        home.run(&format!("render {words} -o a.wav --force"));
        home.run(&format!("render --preset {file} -o again.wav"));
        assert!(home.bytes("again.wav") == home.bytes(file), "{words}");
    }
    home.run("render --set mode=break --take 5 --length 0.4 --bits 32 --mono -o a.wav");
    home.run("import a.wav -o back.toml");
    let back = knockabout::Preset::open(home.path("back.toml")).unwrap();
    assert!(Player::new(&back, RATE).play(0.3) == home.read("a.wav").part(0.0, 0.3));
}

#[test]
fn an_exported_file_of_format_1_opens_whole() {
    let home = Home::new();
    home.write("old.wav", include_bytes!("../fixtures/format-1/take.wav"));
    home.run("render --preset old.wav -o new.wav");
    let [old, new] = ["old.wav", "new.wav"].map(|name| home.read(name));
    assert_eq!((new.rate, new.samples.len()), (old.rate, old.samples.len()));
    assert!((old.level() - new.level()).abs() < 2.0);
}

#[test]
fn names_stay_text_in_file_names_and_in_xml() {
    let home = Home::new();
    let label = "--name ../a_b\"<c>&🍺</PRESET> --author CON --description \u{1}]]>\u{ffff}";
    home.run(&format!("render --length 0.1 {label} --takes 1 --ucs Film/1 -o ."));
    let name = "CERMImpt_-a-b--c-&🍺--PRESET- 01_-CON_Film-1.wav";
    assert_eq!(home.files(), [name]);
    let xml = String::from_utf8(home.chunk(name, b"iXML").unwrap()).unwrap();
    assert!(xml.contains("<FXNAME>../a_b\"&lt;c&gt;&amp;🍺&lt;/PRESET&gt;</FXNAME>"));
    assert!(!xml.contains(['\u{1}', '\u{ffff}']) && !xml.contains("]]>"));
    assert!(home.chunk(name, b"bext").unwrap()[..338].is_ascii());
    home.run(&format!("import {} -o back.toml", name.replace(' ', "~")));
    assert_eq!(
        knockabout::Preset::open(home.path("back.toml")).unwrap().name(),
        "../a_b\"<c>&🍺</PRESET>"
    );
}

#[test]
fn markers_lie_at_the_contacts() {
    let home = Home::new();
    home.render("--set mode=bounce --set asymmetry=0 --set speed=2 --set elasticity=0.8");
    let cues = home.words("out.wav", b"cue ");
    let mut time = 0.0;
    for (bounce, cue) in (1..).zip(cues[1..].chunks(6).take(8)) {
        assert!((cue[5] as f32 / RATE - time).abs() < 0.002, "bounce {bounce}");
        time += 2.0 * 2.0 * 0.8f32.powi(bounce) / 9.81;
    }
    assert!(cues[0] > 8);
    home.render("--set mode=bounce --no-markers");
    assert!(home.chunk("out.wav", b"cue ").is_none());
}

#[test]
fn a_batch_that_cannot_be_whole_writes_nothing() {
    let home = Home::new();
    home.write("a_03.wav", "precious");
    for (words, expected) in [
        ("--takes 5", &["a_03.wav", "--force"][..]),
        ("--takes 9000 --steps speed=1,2", &["10,000"]),
        ("--vary size=1", &["LOW:HIGH"]),
        ("--steps velocity=0", &["1 to 127"]),
        ("--vary speed=1:2 --automate speed=0:1", &["curve"]),
        ("--loop", &["Impact", "ends by itself"]),
        ("--loop --steps mode=roll,break", &["Break", "ends by itself"]),
        ("--dither", &["--bits 16"]),
        ("--category wood", &["WOODImpt"]),
    ] {
        home.refuses(&format!("render -o a.wav {words}"), expected);
    }
    assert_eq!(home.bytes("a_03.wav"), b"precious");
}

#[test]
#[cfg(unix)]
fn ctrl_c_or_a_disk_that_takes_no_more_leaves_only_whole_files() {
    use std::process::{Command, Stdio};
    let home = Home::new();
    let mut command = home.command("render --set mode=roll --length 2 --takes 9000 -o a.wav");
    let child = command.stderr(Stdio::piped()).spawn().unwrap();
    while !home.path("a_02.wav").exists() {
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    Command::new("sh").arg("-c").arg(format!("kill -INT {}", child.id())).status().unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(
        !output.status.success() && String::from_utf8_lossy(&output.stderr).contains("cancelled")
    );
    assert!(
        home.files()
            .iter()
            .all(|name| name.starts_with("a_") && home.audio(name).len() == 2 * 48_000 * 6)
    );

    let home = Home::new();
    let limited = "trap '' XFSZ; ulimit -f 100; exec \"$0\" render --length 2 --takes 4 -o a.wav";
    let mut command = Command::new("sh");
    let output = command
        .args(["-c", limited, env!("CARGO_BIN_EXE_knockabout")])
        .current_dir(home.path(""))
        .output()
        .unwrap();
    assert!(
        String::from_utf8_lossy(&output.stderr).contains("has room") && home.files().is_empty()
    );
}
