//! A shape and its proportions, and the path across it that Position follows.

use libm::{cos, hypot, sin};
use std::f64::consts::{PI, TAU};
use strum::{VariantArray, VariantNames};

/// A place on a body, each coordinate from 0 to 1. Flat shapes are seen from above. On a round
/// hollow shape or a ball the first runs along the axis and the second around it.
pub type Point = [f64; 2];

#[derive(Debug, Clone, Copy, PartialEq, Eq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Shape {
    String,
    Bar,
    Cantilever,
    Membrane,
    Drum,
    LMembrane,
    Plate,
    Disc,
    ClampedDisc,
    Bowl,
    Tube,
    Block,
    Cavity,
    Panel,
    Ball,
    Box,
    OpenBox,
    Can,
    Bottle,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Geometry {
    pub shape: Shape,
    /// Length over width.
    pub aspect: f32,
    /// As a fraction of the longest side.
    pub thickness: f32,
    /// A cavity's place between sphere (0) and cube (1).
    pub squareness: f32,
}

impl Shape {
    pub const ALL: &[Self] = <Self as VariantArray>::VARIANTS;

    pub fn name(self) -> &'static str {
        <Self as VariantNames>::VARIANTS[self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|shape| shape.name().eq_ignore_ascii_case(name.trim()))
    }

    /// The shape in everyday proportions.
    pub fn usual(self) -> Geometry {
        let (aspect, thickness) = match self {
            Self::String => (1.0, 0.005),
            Self::Bar | Self::Cantilever => (8.0, 0.04),
            Self::Membrane => (1.4, 0.002),
            Self::Drum | Self::LMembrane => (1.0, 0.002),
            Self::Plate | Self::Panel => (1.5, 0.015),
            Self::Disc | Self::ClampedDisc => (1.0, 0.025),
            Self::Bowl => (1.0, 0.028),
            Self::Tube => (12.0, 0.006),
            Self::Block => (1.6, 0.3),
            Self::Cavity => (1.0, 0.02),
            // Its volume over its area.
            Self::Ball => (1.0, 1.0 / 6.0),
            Self::Box | Self::OpenBox => (1.45, 0.018),
            Self::Can => (1.8, 0.002),
            Self::Bottle => (4.0, 0.011),
        };
        Geometry { shape: self, aspect, thickness, squareness: 0.0 }
    }

    /// Whether it has an aspect, a thickness and a squareness that can be set.
    pub fn proportions(self) -> [bool; 3] {
        let is_oblong =
            matches!(self, Self::Membrane | Self::Plate | Self::Panel | Self::Tube | Self::Block)
                || self.is_hollow();
        [is_oblong, self.bends(), self == Self::Cavity]
    }

    /// Whether it is walls round some air.
    pub fn is_hollow(self) -> bool {
        matches!(self, Self::Box | Self::OpenBox | Self::Can | Self::Bottle)
    }

    /// How many times as fast it dies as a free bar of its material. Joints and seams rub as they bend, and feet
    /// pass sound on.
    pub fn joints(self) -> f32 {
        match self {
            Self::Box | Self::OpenBox => 3.5,
            Self::Can => 2.5,
            Self::Bottle => 1.5,
            _ => 1.0,
        }
    }

    /// Whether its waves bend a stiff wall. Those radiate poorly until they outrun sound in air.
    pub fn bends(self) -> bool {
        !matches!(
            self,
            Self::String
                | Self::Membrane
                | Self::Drum
                | Self::LMembrane
                | Self::Cavity
                | Self::Ball
        )
    }

    /// The point touched at a Position from 0 to 1. On flat shapes the path slants through the
    /// centre, which it reaches at 0.5, so that it crosses node lines of both directions.
    pub fn path(self, position: f64) -> Point {
        match self {
            Self::String | Self::Bar | Self::Cantilever => [position, 0.5],
            Self::Membrane
            | Self::Plate
            | Self::Panel
            | Self::Block
            | Self::Box
            | Self::OpenBox => [position, 0.5 + 0.62 * (position - 0.5)],
            Self::Drum | Self::Disc | Self::ClampedDisc => {
                let (radius, angle) = (0.5 - position, 0.2 + 1.1 * position);
                [0.5 + radius * cos(angle), 0.5 + radius * sin(angle)]
            }
            Self::LMembrane => {
                [0.12 + 0.88 * position.powi(2), 0.2 + 0.8 * (1.0 - position).powi(2)]
            }
            Self::Bowl => [1.0 - position, (0.2 + 1.1 * position) / TAU],
            Self::Tube => [position, (0.4 + 0.6 * position) / TAU],
            Self::Can => [0.05 + 0.9 * position, (0.4 + 0.6 * position) / TAU],
            Self::Bottle => [0.1 + 0.9 * position, (0.4 + 0.6 * position) / TAU],
            Self::Cavity | Self::Ball => [0.1 + 0.8 * position, 0.07 + 0.6 * position],
        }
    }

    /// Where the left and the right ear listen.
    pub fn ears(self) -> [Point; 2] {
        match self {
            Self::Bowl => [[0.97, 0.37], [0.97, 0.58]],
            Self::LMembrane => [[0.21, 0.67], [0.73, 0.31]],
            _ => [[0.21, 0.61], [0.83, 0.43]],
        }
    }
}

