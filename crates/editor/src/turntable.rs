//! How a 3D model is drawn and turned, and which spot of it lies under the pointer.

use super::theme::{ACCENT, LIVE, RAISED, WINDOW};
use egui::{Color32, Pos2, Rect, Vec2, vec2};
use engine::body::mesh::{Mesh, Solid, Spot, Vector};
use nalgebra::{Matrix3, Rotation3};
use std::sync::Arc;

pub struct Turntable {
    mesh: Mesh,
    path: Vec<Spot>,
    /// From the model's axes to right, up and towards the viewer.
    turn: Matrix3<f32>,
    /// Of each vertex.
    normals: Vec<Vector>,
}

/// A model as it lies on the screen.
pub struct Projection<'a> {
    table: &'a Turntable,
    places: Vec<Pos2>,
    /// The faces that are turned to the viewer, the nearest last.
    facing: Vec<usize>,
    /// The points on the screen that its length would take.
    pub scale: f32,
}

impl Turntable {
    /// It keeps the turn of the `last`, if that had the same model.
    pub fn after(last: Option<Self>, mesh: &Mesh) -> Self {
        let solid = &mesh.solid;
        match last.filter(|last| Arc::ptr_eq(&last.mesh.solid, solid) || last.mesh.solid == *solid)
        {
            Some(last) if last.mesh.through == mesh.through => last,
            Some(last) => Self { mesh: mesh.clone(), path: mesh.path(), ..last },
            None => Self {
                mesh: mesh.clone(),
                path: mesh.path(),
                turn: first_turn(mesh),
                normals: normals(solid),
            },
        }
    }

    /// As the pointer drags it by so many points.
    pub fn turn(&mut self, by: Vec2) {
        const RADIANS_A_POINT: f32 = 0.012;
        self.turn = Rotation3::new(RADIANS_A_POINT * Vector::new(by.y, by.x, 0.0)) * self.turn;
    }

    pub fn project(&self, room: Rect) -> Projection<'_> {
        /// Seen end on, it is drawn no larger than if it took this share of its length.
        const LEAST_SHARE: f32 = 0.6;
        let solid = &self.mesh.solid;
        let turned: Vec<_> =
            (0..solid.vertices.len()).map(|index| self.turn * solid.vertex(index as u16)).collect();
        let flat: Vec<_> = turned.iter().map(|point| Pos2::new(point.x, -point.y)).collect();
        let bounds = Rect::from_points(&flat);
        let scale =
            (room.size() / bounds.size()).min_elem().min(room.size().max_elem() / LEAST_SHARE);
        let places = flat
            .into_iter()
            .map(|place| room.center() + scale * (place - bounds.center()))
            .collect();
        let mut facing: Vec<_> =
            (0..solid.faces.len()).filter(|&face| self.faces_viewer(face)).collect();
        let nearness = |face: usize| {
            solid.faces[face].iter().map(|&corner| turned[usize::from(corner)].z).sum::<f32>()
        };
        facing.sort_by(|&a, &b| nearness(a).total_cmp(&nearness(b)));
        Projection { table: self, places, facing, scale }
    }

    fn faces_viewer(&self, face: usize) -> bool {
        (self.turn * self.mesh.solid.area(face)).z > 0.0
    }
}

/// With its path towards the viewer, and a little from above. What is stout and upright stays so.
fn first_turn(Mesh { solid, through }: &Mesh) -> Matrix3<f32> {
    const TILT: Vector = Vector::new(0.4, -0.3, 0.0);
    const STOUT_AREA: f32 = 0.7;
    let (axis, normal) = (solid.axis, solid.normal(through.face));
    let Some(front) = (normal - normal.dot(&axis) * axis).try_normalize(0.1) else {
        return Matrix3::identity();
    };
    let area: f32 = (0..solid.faces.len()).map(|face| solid.area(face).norm()).sum();
    let stands = axis.iamax() == 1 && area > STOUT_AREA;
    let [right, up] = if stands { [axis.cross(&front), axis] } else { [axis, front.cross(&axis)] };
    Rotation3::new(TILT) * Matrix3::from_columns(&[right, up, front]).transpose()
}

