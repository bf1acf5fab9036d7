//! Choosing, making and sharing surfaces with the command, and the hollow shapes against the mesh solver.

use crate::{home::Home, support::*};
use std::f32::consts::{PI, TAU};
use xtask::models::Model;

#[test]
fn the_surfaces_are_listed_and_an_unknown_one_is_told_them() {
    let home = Home::new();
    let (listed, said) = (
        home.run("presets --surfaces"),
        home.try_run("render --set surface=lava -o a.wav").unwrap_err(),
    );
    for name in
        "wood concrete tile steel glass carpet dirt gravel sand grass snow puddle".split(' ')
    {
        assert!(listed.lines().any(|line| line == name) && said.contains(name), "{name}: {said}");
    }
    assert!(
        said.contains("lava") && said.trim().lines().count() == 1 && !home.path("a.wav").exists()
    );
}

#[test]
fn a_surface_leaves_the_table_alone_and_can_be_taken_away() {
    let home = Home::new();
    assert_eq!(home.run("table --set surface=carpet"), home.run("table"));
    let [plain, on_one, off_it] =
        ["", "--set surface=STEEL", "--set surface=steel --set surface=none"]
            .map(|words| home.render(&format!("--length 0.3 {words}")).samples);
    assert!(plain == off_it && plain != on_one);
}

#[test]
fn a_surface_is_made_from_a_material_shared_and_kept_inside_a_sound() {
    let (home, other) = (Home::new(), Home::new());
    let made = "--set surface=oak --set surface.cover=0.4 --set surface.size=80cm --set surface.thickness=0.01";
    let path = home.run(&format!("save {made} --surface --name Dusty~oak"));
    assert!(home.run("presets --surfaces").contains("Dusty oak"));
    let heard = home.render(&format!("--length 0.3 {made}")).samples;
    assert!(heard == home.render("--length 0.3 --set surface=dusty~oak").samples);
    other.write("theirs.toml", std::fs::read(path.trim()).unwrap());
    other.run("save --set surface=theirs.toml -o sound.toml");
    assert!(other.try_run("save --set surface=theirs.toml -o theirs.toml --force").is_err());
    std::fs::remove_file(other.path("theirs.toml")).unwrap();
    assert!(heard == other.render("--length 0.3 --preset sound.toml").samples);
    assert!(heard == other.render("--length 0.3 --preset sound.toml --set surface.give=0").samples);
}

#[test]
fn a_material_keeps_the_surface_and_a_kit_gives_it_to_every_sound() {
    let home = Home::new();
    home.run("save --preset Marble~on~oak~table --preset gravel --preset Brass -o a.toml");
    home.run("save --preset Kitchen --set surface=Bottle -o kit.toml");
    let [sound, kit] =
        ["a.toml", "kit.toml"].map(|name| String::from_utf8(home.bytes(name)).unwrap());
    assert!(sound.contains("[surface]\nname = \"gravel\"") && sound.contains("mode = \"roll\""));
    assert_eq!(kit.matches("[sound.surface.mesh]").count(), kit.matches("[[sound]]").count());
    assert_eq!(kit.parse::<knockabout::Preset>().unwrap().to_string(), kit);
}

#[test]
fn a_mistake_about_a_surface_names_its_cause() {
    let home = Home::new();
    home.write("bad.toml", "format = 3\n[surface]\nspeed = 2");
    for (words, cause) in [
        ("--set give=0.5", "surface.give"),
        ("--set surface.give=0.5", "has no surface"),
        ("--set surface=wood --set surface.speed=1", "takes only"),
        ("--set surface=wood --set surface.give=2", "0 to 1"),
        ("--set surface=missing.toml", "missing.toml"),
        ("--set surface=Wood~grains", "pool"),
        ("--preset bad.toml", "line 3"),
        ("--surface", "has no surface"),
    ] {
        let said = home.try_run(&format!("save {words} -o a.toml")).unwrap_err();
        assert!(said.contains(cause), "{words}: {said}");
    }
}

fn partials(home: &Home, words: &str) -> Vec<f32> {
    let table = home.run(&format!("table {words} --set asymmetry=0"));
    table.lines().skip(1).map(|line| line.split(',').next().unwrap().parse().unwrap()).collect()
}

