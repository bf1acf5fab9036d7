use super::{Form, Triangles, triangles::Point};
use xtask::models::Model;

fn volume(model: &Model, wall: Option<f64>) -> f64 {
    let fan = |face: &Vec<usize>| {
        Vec::from_iter(
            face.windows(2)
                .skip(1)
                .map(|pair| [face[0], pair[0], pair[1]].map(|corner| corner as u32)),
        )
    };
    let model = model.clone().askew();
    let surface = Triangles {
        points: model.points.into_iter().map(Point::from).collect(),
        faces: model.faces.iter().flat_map(fan).collect(),
    };
    let form = Form::of(surface, &|length| wall.map(|wall| wall / length), &|_| Ok(())).unwrap();
    form.fill().unwrap().0.volume() * form.frame.extent.x.powi(3)
}

fn inside_out(mut model: Model) -> Model {
    model.faces.iter_mut().for_each(|face| face[1..].reverse());
    model
}

#[track_caller]
fn assert_holds(model: &Model, wall: Option<f64>, expected: f64) {
    let found = volume(model, wall);
    assert!((found / expected - 1.0).abs() < 0.005, "{found} against {expected}");
}

#[test]
fn a_block_holds_the_same_however_its_faces_are_spoilt() {
    let spoilings: [fn(&mut Model); 5] = [
        |model| model.faces[2].reverse(),
        |model| *model = inside_out(model.clone()),
        |model| drop(model.faces.remove(0)),
        |model| *model = model.clone().with(inside_out(model.clone())),
        |model| {
            model.points =
                model.faces.concat().iter().map(|&corner| model.points[corner]).collect();
            model.faces = (0..6).map(|face| (4 * face..4 * face + 4).collect()).collect();
        },
    ];
    for spoil in spoilings {
        let mut block = Model::block([3.0, 2.0, 1.0]);
        spoil(&mut block);
        assert_holds(&block, None, 6.0);
    }
}

#[test]
fn parts_that_overlap_are_one_and_a_part_within_that_faces_inwards_is_a_hollow() {
    let (large, small) = (Model::block([3.0, 2.0, 1.0]), Model::block([1.0, 1.0, 0.5]));
    let jutting = small.clone().moved([1.5, 0.0, 0.0]);
    assert_holds(&large.clone().with(jutting.clone()), None, 6.25);
    assert_holds(&large.clone().with(inside_out(jutting)), None, 6.25);
    assert_holds(&large.clone().with(small.clone()), None, 6.0);
    assert_holds(&large.with(inside_out(small)), None, 5.5);
}

#[test]
fn a_wall_lies_inside_a_closed_surface_and_to_both_sides_of_an_open_one() {
    let mut block = Model::block([3.0, 2.0, 1.0]);
    assert_holds(&block, Some(0.1), 6.0 - 2.8 * 1.8 * 0.8);
    assert_holds(&block, Some(0.7), 6.0);
    assert_holds(&block, Some(1.2), 6.0);
    block.faces.drain(..5);
    assert_holds(&block, Some(0.1), 0.6);
}
