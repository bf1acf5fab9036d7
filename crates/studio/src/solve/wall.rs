//! Giving a surface a thickness.

use super::triangles::{Point, Triangles};

/// The surface, with every face moved `distance` outwards.
pub fn offset(surface: &Triangles, distance: f64) -> Triangles {
    /// At a sharper corner, the point is moved no further than at this one.
    const LEAST_COSINE: f64 = 0.4;
    let mut normals = vec![(Point::zeros(), 0.0); surface.points.len()];
    for &face in &surface.faces {
        let (corners, normal) = (surface.corners(face), surface.area_of(face).try_normalize(0.0));
        for (own, index) in face.into_iter().enumerate() {
            let [next, last] = [1, 2].map(|on| corners[(own + on) % 3] - corners[own]);
            let (angle, (sum, angles)) = (next.angle(&last), &mut normals[index as usize]);
            (*sum, *angles) = (*sum + angle * normal.unwrap_or_default(), *angles + angle);
        }
    }
    let moved = |(point, (sum, angles)): (&Point, (Point, f64))| {
        let cosine = (sum.norm() / angles).max(LEAST_COSINE);
        point + distance / cosine * sum.try_normalize(0.0).unwrap_or_default()
    };
    let points = surface.points.iter().zip(normals).map(moved).collect();
    Triangles { points, faces: surface.faces.clone() }
}

/// The closed surface of a sheet of this `thickness`, which has the open `surface` in its middle.
pub fn thickened(surface: &Triangles, rim: &[[u32; 2]], thickness: f64) -> Triangles {
    let [mut sheet, back] = [0.5, -0.5].map(|side| offset(surface, side * thickness));
    let behind = sheet.points.len() as u32;
    sheet.points.extend(back.points);
    sheet.faces.extend(back.faces.iter().map(|&[a, b, c]| [c, b, a].map(|index| behind + index)));
    sheet
        .faces
        .extend(rim.iter().flat_map(|&[a, b]| [[b, a, behind + a], [b, behind + a, behind + b]]));
    sheet
}