impl Geometry {
    /// A box's length, width and height, from the middle of each wall.
    pub fn sides(self) -> [f64; 3] {
        const HEIGHT_TO_WIDTH: f64 = 0.8;
        let width = 1.0 / f64::from(self.aspect);
        [1.0, width, HEIGHT_TO_WIDTH * width]
    }

    /// The radius and the height of each corner of a can's or a bottle's wall, from the middle of its base.
    pub fn profile(self) -> Vec<[f64; 2]> {
        /// A wine bottle's: the heights at which its shoulder begins and ends, and its neck against its belly.
        const SHOULDER: [f64; 2] = [0.6, 0.75];
        const NECK: f64 = 0.32;
        let radius = 0.5 / f64::from(self.aspect);
        let top = match self.shape {
            Shape::Bottle => {
                &[[radius, SHOULDER[0]], [NECK * radius, SHOULDER[1]], [NECK * radius, 1.0]][..]
            }
            _ => &[[radius, 1.0], [0.0, 1.0]],
        };
        [&[[0.0, 0.0], [radius, 0.0]], top].concat()
    }

    /// The thickness of its wall. A hollow shape's leaves room for the air.
    pub fn wall(self) -> f64 {
        const MOST_OF_THE_WIDTH: f32 = 0.12;
        let most = if self.shape.is_hollow() { MOST_OF_THE_WIDTH / self.aspect } else { f32::MAX };
        self.thickness.min(most).into()
    }

    /// The volume of material in m³, at a size of 1 m.
    pub fn volume(self) -> f32 {
        let width = 1.0 / self.aspect;
        let area = match self.shape {
            Shape::String => 0.25 * PI as f32 * self.thickness,
            Shape::Bar
            | Shape::Cantilever
            | Shape::Membrane
            | Shape::Plate
            | Shape::Panel
            | Shape::Block => width,
            Shape::LMembrane => 0.75,
            Shape::Drum | Shape::Disc | Shape::ClampedDisc => 0.25 * PI as f32,
            Shape::Bowl => 0.5 * PI as f32,
            Shape::Tube => PI as f32 * width,
            Shape::Cavity | Shape::Ball => PI as f32,
            Shape::Box | Shape::OpenBox => {
                let ([length, width, height], lids) =
                    (self.sides(), f64::from(self.shape == Shape::Box));
                (2.0 * (length + width) * height + (1.0 + lids) * length * width) as f32
            }
            Shape::Can | Shape::Bottle => {
                let cone = |ends: &[[f64; 2]]| {
                    PI * (ends[0][0] + ends[1][0])
                        * hypot(ends[1][0] - ends[0][0], ends[1][1] - ends[0][1])
                };
                self.profile().windows(2).map(cone).sum::<f64>() as f32
            }
        };
        area * self.wall() as f32
    }
}
