//! What a drag in the plot does to the gesture.

use super::{axes::Axes, drawing};
use egui::Pos2;
use engine::params::{Control, Curve, Gesture, Point};

/// How near a handle must be to be grabbed, in points.
const REACH: f32 = 8.0;

pub enum Grab {
    Point(usize),
    /// The line that leads to this point.
    Bend(usize),
    /// The start of the repeat, or its end.
    Repeat(usize),
    /// A line drawn freehand, in order of time, over the points that were there `before`.
    Line {
        before: Vec<Point>,
        drawn: Vec<Point>,
        last: f32,
    },
}

impl Grab {
    /// The handle at a `place`, if there is one.
    pub fn at(place: Pos2, axes: &Axes, gesture: &Gesture, control: Control) -> Option<Self> {
        let nearest = |handles: Vec<(usize, Pos2)>| {
            let near = handles.into_iter().filter(|handle| handle.1.distance(place) < REACH);
            near.min_by(|a, b| a.1.distance(place).total_cmp(&b.1.distance(place)))
                .map(|handle| handle.0)
        };
        let on_curve = gesture.lane(control).and_then(|lane| {
            let points =
                drawing::in_view(axes, lane).map(|(index, point)| (index, axes.place(point)));
            nearest(points.collect())
                .map(Self::Point)
                .or(nearest(drawing::bends(axes, lane)).map(Self::Bend))
        });
        let mut tabs =
            gesture.repeat().into_iter().flat_map(|ends| drawing::repeat_tabs(axes, ends));
        on_curve.or(tabs
            .position(|tab| tab.expand2(egui::vec2(0.0, 3.0)).contains(place))
            .map(Self::Repeat))
    }

    pub fn line(from: Point, lane: Option<&Curve>) -> Self {
        Self::Line {
            before: lane.map_or(Vec::new(), |lane| lane.points().into()),
            drawn: vec![from],
            last: from.time,
        }
    }

    /// Follows the pointer along a `way`, which is not empty.
    pub fn drag(&mut self, way: &[Pos2], axes: &Axes, gesture: &mut Gesture, control: Control) {
        let place = way[way.len() - 1];
        let mut points = gesture.lane(control).map_or(Vec::new(), |lane| lane.points().to_vec());
        match self {
            // An undo or the host may have taken the point away in the middle of the drag.
            Self::Point(index) | Self::Bend(index) if *index >= points.len() => return,
            Self::Point(index) => set_point(&mut points, *index, axes.point(place)),
            Self::Bend(index) => {
                let [from, to] = [points[*index - 1].value, points[*index].value];
                let bend = Point::bend_through((axes.value(place.y) - from) / (to - from));
                points[*index].bend = if bend.abs() > STRAIGHT { bend } else { 0.0 };
            }
            Self::Repeat(end) => return move_repeat(gesture, *end, place.x, axes, &points),
            Self::Line { before, drawn, last } => {
                way.iter().for_each(|&place| draw_to(axes.point(place), drawn, last));
                let (from, to) = (drawn[0].time, drawn[drawn.len() - 1].time);
                points = Curve::thinned(control, drawn, FREEHAND_TOLERANCE).points().into();
                points.splice(..0, before.iter().copied().filter(|point| point.time < from));
                points.extend(before.iter().filter(|point| point.time > to));
            }
        }
        gesture.set_lane(Curve::tidied(control, points));
    }
}

/// A bend smaller than this is taken for none.
const STRAIGHT: f32 = 0.03;

/// A share of the drawn line's height.
const FREEHAND_TOLERANCE: f32 = 0.025;

/// Moves a point, but not past those on either side.
pub fn set_point(points: &mut [Point], index: usize, to: Point) {
    let earliest = index.checked_sub(1).map_or(0.0, |before| points[before].time);
    let latest = points.get(index + 1).map_or(f32::MAX, |after| after.time);
    points[index] =
        Point { time: to.time.clamp(earliest, latest), value: to.value, ..points[index] };
}

/// Going back over the line draws it again.
fn draw_to(point: Point, drawn: &mut Vec<Point>, last: &mut f32) {
    let from = std::mem::replace(last, point.time);
    let passed = from.min(point.time)..=from.max(point.time);
    drawn.retain(|old| old.time != point.time && (old.time == from || !passed.contains(&old.time)));
    drawn.insert(drawn.partition_point(|old| old.time < point.time), point);
}

/// An end of the repeat snaps to a point of the curve.
fn move_repeat(gesture: &mut Gesture, end: usize, x: f32, axes: &Axes, points: &[Point]) {
    let Some([from, to]) = gesture.repeat() else { return };
    let away = |time: &f32| (axes.x(*time) - x).abs();
    let near = points.iter().map(|point| point.time).filter(|time| away(time) < REACH);
    let free = (axes.time(x) * 1000.0).round() / 1000.0;
    let time =
        near.min_by(|a, b| away(a).total_cmp(&away(b))).unwrap_or(free).min(gesture.length());
    let _ = gesture.set_repeat(Some(if end == 0 {
        [time.min(to), to]
    } else {
        [from, time.max(from)]
    }));
}
