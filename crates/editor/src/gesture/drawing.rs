//! What the plot paints.

use super::axes::{Axes, relative, short};
use crate::{preview::Picture, theme::*};
use egui::{Align2, Color32, Mesh, Painter, Pos2, Rect, Shape, Stroke, pos2, vec2};
use engine::params::{Control, Curve, Point};

/// With more points in view than this, they are neither drawn nor grabbed.
const MOST_HANDLES: usize = 400;

pub fn grid(painter: &Painter, axes: &Axes, control: Control) {
    let rect = axes.rect;
    for time in axes.time_marks() {
        painter.vline(axes.x(time), rect.y_range(), Stroke::new(1.0, PANEL));
        let place = pos2(axes.x(time), rect.bottom() + 10.0);
        painter.tick(place, Align2::CENTER_CENTER, format!("{} s", short(time)));
    }
    for value in axes.value_marks() {
        let (y, is_knob) = (axes.y(value), value == control.neutral());
        painter.hline(rect.x_range(), y, Stroke::new(1.0, if is_knob { LINE } else { PANEL }));
        painter.tick(pos2(rect.left() - 7.0, y), Align2::RIGHT_CENTER, relative(control, value));
    }
}

/// `stretch` is the sound's seconds in one of the gesture's.
pub fn wave(painter: &Painter, axes: &Axes, picture: &Picture, stretch: f32) {
    const HEIGHT: f32 = 0.42;
    let (rect, mut mesh) = (axes.rect, Mesh::default());
    let x = |column: usize| {
        axes.x(picture.seconds / stretch * column as f32 / picture.wave.len() as f32)
    };
    let y = |level: f32| rect.center().y - HEIGHT * rect.height() * level;
    for (column, &[low, high]) in picture.wave.iter().enumerate() {
        let bar = Rect::from_x_y_ranges(x(column)..=x(column + 1), y(high) - 0.5..=y(low) + 0.5);
        mesh.add_colored_rect(bar, WINDOW.lerp_to_gamma(LIVE, 0.22));
    }
    painter.add(mesh);
}

/// Each is its seconds and its strength.
pub fn contacts(painter: &Painter, axes: &Axes, contacts: &[[f32; 2]]) {
    const TALLEST: f32 = 0.25;
    for &[time, strength] in contacts.iter().take(MOST_HANDLES) {
        let top = axes.rect.bottom() - 3.0 - TALLEST * axes.rect.height() * strength.min(1.0);
        painter.vline(axes.x(time), top..=axes.rect.bottom(), Stroke::new(1.5, TEXT));
    }
}

pub fn curve(painter: &Painter, axes: &Axes, lane: &Curve, stroke: Stroke) {
    const STEP: f32 = 2.0;
    let steps = (0..=(axes.rect.width() / STEP) as usize)
        .map(|step| axes.time(axes.rect.left() + STEP * step as f32));
    let between = steps.map(|time| Point::new(time, lane.at(time)));
    let mut points: Vec<_> = in_view(axes, lane).map(|(_, point)| point).chain(between).collect();
    points.sort_by(|a, b| a.time.total_cmp(&b.time));
    line(painter, points.into_iter().map(|point| axes.place(point)), stroke);
}

/// As segments, since a sharp corner in one line is drawn as a spike.
pub fn line(painter: &Painter, places: impl Iterator<Item = Pos2>, stroke: Stroke) {
    let places: Vec<_> = places.collect();
    painter.extend(places.windows(2).map(|pair| Shape::line_segment([pair[0], pair[1]], stroke)));
}

/// The points that can be grabbed, each with its number.
pub fn in_view<'a>(axes: &Axes, lane: &'a Curve) -> impl Iterator<Item = (usize, Point)> + use<'a> {
    let points = lane.points();
    let from = points.partition_point(|point| point.time < axes.span[0]);
    let to = points.partition_point(|point| point.time <= axes.span[1]);
    (from..if to - from > MOST_HANDLES { from } else { to }).map(|index| (index, points[index]))
}

/// The middle of each line that is long and steep enough to bend, with the number of its end.
pub fn bends(axes: &Axes, lane: &Curve) -> Vec<(usize, Pos2)> {
    const LEAST: egui::Vec2 = vec2(24.0, 10.0);
    let middle = |(index, end): (usize, Point)| {
        let start = lane.points()[index.checked_sub(1)?];
        let (size, time) =
            ((axes.place(end) - axes.place(start)).abs(), 0.5 * (start.time + end.time));
        (size.x > LEAST.x && size.y > LEAST.y)
            .then(|| (index, axes.place(Point::new(time, lane.at(time)))))
    };
    in_view(axes, lane).filter_map(middle).collect()
}

pub fn handles(painter: &Painter, axes: &Axes, lane: &Curve, chosen: Option<usize>) {
    for (_, place) in bends(axes, lane) {
        painter.circle(place, 3.0, WINDOW, Stroke::new(1.2, ACCENT));
    }
    for (index, point) in in_view(axes, lane) {
        let (radius, fill) = if chosen == Some(index) { (5.5, TEXT) } else { (4.0, ACCENT) };
        painter.circle(axes.place(point), radius, fill, Stroke::new(1.0, WINDOW));
    }
}

/// Where each end of the repeat is grabbed. They stand outside it, so that both can be reached.
pub fn repeat_tabs(axes: &Axes, [from, to]: [f32; 2]) -> [Rect; 2] {
    const SIZE: egui::Vec2 = vec2(9.0, 13.0);
    let top = axes.rect.top() - SIZE.y;
    [axes.x(from) - SIZE.x, axes.x(to)].map(|left| Rect::from_min_size(pos2(left, top), SIZE))
}

pub fn repeat(painter: &Painter, axes: &Axes, ends: [f32; 2], length: f32) {
    let ([from, to], tabs) = (ends.map(|time| axes.x(time)), repeat_tabs(axes, ends));
    let strip = tabs[0].y_range();
    painter.rect_filled(Rect::from_x_y_ranges(from..=to, strip), 0.0, ACCENT.gamma_multiply(0.25));
    painter.rect_filled(
        Rect::from_x_y_ranges(from..=to, axes.rect.y_range()),
        0.0,
        ACCENT.gamma_multiply(0.05),
    );
    for (tab, x) in tabs.into_iter().zip([from, to]) {
        painter.rect_filled(tab, 2.0, ACCENT);
        painter.vline(x, axes.rect.y_range(), Stroke::new(1.0, ACCENT.gamma_multiply(0.4)));
    }
    let label = |left: f32, right: f32, text: &str, colour: Color32| {
        let words = painter.layout_no_wrap(text.into(), font(10.0), colour);
        if words.size().x < right - left {
            painter.galley(
                pos2(0.5 * (left + right), strip.center()) - 0.5 * words.size(),
                words,
                colour,
            );
        }
    };
    label(from, to, "while held", TEXT);
    label(tabs[1].right(), axes.x(length), "on release", DIM);
}
