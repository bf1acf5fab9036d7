//! How each shape is drawn: where a point of the body falls on the screen, and the way back.

use egui::{Pos2, Rect, Vec2, vec2};
use engine::body::{Geometry, Shape};
use std::f32::consts::{FRAC_PI_2, PI, TAU};

/// A body's face, laid in a rectangle.
#[derive(Clone, Copy)]
pub struct Outline {
    pub geometry: Geometry,
    rect: Rect,
}

/// The face is drawn as a grid of this many cells a side.
pub const CELLS: usize = 36;

/// A bowl or tube is drawn this far round, in turns, so that the path of Position faces the viewer.
const TURNED: f32 = 0.12;

impl Outline {
    pub fn new(geometry: Geometry, room: Rect) -> Self {
        let aspect = match geometry.shape {
            Shape::String => 60.0,
            Shape::Bowl => 1.7,
            Shape::Drum
            | Shape::Disc
            | Shape::ClampedDisc
            | Shape::LMembrane
            | Shape::Cavity
            | Shape::Ball => 1.0,
            Shape::Can | Shape::Bottle => 1.0 / geometry.aspect.min(24.0),
            Shape::Box | Shape::OpenBox => (1.0 / geometry.sides()[2] as f32).min(24.0),
            _ => geometry.aspect.min(24.0),
        };
        // A box leaves room for its top and its end.
        let room = if is_a_box(geometry.shape) { room.scale_from_center(0.75) } else { room };
        let width = room.width().min(room.height() * aspect);
        Self { geometry, rect: Rect::from_center_size(room.center(), vec2(width, width / aspect)) }
    }

    /// With its foot at this `height`.
    pub fn resting_on(self, height: f32) -> Self {
        let foot = self.rect.bottom() + self.depth().y;
        Self { rect: self.rect.translate(vec2(0.0, height - foot)), ..self }
    }

    /// The point of the body at a corner of the grid, with `u` and `v` from 0 to 1.
    pub fn point(shape: Shape, u: f32, v: f32) -> [f64; 2] {
        let point = match shape {
            Shape::Drum | Shape::Disc | Shape::ClampedDisc => {
                [0.5 + 0.5 * u * (TAU * v).cos(), 0.5 + 0.5 * u * (TAU * v).sin()]
            }
            // The side that faces the viewer.
            Shape::Bowl | Shape::Tube | Shape::Can | Shape::Bottle => [u, 0.5 * v - TURNED],
            Shape::Cavity | Shape::Ball => [u, 0.5 * v],
            _ => [u, v],
        };
        point.map(f64::from)
    }

    /// Whether the cell with its middle here is part of the body.
    pub fn holds(&self, u: f32, v: f32) -> bool {
        self.geometry.shape != Shape::LMembrane || u < 0.5 || v < 0.5
    }

    pub fn place(&self, point: [f64; 2]) -> Pos2 {
        let [x, y] = point.map(|part| part as f32);
        let y = if matches!(
            self.geometry.shape,
            Shape::Bowl | Shape::Tube | Shape::Can | Shape::Bottle
        ) {
            y + TURNED
        } else {
            y
        };
        let unit = match self.geometry.shape {
            Shape::Bowl => {
                let girth = (FRAC_PI_2 * x).sin();
                vec2(
                    0.5 - 0.5 * girth * (TAU * y).cos(),
                    0.15 + 0.85 * (FRAC_PI_2 * x).cos() + 0.15 * girth * (TAU * y).sin(),
                )
            }
            Shape::Tube => vec2(x, 0.5 - 0.5 * (TAU * y).cos()),
            Shape::Can | Shape::Bottle => {
                let girth = self.girth(x);
                let bulge = 0.06 * girth / self.geometry.aspect * ((TAU * y).sin() - 1.0);
                vec2(0.5 - 0.5 * girth * (TAU * y).cos(), 1.0 - x + bulge)
            }
            Shape::Cavity | Shape::Ball => {
                let round =
                    vec2(0.5 - 0.5 * (PI * x).sin() * (TAU * y).cos(), 0.5 - 0.5 * (PI * x).cos());
                round + self.geometry.squareness * (vec2(2.0 * y.min(1.0 - y), x) - round)
            }
            _ => vec2(x, 1.0 - y),
        };
        self.rect.lerp_inside(unit)
    }

    /// A can's or a bottle's radius at a `height`, against its widest.
    fn girth(&self, height: f32) -> f32 {
        let (profile, height) = (self.geometry.profile(), f64::from(height).clamp(0.0, 1.0));
        let side = profile.windows(2).find(|ends| ends[0][1] < ends[1][1] && height <= ends[1][1]);
        let Some(&[[from, low], [to, high]]) = side else { return 1.0 };
        ((from + (to - from) * (height - low) / (high - low)) / profile[1][0]) as f32
    }

    /// A box's top and its end.
    pub fn other_walls(&self) -> Option<[Vec<Pos2>; 2]> {
        let (rect, back) = (self.rect, vec2(0.2, -0.16) * self.rect.height());
        let wall = |from: Pos2, to: Pos2| vec![from, from + back, to + back, to];
        is_a_box(self.geometry.shape).then(|| {
            [wall(rect.left_top(), rect.right_top()), wall(rect.right_top(), rect.right_bottom())]
        })
    }

