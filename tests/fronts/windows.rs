//! What Windows does with files that other systems do not.
#![cfg(windows)]

use crate::home::Home;
use std::{fs, os::windows::fs::OpenOptionsExt};

#[test]
fn names_that_it_reserves_are_refused_and_a_preset_may_still_bear_one() {
    let home = Home::new();
    for name in ["nul.wav", "Aux.wav", "com1.take.wav", "take:1.wav", "take?.wav", "take."] {
        home.refuses(&format!("render -o {name}"), &[name, "Windows does not allow"]);
    }
    home.run("render -o comb.wav");
    assert!(home.run("save --name Con").trim().ends_with("_Con.toml"));
    assert!(home.render("--preset con") == home.render(""));
}

#[test]
fn a_name_in_another_case_is_the_same_file() {
    let home = Home::new();
    home.run("save --set mode=drip -o Tap.toml");
    home.refuses("save -o TAP.TOML", &["already exists"]);
    assert!(home.render("--preset tap.TOML") == home.render("--set mode=drip"));
}

#[test]
fn a_path_may_be_long_and_in_any_script() {
    let home = Home::new();
    let folder = ["木を叩く_Gerät_나무_шум"; 16].join(r"\");
    assert!(folder.chars().count() > 260);
    fs::create_dir_all(home.path(&folder)).unwrap();
    home.run(&format!(r"render --peak -1 -o {folder}\é.wav"));
    home.run(&format!(r"import {folder}\é.wav -o {folder}\é.toml"));
    assert!(home.render(&format!(r"--preset {folder}\é.toml")) == home.render(""));
}

#[test]
fn a_file_that_a_daw_has_open_is_kept_whole() {
    const FILE_SHARE_READ: u32 = 1;
    let home = Home::new();
    home.run("render -o take.wav");
    let before = home.bytes("take.wav");
    let open =
        fs::File::options().read(true).share_mode(FILE_SHARE_READ).open(home.path("take.wav"));
    home.refuses("render --set mode=drip -o take.wav", &["take.wav", "has it open"]);
    drop(open.unwrap());
    assert!(home.bytes("take.wav") == before);
    home.run("render --set mode=drip -o take.wav");
}

#[test]
fn the_command_expands_wildcards_itself() {
    let home = Home::new();
    home.write("Mug table.csv", "hz,t60,db\n440,1,0\n");
    assert!(home.run("import mug*.CSV -o mug.toml").starts_with("1 partials"));
    home.refuses("import plate*.csv -o plate.toml", &["plate*.csv"]);
}