/// Those of its walls and those of its air, which is the same in any material.
fn walls_and_air(home: &Home, words: &str) -> (Vec<f32>, Vec<f32>) {
    let [steel, wood] =
        ["steel", "wood"].map(|own| partials(home, &format!("{words} --set material={own}")));
    steel.into_iter().partition(|hz| wood.iter().all(|other| (other / hz - 1.0).abs() > 2e-6))
}

#[track_caller]
fn assert_rings_as(shape: &str, model: Model, import: &str) {
    let home = Home::new();
    home.write("model.obj", model.to_string());
    home.run(&format!("import model.obj -o body.toml {import}"));
    let solved = partials(&home, "--preset body.toml --set material=steel");
    let (own, _) = walls_and_air(&home, &format!("--set size=1 --set shape={shape}"));
    let misses =
        Vec::from_iter(own.iter().zip(solved).take(10).map(|(own, solved)| own / solved - 1.0));
    assert!(misses.len() == 10 && misses.iter().all(|miss| miss.abs() < 0.1), "{misses:.3?}");
}

fn hollow(outside: Model, mut inside: Model) -> Model {
    inside.faces.iter_mut().for_each(|face| face.reverse());
    outside.with(inside)
}

#[test]
fn a_box_rings_as_its_model_does() {
    let walls = [0.03, -0.03].map(|wall| Model::block([1.0, 0.5, 0.4].map(|side| side + wall)));
    let [outside, inside] = walls;
    assert_rings_as("box --set aspect=2 --set thickness=0.03", hollow(outside, inside), "");
}

#[test]
fn an_open_box_rings_as_its_model_does() {
    let mut model = Model::block([1.0, 1.0 / 1.45, 0.8 / 1.45]);
    model.faces.pop();
    assert_rings_as("open-box", model, "--wall 18mm");
}

#[test]
fn a_can_rings_as_its_model_does() {
    let [outside, inside] =
        [0.005, -0.005].map(|out| Model::lathe(&[[0.25 + out, -out], [0.25 + out, 1.0 + out]], 64));
    assert_rings_as("can --set aspect=2 --set thickness=0.01", hollow(outside, inside), "");
}

#[test]
fn a_bottle_rings_as_its_model_does() {
    let side = |out: f64| {
        [
            [0.125 + out, -out],
            [0.125 + out, 0.6 + 0.26 * out],
            [0.04 + out, 0.75 + 0.26 * out],
            [0.04 + out, 1.0],
        ]
    };
    let outline = Vec::from_iter(side(0.0055).into_iter().chain(side(-0.0055).into_iter().rev()));
    assert_rings_as("bottle", Model::lathe(&outline, 64), "");
}

/// Of a round mouth of this `radius` and this whole `length`, on a `volume`.
fn helmholtz(radius: f32, length: f32, volume: f32) -> f32 {
    343.0 / TAU * (PI * radius * radius / (length * volume)).sqrt()
}

#[test]
fn the_air_inside_sounds_at_helmholtzs_pitch_in_any_material() {
    let open = (0.395f32 * 0.271 / PI).sqrt();
    for (shape, hz) in [
        // A wine bottle of 0.78 l, whose neck is 75 mm long and 21 mm across.
        ("bottle size=0.3", helmholtz(0.0103, 0.075 + 1.46 * 0.0103, 0.00078)),
        // A drinks can of 0.42 l, with an opening of 22 mm.
        ("can size=0.12", helmholtz(0.011, 1.7 * 0.011, 0.00042)),
        ("open-box size=0.4", helmholtz(open, 0.217 / 3.0 + 0.61 * open, 0.395 * 0.271 * 0.217)),
    ] {
        let words = format!("--set shape={}", shape.replace(' ', " --set "));
        assert_near(walls_and_air(&Home::new(), &words).1[0], hz, 0.05);
        for material in ["glass", "bronze"].into_iter().filter(|_| !shape.starts_with("open")) {
            let heard = render(&format!("shape={shape} material={material} hardness=0.3"), 0.3);
            assert_near(heard.pitch(0.7 * hz, 1.4 * hz), hz, 0.05);
        }
    }
    assert_near(
        walls_and_air(&Home::new(), "--set shape=box --set size=1").1[0],
        343.0 / 2.0 / 0.982,
        0.005,
    );
}
