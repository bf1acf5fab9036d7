use super::{eigenmode::POISSON, *};
use std::f64::consts::PI;

fn frequencies(geometry: Geometry) -> Vec<f64> {
    solve(geometry).iter().map(|mode| mode.hz).collect()
}

/// Twins count once.
fn distinct(geometry: Geometry) -> Vec<f64> {
    let mut all = frequencies(geometry);
    all.dedup_by(|a, b| *a / *b < 1.000_001);
    all
}

#[track_caller]
fn assert_in_proportion(found: &[f64], expected: &[f64]) {
    assert!(found.len() >= expected.len());
    for (index, (f, e)) in found.iter().zip(expected).enumerate() {
        let error = (f / found[0]) / (e / expected[0]) - 1.0;
        assert!(
            error.abs() < 0.005,
            "partial {index} is off by {error}: {:?}",
            &found[..expected.len()]
        );
    }
}

fn lowest_twelve(formula: impl Fn(f64, f64) -> f64) -> Vec<f64> {
    let mut all: Vec<_> = (0..400).map(|i| formula(f64::from(i % 20), f64::from(i / 20))).collect();
    all.sort_by(f64::total_cmp);
    all[..12].to_vec()
}

#[test]
fn a_string_is_harmonic() {
    assert_in_proportion(
        &frequencies(Shape::String.usual()),
        &(1..=12).map(f64::from).collect::<Vec<_>>(),
    );
}

#[test]
fn beams_follow_euler_and_bernoulli() {
    let mut bar = vec![1.0, 2.757, 5.404, 8.933];
    bar.extend((5..=12).map(|n| ((f64::from(n) + 0.5) * PI / 4.730).powi(2)));
    assert_in_proportion(&frequencies(Shape::Bar.usual()), &bar);
    let mut cantilever = vec![1.0, 6.267, 17.55, 34.39];
    cantilever.extend((5..=12).map(|n| ((f64::from(n) - 0.5) * PI / 1.8751).powi(2)));
    assert_in_proportion(&frequencies(Shape::Cantilever.usual()), &cantilever);
}

#[test]
fn a_free_bar_has_its_first_node_at_22_percent() {
    let first = &solve(Shape::Bar.usual())[0];
    assert!((first.displacement)([0.2242, 0.5]).abs() < 0.001);
    assert!(((first.displacement)([1.0, 0.5]).abs() - 2.0).abs() < 0.001);
}

#[test]
fn a_rectangular_membrane_follows_its_sides() {
    let expected = lowest_twelve(|m, n| (m + 1.0).hypot(1.7 * (n + 1.0)));
    assert_in_proportion(
        &frequencies(Geometry { aspect: 1.7, ..Shape::Membrane.usual() }),
        &expected,
    );
}

#[test]
fn a_drum_follows_the_zeros_of_bessel_functions() {
    let zeros =
        [2.405, 3.832, 5.136, 5.520, 6.380, 7.016, 7.588, 8.417, 8.654, 8.771, 9.761, 9.936];
    assert_in_proportion(&distinct(Shape::Drum.usual()), &zeros);
}

#[test]
fn the_l_membrane_matches_published_eigenvalues() {
    let eigenvalues = [
        9.6397, 15.1973, 19.7392, 29.5215, 31.9126, 41.4745, 44.9485, 49.3480, 49.3480, 56.7096,
        65.3765, 71.0578,
    ];
    assert_in_proportion(&frequencies(Shape::LMembrane.usual()), &eigenvalues.map(f64::sqrt));
}

#[test]
fn a_free_square_plate_matches_published_values() {
    let expected = [
        13.468, 19.596, 24.270, 34.801, 34.801, 61.093, 61.093, 63.686, 69.265, 77.172, 105.46,
        105.46,
    ];
    assert_in_proportion(&frequencies(Geometry { aspect: 1.0, ..Shape::Plate.usual() }), &expected);
}

#[test]
fn a_long_narrow_plate_bends_like_a_bar() {
    let plate = Geometry { aspect: 12.0, ..Shape::Plate.usual() };
    let bar = Geometry { thickness: plate.thickness, ..Shape::Bar.usual() };
    assert!((frequencies(plate)[0] / frequencies(bar)[0] - 1.0).abs() < 0.005);
}

#[test]
fn discs_match_published_values() {
    let clamped = [
        10.216, 21.260, 34.877, 39.771, 51.030, 60.829, 69.666, 84.583, 89.104, 90.739, 111.02,
        114.21,
    ];
    assert_in_proportion(&distinct(Shape::ClampedDisc.usual()), &clamped);
    let free = [
        5.358, 9.003, 12.439, 20.475, 21.835, 33.495, 35.260, 38.443, 47.378, 53.008, 59.812,
        63.455,
    ];
    assert_in_proportion(&distinct(Shape::Disc.usual()), &free);
}

