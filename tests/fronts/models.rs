//! `import` of 3D models, against the published partials of free solids.

use crate::home::Home;
use std::f32::consts::{PI, SQRT_2, TAU};
use xtask::models::Model;

/// Imports it off the axes as `body.toml`, made of this material, and gives its partials.
fn partials(home: &Home, model: Model, words: &str, [gigapascals, density]: [f32; 2]) -> Vec<f32> {
    home.write("model.obj", model.askew().to_string());
    home.run(&format!("import model.obj -o body.toml {words}"));
    let text = String::from_utf8(home.bytes("body.toml")).unwrap();
    assert!(text.len() < 300_000);
    home.write(
        "body.toml",
        format!("{text}[substance]\nyoungs_modulus_gpa = {gigapascals}\ndensity_kg_m3 = {density}"),
    );
    let table = home.run("table --preset body.toml --set asymmetry=0");
    table.lines().skip(1).map(|line| line.split(',').next().unwrap().parse().unwrap()).collect()
}

const STEEL: [f32; 2] = [200.0, 8000.0];

fn shear_speed() -> f32 {
    (200e9f32 / 2.6 / 8000.0).sqrt()
}

/// Each is in `unit`s of frequency, with how many share it.
#[track_caller]
fn assert_published(found: &[f32], unit: f32, published: &[(f32, usize)]) {
    let published: Vec<_> =
        published.iter().flat_map(|&(value, count)| vec![unit * value; count]).collect();
    let misses: Vec<_> =
        published.iter().zip(found).map(|(published, found)| found / published - 1.0).collect();
    assert!(
        misses.len() == published.len() && misses.iter().all(|miss| miss.abs() < 0.02),
        "{misses:.4?}"
    );
}

#[test]
fn a_sphere_has_lambs_partials() {
    let found = partials(&Home::new(), Model::ball(0.2, 64), "", STEEL);
    let published = [(2.5011, 5), (2.6462, 5), (3.53, 3), (3.8647, 7), (3.9374, 7)];
    assert_published(&found, shear_speed() / 0.2 / TAU, &published);
}

#[test]
fn a_cube_has_its_published_partials() {
    let found = partials(&Home::new(), Model::block([0.3; 3]), "", STEEL);
    let published = [(0.9091, 2), (1.2242, 3), (1.245, 3), (SQRT_2, 3)];
    assert_published(&found, PI * shear_speed() / 0.3 / TAU, &published);
}

#[test]
fn a_cylinder_has_its_published_partials() {
    let cylinder = Model::lathe(&[[0.1524, 0.0], [0.1524, 0.6096]], 96);
    let found = partials(&Home::new(), cylinder, "", [70.0, 2700.0]);
    assert_published(
        &found,
        1.0,
        &[(2546.8, 2), (2560.7, 1), (4100.0, 1), (4693.6, 2), (5121.6, 1)],
    );
}

#[test]
fn a_thin_plate_has_the_partials_of_nafems_fv12() {
    let found = partials(&Home::new(), Model::block([10.0, 10.0, 0.05]), "", STEEL);
    assert_published(
        &found,
        1.0,
        &[(1.622, 1), (2.36, 1), (2.922, 1), (4.19, 2), (7.356, 2), (7.668, 1)],
    );
}

#[test]
fn an_open_tube_with_a_wall_rings_as_rayleighs_ring() {
    let mut tube = Model::lathe(&[[0.1, 0.0], [0.1, 0.15]], 128);
    tube.faces.truncate(128);
    let found = partials(&Home::new(), tube, "--wall 2mm", STEEL);
    let unit = 0.002 / 0.1f32.powi(2) * (200e9f32 / 8000.0 / 12.0 / 0.91).sqrt() / TAU;
    assert_published(&found, unit, &[(6.0 / 5f32.sqrt(), 2)]);
}

#[test]
fn a_rod_is_silent_at_a_node_and_faint_in_its_lowest_partial() {
    let home = Home::new();
    let found = partials(&home, Model::block([0.5, 0.012, 0.004]), "", STEEL);
    // Its first bends, across its depth. The third partial bends across its breadth.
    let lowest = 22.373 * 0.004 / 0.25 * (200e9f32 / 8000.0 / 12.0).sqrt() / TAU;
    assert_published(&found, lowest, &[(1.0, 1), (2.757, 1), (3.0, 1), (5.404, 1)]);
    let struck = |position: f32| {
        let exact = "--set asymmetry=0 --set variation=0 --set room=0 --set mass=0.001";
        home.render(&format!("--preset body.toml {exact} --set position={position} --length 1"))
    };
    let [end, middle, node] = [0.0, 0.5, 0.224].map(struck);
    assert!(middle.tone(found[1]) < 0.03 * end.tone(found[1]));
    assert!(node.tone(found[0]) < 0.03 * end.tone(found[0]));
    let attack = end.part(0.0, 0.15);
    assert!(attack.band(40.0, 150.0) < attack.band(3e3, 8e3) - 30.0);
}

