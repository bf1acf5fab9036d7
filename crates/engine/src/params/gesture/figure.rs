//! Movements to start from.

use super::Gesture;
use crate::params::{Control, Curve, Point};
use strum::{Display, EnumIter, EnumString, VariantNames};

#[derive(Debug, Clone, Copy, PartialEq, EnumIter, EnumString, Display, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Figure {
    Stroke,
    BackAndForth,
    PushAndCoast,
    RunUpAndDown,
}

impl Figure {
    /// Seconds, a share of the whole movement, and a bend. A hand's speed is bell-shaped, and peaks
    /// before the middle.
    fn points(self) -> &'static [[f32; 3]] {
        match self {
            Self::Stroke => &[[0.0, 0.0, 0.0], [0.25, 1.0, 0.3], [0.7, 0.0, -0.15]],
            Self::BackAndForth => &[
                [0.0, 0.0, 0.0],
                [0.16, 1.0, 0.3],
                [0.38, 0.0, -0.25],
                [0.56, 0.7, 0.3],
                [0.78, 0.0, -0.25],
            ],
            Self::PushAndCoast => &[[0.0, 0.0, 0.0], [0.12, 1.0, 0.25], [2.5, 0.0, 0.15]],
            Self::RunUpAndDown => {
                &[[0.0, 0.0, 0.0], [0.5, 1.0, 0.45], [1.0, 1.0, 0.0], [2.0, 0.0, 0.35]]
            }
        }
    }

    fn repeat(self) -> Option<[f32; 2]> {
        let time = |index: usize| self.points()[index][0];
        match self {
            Self::Stroke | Self::PushAndCoast => None,
            Self::BackAndForth => Some([time(0), time(4)]),
            Self::RunUpAndDown => Some([time(1), time(2)]),
        }
    }
}

impl Gesture {
    /// Gives `control` the figure's curve. Speed goes from rest to its knob, and sets the repeat.
    /// Another control rises from its knob, and takes as long as the gesture already does.
    pub fn set_figure(&mut self, control: Control, figure: Figure) {
        /// How far an offset rises, as a share of its control's range.
        const RISE: f32 = 0.3;
        let (points, length) = (figure.points(), self.length());
        let leads = control == Control::Speed || length == 0.0;
        let stretch = if leads { 1.0 } else { length / points[points.len() - 1][0] };
        let value = |share: f32| match control {
            Control::Speed => share,
            _ if control.is_scaled() => 1.0 + share,
            _ => RISE * share * control.reach().end(),
        };
        let point = |&[time, share, bend]: &[f32; 3]| Point {
            time: stretch * time,
            value: value(share),
            bend,
        };
        self.set_lane(Curve::tidied(control, points.iter().map(point)));
        if leads {
            self.repeat = figure.repeat();
        }
    }
}