#[test]
fn a_bowl_begins_with_the_twins_of_a_ring() {
    let ring = |index: i32| f64::from(2 + index / 2);
    let expected: Vec<_> =
        (0..12).map(ring).map(|n| n * (n * n - 1.0) / (n * n + 1.0).sqrt()).collect();
    assert_in_proportion(&frequencies(Shape::Bowl.usual()), &expected);
}

#[test]
fn a_slender_tube_is_a_beam_and_a_short_one_a_ring() {
    let slender = distinct(Geometry { aspect: 200.0, thickness: 0.0005, ..Shape::Tube.usual() });
    assert_in_proportion(&slender, &[1.0, 2.757, 5.404, 8.933, 13.344, 18.638]);
    let gyration = f64::hypot(0.5 / 200.0, 0.5 * 0.0005) / 2f64.sqrt();
    assert!((slender[0] / (22.373 * gyration / (2.0 * PI)) - 1.0).abs() < 0.005);
    assert_in_proportion(
        &distinct(Geometry { aspect: 1.0, ..Shape::Tube.usual() }),
        &[1.0, 2.828, 5.423],
    );
}

#[test]
fn a_free_cube_has_the_exact_partial_of_lame() {
    // Two shear waves at 45° to the faces leave them free of stress: f = c_shear/(√2·side).
    let exact = (0.5 / (1.0 + POISSON)).sqrt() / 2f64.sqrt();
    let cube = frequencies(Geometry { aspect: 1.0, thickness: 1.0, ..Shape::Block.usual() });
    for multiple in [1.0, 2.0] {
        assert!(cube.iter().any(|hz| (hz / (multiple * exact) - 1.0).abs() < 1e-4));
    }
}

#[test]
fn a_thin_block_is_a_plate() {
    let block = Geometry { aspect: 1.0, thickness: 0.004, ..Shape::Block.usual() };
    let plate = frequencies(Geometry { shape: Shape::Plate, ..block });
    let block = frequencies(block);
    assert_in_proportion(&block, &plate[..12]);
    assert!((block[0] / plate[0] - 1.0).abs() < 0.005);
}

#[test]
fn a_cavity_goes_from_sphere_to_cube() {
    let sphere =
        [2.082, 3.342, 4.493, 4.514, 5.647, 5.940, 6.756, 7.290, 7.725, 7.851, 8.584, 8.935];
    assert_in_proportion(&distinct(Shape::Cavity.usual()), &sphere);
    let cube = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 9.0, 10.0, 11.0, 12.0, 13.0].map(f64::sqrt);
    assert_in_proportion(&distinct(Geometry { squareness: 1.0, ..Shape::Cavity.usual() }), &cube);
    let halfway = frequencies(Geometry { squareness: 0.5, ..Shape::Cavity.usual() })[0];
    assert!(0.5 < halfway && halfway < 2.082 / PI);
}

#[test]
fn flat_shapes_have_a_mean_square_of_one() {
    for (shape, area) in [
        (Shape::Bar, 1.0),
        (Shape::Cantilever, 1.0),
        (Shape::Plate, 1.0),
        (Shape::LMembrane, 0.75),
        (Shape::ClampedDisc, PI / 4.0),
    ] {
        for mode in &solve(shape.usual())[..8] {
            let grid = (0..1600).map(|i| [i % 40, i / 40].map(|k| (f64::from(k) + 0.5) / 40.0));
            let mean =
                grid.map(|point| (mode.displacement)(point).powi(2)).sum::<f64>() / 1600.0 / area;
            assert!((mean - 1.0).abs() < 0.03, "{shape:?}: {mean}");
        }
    }
}

#[test]
fn every_shape_has_partials_to_spare() {
    for (shape, name) in Shape::ALL.iter().map(|&shape| (shape, shape.name())) {
        let count = solve(shape.usual()).len();
        assert!(
            count >= if matches!(shape, Shape::Bar | Shape::Cantilever) { 100 } else { 200 },
            "{name}: {count}"
        );
    }
}

#[test]
fn a_ball_has_lambs_partials() {
    // Those that only twist it are left out.
    let unit = SHEAR.sqrt() / PI;
    for (found, published) in distinct(Shape::Ball.usual()).iter().zip([2.6462, 3.53, 3.9374]) {
        assert!((found / unit / published - 1.0).abs() < 0.001, "{}", found / unit);
    }
}

#[test]
fn a_hollow_shape_has_partials_in_any_proportions() {
    for shape in Shape::ALL.iter().filter(|shape| shape.is_hollow()) {
        for (aspect, thickness) in
            [(1.0, 0.0005), (1.0, 1.0), (50.0, 0.0005), (50.0, 1.0), (7.0, 0.01)]
        {
            let modes = solve(Geometry { aspect, thickness, ..shape.usual() });
            let walls = Vec::from_iter(modes.iter().filter(|mode| mode.air.is_none()));
            let is_sound =
                |mode: &&Eigenmode| mode.hz > 1e-5 && (mode.displacement)([0.3, 0.4]).abs() < 30.0;
            assert!(
                walls.len() > 15 && walls.iter().all(is_sound),
                "{shape:?} {aspect} {thickness}: {}",
                walls.len()
            );
        }
    }
}
