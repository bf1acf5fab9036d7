//! From a curve's times and values to the plot, and back.

use egui::{Pos2, Rect, lerp, pos2, remap};
use engine::params::{Control, Point};

#[derive(Clone, Copy)]
pub struct Axes {
    pub rect: Rect,
    /// Seconds at the left and the right.
    pub span: [f32; 2],
    control: Control,
    /// Heights at the bottom and the top.
    heights: [f32; 2],
}

impl Axes {
    /// With room for the values of `extent`, and for some that go further.
    pub fn new(rect: Rect, span: [f32; 2], control: Control, extent: [f32; 2]) -> Self {
        const HEADROOM: f32 = 1.25;
        /// An offset has at least this share of its reach on either side.
        const LEAST_SHARE: f32 = 0.3;
        let mut axes = Self { rect, span, control, heights: [0.0; 2] };
        let [low, high] = extent.map(|value| axes.height(value).abs());
        let least = if control.is_scaled() { 1.0 } else { LEAST_SHARE * control.reach().end() };
        let top = HEADROOM * low.max(high).max(least);
        axes.heights = [if control == Control::Speed { 0.0 } else { -top }, top];
        axes
    }

    /// Speed must reach 0. The other factors are drawn in octaves.
    fn is_in_octaves(&self) -> bool {
        self.control.is_scaled() && self.control != Control::Speed
    }

    fn height(&self, value: f32) -> f32 {
        if self.is_in_octaves() { value.log2() } else { value }
    }

    pub fn x(&self, time: f32) -> f32 {
        remap(time, self.span[0]..=self.span[1], self.rect.x_range())
    }

    pub fn y(&self, value: f32) -> f32 {
        remap(self.height(value), self.heights[0]..=self.heights[1], self.rect.bottom_up_range())
    }

    pub fn place(&self, point: Point) -> Pos2 {
        pos2(self.x(point.time), self.y(point.value))
    }

    pub fn time(&self, x: f32) -> f32 {
        remap(x, self.rect.x_range(), self.span[0]..=self.span[1]).max(0.0)
    }

    pub fn value(&self, y: f32) -> f32 {
        let height =
            lerp(self.heights[0]..=self.heights[1], (self.rect.bottom() - y) / self.rect.height());
        let (least, most) = self.control.reach().into_inner();
        (if self.is_in_octaves() { height.exp2() } else { height }).clamp(least, most)
    }

    /// The point at a `place`. Near rest, the knob's own value or the start, it is exactly there.
    pub fn point(&self, place: Pos2) -> Point {
        const SNAP: f32 = 4.0;
        let marks = [self.control.neutral()]
            .into_iter()
            .chain((self.control == Control::Speed).then_some(0.0));
        let mut near = marks.filter(|&mark| (self.y(mark) - place.y).abs() < SNAP);
        let time = if place.x < self.x(0.0) + SNAP { 0.0 } else { self.time(place.x) };
        Point::new(time, near.next().unwrap_or(self.value(place.y)))
    }

    /// The values that get a line across the plot.
    pub fn value_marks(&self) -> Vec<f32> {
        const APART: f32 = 34.0;
        let [low, high] = self.heights;
        let step = round_step((high - low) * APART / self.rect.height());
        let step = if self.is_in_octaves() { step.max(1.0).ceil() } else { step };
        let heights =
            ((low / step).ceil() as i32..=(high / step) as i32).map(|index| index as f32 * step);
        heights.map(|height| if self.is_in_octaves() { height.exp2() } else { height }).collect()
    }

    pub fn time_marks(&self) -> Vec<f32> {
        const APART: f32 = 60.0;
        let [from, to] = self.span;
        let step = round_step((to - from) * APART / self.rect.width());
        ((from / step).ceil() as i64..=(to / step) as i64)
            .map(|index| index as f32 * step)
            .collect()
    }
}

/// The least of 1, 2 or 5 times a power of ten that is no less than `least`.
fn round_step(least: f32) -> f32 {
    let decade = 10f32.powf(least.log10().floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|digit| digit * decade)
        .find(|&step| step >= least)
        .unwrap_or(10.0 * decade)
}

/// A number with no more digits than it needs.
pub fn short(number: f32) -> String {
    ((f64::from(number) * 1000.0).round() / 1000.0 + 0.0).to_string()
}

/// A curve's value as it acts on the knob, like `×0.5` or `+3`.
pub fn relative(control: Control, value: f32) -> String {
    let sign = if control.is_scaled() {
        "×"
    } else if value > 0.0 {
        "+"
    } else {
        ""
    };
    format!("{sign}{}", short(value))
}