fn normals(solid: &Solid) -> Vec<Vector> {
    let mut sums = vec![Vector::zeros(); solid.vertices.len()];
    for (face, corners) in solid.faces.iter().enumerate() {
        corners.iter().for_each(|&corner| sums[usize::from(corner)] += solid.area(face));
    }
    sums.into_iter().map(|sum| sum.try_normalize(0.0).unwrap_or_default()).collect()
}

/// The colour of a mode shape's displacement.
pub fn swing_colour(displacement: f32) -> Color32 {
    RAISED.lerp_to_gamma(
        if displacement > 0.0 { ACCENT } else { LIVE },
        (0.55 * displacement.abs()).min(1.0),
    )
}

impl Projection<'_> {
    /// In its material's `tint`, or in the colours of one `partial`'s mode shape.
    pub fn shaded(&self, tint: Color32, partial: Option<usize>) -> egui::Mesh {
        const LIGHT: Vector = Vector::new(-0.42, 0.57, 0.7);
        /// A face whose normal is further from its corner's than this cosine ends in a crease.
        const SMOOTH: f32 = 0.85;
        let (Turntable { mesh, turn, normals, .. }, mut drawn) =
            (self.table, egui::Mesh::default());
        let least = if partial.is_some() { 0.6 } else { 0.3 };
        for &face in &self.facing {
            let (flat, motion) =
                (mesh.solid.normal(face), partial.map(|partial| mesh.solid.motion(partial, face)));
            for (own, corner) in mesh.solid.faces[face].map(usize::from).into_iter().enumerate() {
                let normal = Some(normals[corner])
                    .filter(|normal| normal.dot(&flat) > SMOOTH)
                    .unwrap_or(flat);
                let light = least + (1.0 - least) * (turn * normal).dot(&LIGHT).clamp(0.0, 1.0);
                let colour = motion.map_or(tint, |motion| swing_colour(motion[own].dot(&normal)));
                drawn.indices.push(drawn.vertices.len() as u32);
                drawn.colored_vertex(self.places[corner], WINDOW.lerp_to_gamma(colour, light));
            }
        }
        drawn
    }

    fn corners(&self, face: usize) -> [Pos2; 3] {
        self.table.mesh.solid.faces[face].map(|corner| self.places[usize::from(corner)])
    }

    /// Where a Position is drawn, and whether that side is turned to the viewer.
    pub fn of_position(&self, position: f32) -> (Pos2, bool) {
        let path = &self.table.path;
        let Spot { face, shares } = path[(position * (path.len() - 1) as f32).round() as usize];
        let weighted = self
            .corners(face)
            .into_iter()
            .zip(shares)
            .map(|(corner, share)| share * corner.to_vec2());
        (weighted.fold(Pos2::ZERO, |sum, part| sum + part), self.table.faces_viewer(face))
    }

    pub fn spot_at(&self, place: Pos2) -> Option<Spot> {
        self.facing.iter().rev().find_map(|&face| {
            let corners = self.corners(face).map(|corner| corner - place);
            let areas = [0, 1, 2].map(|own| {
                corners[(own + 1) % 3]
                    .dot(vec2(corners[(own + 2) % 3].y, -corners[(own + 2) % 3].x))
            });
            let shares = areas.map(|area| area / areas.iter().sum::<f32>());
            shares
                .iter()
                .all(|share| (0.0..=1.0).contains(share))
                .then(|| Spot::at(face, [shares[0], shares[1]]))
        })
    }

    /// Of the spot there, or off the model the one that is drawn nearest.
    pub fn position_at(&self, place: Pos2) -> f32 {
        let miss = |position: f32| self.of_position(position).0.distance(place);
        let positions = (0..self.table.path.len())
            .map(|station| station as f32 / (self.table.path.len() - 1) as f32);
        let nearest = || positions.min_by(|&a, &b| miss(a).total_cmp(&miss(b))).unwrap_or(0.0);
        self.spot_at(place).map_or_else(nearest, |spot| self.table.mesh.position_of(spot))
    }
}