    /// How much light falls at a corner of the grid, from 0 to 1.
    pub fn light(&self, u: f32, v: f32) -> f32 {
        let place =
            (self.place(Self::point(self.geometry.shape, u, v)) - self.rect.min) / self.rect.size();
        match self.geometry.shape {
            Shape::Tube => 1.0 - 1.5 * (place.y - 0.3).abs(),
            Shape::Can | Shape::Bottle => 1.0 - 1.1 * (v - 0.35).abs(),
            Shape::Bowl | Shape::Cavity | Shape::Ball => {
                1.0 - 1.2 * (place - vec2(0.35, 0.35)).length()
            }
            _ => 0.9 - 0.3 * (place.x + place.y),
        }
    }

    /// What lies behind the face: a wall's thickness, or a bowl's inside.
    pub fn depth(&self) -> Vec2 {
        match self.geometry.shape {
            Shape::Bowl | Shape::Tube | Shape::Cavity | Shape::String | Shape::Ball => Vec2::ZERO,
            shape if shape.is_hollow() => Vec2::ZERO,
            _ => vec2(0.35, 0.6) * (self.geometry.thickness * self.rect.width()).clamp(3.0, 22.0),
        }
    }

    /// The curved edge of a round face. A mesh's own edges are not smoothed.
    pub fn edge(&self) -> Vec<Pos2> {
        let along = (0..=CELLS).map(|step| step as f32 / CELLS as f32);
        let corners: Vec<_> = match self.geometry.shape {
            Shape::Disc => along.map(|v| (1.0, v)).collect(),
            Shape::Bowl | Shape::Cavity | Shape::Ball | Shape::Can | Shape::Bottle => {
                let down = along.clone().rev().map(|u| (u, 0.0));
                down.chain(along.clone().map(|v| (0.0, v))).chain(along.map(|u| (u, 1.0))).collect()
            }
            _ => Vec::new(),
        };
        corners
            .into_iter()
            .map(|(u, v)| self.place(Self::point(self.geometry.shape, u, v)))
            .collect()
    }

    /// The mouth of a bowl, a can or a bottle.
    pub fn mouth(&self) -> Option<Vec<Pos2>> {
        let rim = (0..64).map(|step| self.place([1.0, f64::from(step) / 64.0]));
        matches!(self.geometry.shape, Shape::Bowl | Shape::Can | Shape::Bottle)
            .then(|| rim.collect())
    }

    /// The edges that are held fast.
    pub fn clamps(&self) -> Vec<Pos2> {
        let rect = self.rect;
        match self.geometry.shape {
            Shape::Cantilever => {
                vec![rect.right_top() - vec2(0.0, 12.0), rect.right_bottom() + vec2(0.0, 16.0)]
            }
            Shape::Membrane | Shape::Panel => vec![
                rect.left_top(),
                rect.right_top(),
                rect.right_bottom(),
                rect.left_bottom(),
                rect.left_top(),
            ],
            Shape::Drum | Shape::ClampedDisc => (0..=64)
                .map(|step| {
                    rect.center() + 0.5 * rect.width() * Vec2::angled(TAU * step as f32 / 64.0)
                })
                .collect(),
            Shape::LMembrane => {
                [[0.0, 0.0], [1.0, 0.0], [1.0, 0.5], [0.5, 0.5], [0.5, 1.0], [0.0, 1.0], [0.0, 0.0]]
                    .map(|point| self.place(point))
                    .into()
            }
            _ => Vec::new(),
        }
    }

    /// Where a Position is drawn.
    pub fn of_position(&self, position: f32) -> Pos2 {
        self.place(self.geometry.shape.path(position.into()))
    }

    /// The Position that sounds most like a place on the screen. On a round body, that is the one as
    /// far from the centre or the rim.
    pub fn position_at(&self, place: Pos2) -> f32 {
        let miss = |position: f32| {
            let there = self.of_position(position);
            match self.geometry.shape {
                Shape::Drum | Shape::Disc | Shape::ClampedDisc => {
                    let centre = self.rect.center();
                    (there.distance(centre) - place.distance(centre)).abs()
                        + 0.02 * there.distance(place)
                }
                Shape::Bowl => (0..=12)
                    .map(|step| {
                        self.place(Self::point(Shape::Bowl, 1.0 - position, step as f32 / 12.0))
                            .distance(place)
                    })
                    .fold(f32::MAX, f32::min),
                Shape::Tube => (there.x - place.x).abs(),
                Shape::Can | Shape::Bottle => (there.y - place.y).abs(),
                _ => there.distance(place),
            }
        };
        (0..=200)
            .map(|step| step as f32 / 200.0)
            .min_by(|a, b| miss(*a).total_cmp(&miss(*b)))
            .unwrap_or(0.0)
    }

    pub fn width(&self) -> f32 {
        self.rect.width()
    }
}

fn is_a_box(shape: Shape) -> bool {
    matches!(shape, Shape::Box | Shape::OpenBox)
}
