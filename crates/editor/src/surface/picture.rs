//! How a surface looks. All of it follows from its settings, so a user's own has a picture too.

use crate::theme::{WINDOW, material_tint};
use egui::{Color32, Painter, Pos2, Rect, Shape, Stroke, vec2};
use engine::{params::Control, random::Random};
use preset::Preset;

/// A slab that is seen from a little above, and fills this `rect`.
pub fn draw(painter: &Painter, surface: &Preset, rect: Rect) {
    const EDGE: f32 = 5.0;
    /// How far its back corners are drawn in.
    const INSET: f32 = 0.12;
    let top = rect.with_max_y(rect.bottom() - EDGE);
    let place = |x: f32, y: f32| top.lerp_inside(vec2(x + INSET * (1.0 - y) * (1.0 - 2.0 * x), y));
    painter.rect_filled(
        rect.with_min_y(top.bottom()),
        0.0,
        WINDOW.lerp_to_gamma(colour(surface), 0.4),
    );
    face(painter, surface, &place, 320);
}

pub fn swatch(painter: &Painter, surface: &Preset, rect: Rect) {
    face(painter, surface, &|x, y| rect.shrink(1.0).lerp_inside(vec2(x, y)), 14);
}

/// `place` takes a point of the unit square. A full cover has so many `grains`.
fn face(painter: &Painter, surface: &Preset, place: &dyn Fn(f32, f32) -> Pos2, grains: usize) {
    const MOST_SEAMS: f32 = 12.0;
    let (values, colour) = (&surface.values, colour(surface));
    let corners = vec![place(0.0, 0.0), place(1.0, 0.0), place(1.0, 1.0), place(0.0, 1.0)];
    painter.add(Shape::convex_polygon(corners, WINDOW.lerp_to_gamma(colour, 0.75), Stroke::NONE));
    if values[Control::Seams] > 0.0 {
        let count =
            (1.0 / values[Control::Seams]).clamp(2.0, MOST_SEAMS.min(grains as f32 / 4.0)) as usize;
        for x in (1..count).map(|seam| seam as f32 / count as f32) {
            painter.line_segment([place(x, 0.0), place(x, 1.0)], (1.0, WINDOW.gamma_multiply(0.6)));
        }
    }
    let (mut random, radius) =
        (Random::keyed(0), 0.6 + 1.6 * values[Control::Coarseness] * values[Control::Clink].sqrt());
    for _ in 0..(grains as f32 * values[Control::Cover].sqrt()) as usize {
        let shade = if random.unit() < 0.5 { WINDOW } else { Color32::WHITE };
        let place = place(random.between(0.03, 0.97), random.between(0.08, 0.92));
        painter.circle_filled(place, radius, colour.lerp_to_gamma(shade, 0.5 * random.unit()));
    }
}

/// The first of its tags that names a colour, or else its material's.
fn colour(surface: &Preset) -> Color32 {
    const TAGS: [(&str, [u8; 3]); 6] = [
        ("rug", [150, 72, 78]),
        ("earth", [122, 92, 66]),
        ("beach", [216, 190, 134]),
        ("lawn", [98, 150, 76]),
        ("winter", [236, 242, 250]),
        ("water", [84, 132, 176]),
    ];
    let tagged = TAGS.iter().find(|(tag, _)| surface.tags.iter().any(|own| own == tag));
    tagged.map_or(material_tint(surface.values[Control::Material]), |&(_, [r, g, b])| {
        Color32::from_rgb(r, g, b)
    })
}