#[test]
fn what_is_no_body_gets_its_cause_and_the_way_out() {
    let home = Home::new();
    let sheet = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n";
    let draco = r#"{"asset": {}, "extensionsRequired": ["KHR_draco_mesh_compression"]}"#;
    for (name, text, words, expected) in [
        ("cloud.obj", sheet, "", ["no faces", "export"]),
        ("sheet.obj", &format!("{sheet}f 1 2 3 4"), "", ["no thickness", "--wall"]),
        ("sheet.obj", &format!("{sheet}f 1 2 3 4"), "--wall 2", ["half", "2mm"]),
        ("sheet.obj", &format!("{sheet}f 1 2 5"), "", ["line 5", "vertex 5"]),
        ("packed.gltf", draco, "", ["draco", "without compression"]),
        ("sword.fbx", "Kaydara", "", ["not read", "GLB"]),
        ("scan.ply", "ply\nelement face 3000001\nend_header\n", "", ["3 million", "decimate"]),
        ("table.csv", "frequency_hz\n440", "--wall 1mm", ["no 3D model", "--wall"]),
    ] {
        home.write(name, text);
        home.refuses(&format!("import {name} -o out.toml {words}"), &expected);
    }
}

#[test]
fn a_model_is_made_of_what_the_sound_was() {
    let home = Home::new();
    let steel = partials(&home, Model::block([0.5, 0.012, 0.004]), "", STEEL)[0];
    let text = String::from_utf8(home.bytes("body.toml")).unwrap();
    home.write("form.toml", text.split("[substance]").next().unwrap());
    let own = "[substance]\nyoungs_modulus_gpa = 50\ndensity_kg_m3 = 8000";
    for (sound, expected) in [("", steel * (8000f32 / 7850.0).sqrt()), (own, steel / 2.0)] {
        home.write("sound.toml", format!("format = 1\nmaterial = 'steel'\nasymmetry = 0\n{sound}"));
        home.run("save --preset sound.toml --preset form.toml -o both.toml --force");
        let table = home.run("table --preset both.toml");
        let lowest: f32 = table.lines().nth(1).unwrap().split(',').next().unwrap().parse().unwrap();
        assert!((lowest / expected - 1.0).abs() < 1e-3, "{lowest} is not {expected}");
    }
}

/// An arc of a ring with a `gap` in it, as an outline.
fn split_ring([outer, inner]: [f64; 2], gap: f64) -> Vec<[f64; 2]> {
    let arc = |radius: f64| {
        let first = (0.5 * gap / radius).asin();
        let angles = (0..=60)
            .map(move |step| first + (f64::from(TAU) - 2.0 * first) * f64::from(step) / 60.0);
        angles.map(move |angle| [radius * angle.cos(), radius * angle.sin()])
    };
    arc(outer).chain(arc(inner).rev()).collect()
}

#[test]
fn a_slit_stays_open_however_narrow_it_is() {
    let tube = |gap| Model::prism(&split_ring([0.06, 0.057], gap), 0.2);
    let [wide, narrow] = [0.03, 3e-4].map(|gap| partials(&Home::new(), tube(gap), "", STEEL)[0]);
    assert!((0.85..1.0).contains(&(narrow / wide)), "{narrow} against {wide}");
}

#[test]
fn a_forks_prongs_ring_as_cantilevers_across_a_hairline_gap() {
    // The prongs are parts of their own, which overlap a stout handle.
    let prong = |side: f64| Model::block([0.21, 0.004, 0.012]).moved([0.1, side * 0.0022, 0.0]);
    let fork = Model::block([0.04, 0.04, 0.04])
        .moved([-0.02, 0.0, 0.0])
        .with(prong(1.0))
        .with(prong(-1.0));
    let lowest = 3.516 * 0.004 / 0.205f32.powi(2) * (200e9f32 / 8000.0 / 12.0).sqrt() / TAU;
    let found = partials(&Home::new(), fork, "", STEEL)[0];
    assert!((found / lowest - 1.0).abs() < 0.1, "{found} is not {lowest}");
}

#[test]
fn specks_and_the_range_of_size_leave_a_models_pitch_true() {
    let bar = |length: f64| Model::block([length, 0.024 * length, 0.008 * length]);
    let lowest = |length: f32| 22.373 * 0.008 / length * (200e9f32 / 8000.0 / 12.0).sqrt() / TAU;
    let speck = |at| Model::block([0.004; 3]).moved(at);
    let scan = bar(1.0).with(speck([0.6, 0.0, 0.0])).with(speck([30.0, 9.0, 5.0]));
    assert_published(&partials(&Home::new(), scan, "--size 0.5", STEEL), lowest(0.5), &[(1.0, 1)]);

    let home = Home::new();
    home.write("girder.obj", format!("# File units = meters\n{}", bar(24.0)));
    assert!(home.run("import girder.obj -o girder.toml").contains("24 ×"));
    let table = home.run("table --preset girder.toml --set material=steel --set asymmetry=0");
    let found = table.lines().nth(1).unwrap().split(',').next().unwrap().parse().unwrap();
    assert_published(&[found], lowest(24.0), &[(1.0, 1)]);
}
