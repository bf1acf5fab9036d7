//! The factory's bodies that come from 3D models. Lengths are in millimetres here.

use anyhow::{Result, ensure};
use std::{f64::consts::TAU, fs, path::Path, process::Command};
use xtask::models::Model;

const STEPS: usize = 64;

/// Imports each with the `command`, into the `folder` of materials.
pub fn run(command: &Path, folder: &Path) -> Result<()> {
    // Each has its tags, and the factory material that it is made of.
    for (name, model, tags, material) in [
        ("Mug", mug(), "ceramic cup kitchen", "porcelain"),
        ("Bottle", bottle(), "glass wine bar", "bottle-glass"),
        ("Church bell", bell(), "metal bronze tower", "bell-bronze"),
        ("Wrench", wrench(), "metal spanner tool", "steel-pipe"),
        ("Sword", sword(), "metal blade weapon", "steel-pipe"),
        ("Skillet", pan(), "metal pan kitchen", "cast-iron"),
    ] {
        let path = folder.join(name.to_lowercase().replace(' ', "-")).with_extension("toml");
        let source = std::env::temp_dir().join(format!("knockabout-{}.obj", std::process::id()));
        fs::write(&source, model.mapped(|point| point.map(|part| 1e-3 * part)).to_string())?;
        let tags = ["model"].into_iter().chain(tags.split(' ')).flat_map(|tag| ["--tag", tag]);
        let mut import = Command::new(command);
        import.arg("import").arg(&source).args([
            "--name",
            name,
            "--author",
            "Knockabout",
            "--force",
        ]);
        ensure!(
            import.args(tags).arg("-o").arg(&path).status()?.success(),
            "{name} was not imported"
        );
        fs::remove_file(source)?;
        let material = fs::read_to_string(folder.join(material).with_extension("toml"))?;
        fs::write(&path, made_of(&fs::read_to_string(&path)?, &material))?;
    }
    Ok(())
}

/// The text of a `body`, with the constants of a `material` and the notes on them.
fn made_of(body: &str, material: &str) -> String {
    let line = |text: &str, key: &str| {
        text.lines().find(|line| line.starts_with(key)).unwrap_or_default().to_owned()
    };
    let notes_and_stop = format!("{}\n\n{}", line(material, "notes"), line(material, "material"));
    let substance = &material[material.find("[substance]").unwrap_or(material.len())..];
    body.replacen(&format!("\n{}", line(body, "material")), &notes_and_stop, 1).replacen(
        "[mesh]",
        &format!("{substance}\n[mesh]"),
        1,
    )
}

/// An ellipse with these half axes, at each of `count` steps.
fn ellipse([a, b]: [f64; 2], count: usize) -> impl Iterator<Item = [f64; 2]> {
    (0..count)
        .map(move |step| TAU * step as f64 / count as f64)
        .map(move |angle| [a * angle.cos(), b * angle.sin()])
}

/// A thing along the first axis, from the place, half breadth and half depth of each section.
fn shaft(sections: &[[f64; 3]], corners: usize) -> Model {
    Model::loft(
        sections
            .iter()
            .map(|&[x, a, b]| ellipse([a, b], corners).map(|[y, z]| [x, y, z]).collect()),
    )
}

#[rustfmt::skip]
fn mug() -> Model {
    let cup = [[36., 0.], [41., 5.], [41., 95.], [36.5, 95.], [36.5, 10.], [32., 6.]];
    let handle = (0..=20).map(|step| {
        let (sin, cos) = (0.5 * TAU * (f64::from(step) / 20.0 - 0.5)).sin_cos();
        ellipse([7.0, 4.5], 12).map(|[z, out]| [38.0 + (30.0 + out) * cos, 50.0 + (28.0 + out) * sin, z]).collect()
    });
    Model::lathe(&cup, STEPS).with(Model::loft(handle))
}

#[rustfmt::skip]
fn bottle() -> Model {
    Model::lathe(&[
        [12., 14.], [31., 0.], [37.5, 5.], [37.5, 185.], [34., 203.], [25., 217.], [15.5, 232.], [14., 300.],
        [9.5, 300.], [11.5, 231.], [22.5, 215.], [31., 201.], [34.5, 185.], [34.5, 8.], [31., 6.], [13., 20.],
    ], STEPS)
}

/// It is thickest at its sound bow, just above the lip.
#[rustfmt::skip]
fn bell() -> Model {
    Model::lathe(&[
        [20., 465.], [110., 455.], [145., 420.], [152., 300.], [172., 190.], [208., 95.], [245., 30.], [300., 0.],
        [278., 45.], [232., 105.], [190., 195.], [168., 300.], [162., 430.], [120., 478.], [20., 490.],
    ], STEPS)
}

#[rustfmt::skip]
fn wrench() -> Model {
    let head = [
        [70., -8.], [84., -20.], [100., -21.], [116., -13.], [116., -9.5], [96., -9.5], [92., 0.], [96., 9.5],
        [116., 9.5], [116., 13.], [100., 21.], [84., 20.], [70., 8.],
    ];
    let head = Model::prism(&head, 8.0);
    let smaller = head.clone().mapped(|[x, y, z]| [-0.88 * x - 8.0, -0.88 * y, 0.9 * z]);
    Model::block([160.0, 16.0, 5.0]).with(head).with(smaller)
}

fn sword() -> Model {
    let blade = shaft(&[[0., 24., 3.2], [400., 20., 2.6], [700., 14., 1.9], [790., 1., 0.6]], 4);
    let guard =
        shaft(&[[-90., 4., 4.], [0., 8., 7.], [90., 4., 4.]], 8).mapped(|[x, y, z]| [-y, x, z]);
    let grip = shaft(&[[-125., 6., 4.], [10., 9., 5.]], 10);
    blade
        .with(guard)
        .with(grip)
        .with(Model::ball(20.0, 16).mapped(|[x, y, z]| [x - 135.0, y, 0.6 * z]))
}

fn pan() -> Model {
    let dish = [[100., 0.], [112., 5.], [130., 48.], [126.5, 48.], [109., 8.], [99., 4.5]];
    let handle = shaft(&[[124., 4., 20.], [150., 4.5, 12.], [240., 4.5, 15.], [255., 3., 8.]], 12);
    Model::lathe(&dish, STEPS)
        .with(handle.mapped(|[x, y, z]| [x, y + 41.0 + 0.12 * (x - 124.0), z]))
}
