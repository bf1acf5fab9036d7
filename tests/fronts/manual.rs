//! The manual: its commands are run page by page, and its links are followed.

use crate::home::Home;
use std::{fs, path::Path};
use xtask::models::Model;

fn pages() -> Vec<String> {
    let docs = fs::read_dir("docs").unwrap().map(|file| file.unwrap().path().display().to_string());
    docs.filter(|name| name.ends_with(".md"))
        .chain(["README.md", "CHANGELOG.md"].map(String::from))
        .collect()
}

fn blocks<'a>(page: &'a str, kind: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```").filter_map(move |block| block.strip_prefix(kind)?.strip_prefix('\n'))
}

/// Makes a file that the reader is taken to have. Its format is told from its content.
fn provide(home: &Home, name: &str, page: &str) {
    let recorded = |words: &str, name: &str| home.record(name, &home.render(words));
    match name {
        _ if home.path(name).exists() => {}
        "speed=track.csv" => home.write("track.csv", blocks(page, "csv").next().unwrap()),
        "kitchen.csv" => home.write(name, blocks(page, "csv").nth(1).unwrap()),
        "mug.csv" => home.write(name, "frequency_hz,t60_s,gain_db\n1410,0.8,0\n3822,0.35,-6\n"),
        "sword.glb" => home.write(name, Model::block([0.9, 0.05, 0.008]).to_string()),
        "bottle.obj" => home.write(name, Model::ball(0.05, 16).to_string()),
        "tap.wav" => recorded("--length 1", name),
        "bottle.wav" | "voice.wav" => recorded("--set mode=roll --length 1", name),
        "dropped-keys.wav" | "steps.wav" => recorded("--set mode=bounce --length 1", name),
        "folder-of-hits" => {
            fs::create_dir(home.path(name)).unwrap();
            recorded("--length 1", "folder-of-hits/one.wav");
        }
        _ => {}
    }
}

#[test]
fn every_command_runs_and_every_take_sounds() {
    let mut count = 0;
    for page in pages().iter().map(|name| fs::read_to_string(name).unwrap()) {
        let (home, commands) = (Home::new(), blocks(&page, "sh").collect::<String>());
        for line in commands.replace("\\\n", "").lines() {
            let Some(line) = line.strip_prefix("knockabout") else { continue };
            let words = Vec::from_iter(line.split_whitespace());
            let inputs = words.windows(2).filter(|pair| pair[0] != "-o");
            inputs.for_each(|pair| provide(&home, pair[1], &page));
            let spaced = |(index, part): (usize, &str)| {
                if index % 2 == 1 { part.replace(' ', "~") } else { part.into() }
            };
            home.run(&line.split('"').enumerate().map(spaced).collect::<String>());
            count += 1;
        }
        for take in home.files().iter().filter(|name| name.ends_with(".wav")) {
            assert!(home.audio(take).iter().any(|&byte| byte != 0), "{take} is silent");
        }
        if page.starts_with("# Delivering") {
            assert!(home.path("GLASBrk_Wine bottle smash 40_Me_Quest.wav").exists());
        }
    }
    assert!(count > 20, "only {count} commands were found");
}

#[test]
fn every_link_leads_to_a_page_and_a_heading() {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase();
        words.replace(|c: char| !c.is_alphanumeric() && c != ' ' && c != '-', "").replace(' ', "-")
    };
    for name in pages() {
        let page = fs::read_to_string(&name).unwrap();
        for rest in page.split("](").skip(1).filter(|rest| !rest.starts_with("https:")) {
            let link = rest.split(')').next().unwrap();
            let (file, place) = link.split_once('#').unwrap_or((link, ""));
            let path = if file.is_empty() {
                (&name).into()
            } else {
                Path::new(&name).with_file_name(file)
            };
            let text = String::from_utf8_lossy(&fs::read(&path).expect(link)).into_owned();
            let mut headings = text.lines().filter(|line| line.starts_with('#')).map(anchor);
            assert!(place.is_empty() || headings.any(|own| own == place), "{link} in {name}");
        }
    }
}

#[test]
fn the_command_has_examples_and_completions() {
    let home = Home::new();
    assert!(home.run("render --help").contains("Examples:"));
    assert!(home.run("completions zsh").contains("--loudness"));
}
