//! What an event asks of the roller.

use crate::{
    model::{AT_REST, Scene, ball_radius},
    params::Control,
};
use std::f32::consts::TAU;

/// What rolls. Both are in metres, and in a ball they are the same.
#[derive(Clone, Copy)]
pub struct Wheel {
    pub radius: f32,
    /// The radius of the edge that it rolls on.
    pub edge: f32,
}

impl Wheel {
    /// On a surface that is the body itself.
    pub fn ball(scene: &Scene) -> Self {
        let radius = scene
            .surface
            .map_or_else(|| ball_radius(scene.values), |_| Self::radius_of_body(scene));
        Self { radius, edge: radius }
    }

    pub fn radius_of_body(scene: &Scene) -> f32 {
        0.5 * scene[Control::Size] * scene.surface.map_or(1.0, |_| scene.body.girth())
    }
}

/// What the ball is doing during a block.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Motion {
    /// Along the surface, m/s.
    pub speed: f32,
    /// Metres.
    pub radius: f32,
    /// Turns a second.
    pub turns: f32,
    /// How far it is out of round, from 0 to 1.
    pub wobble: f32,
    /// Flats around it.
    pub sides: f32,
    /// From 0, off the body, to 1.
    pub engagement: f32,
    /// Its Position on the body, unless it passes to and fro about the one that is set.
    pub position: Option<f32>,
}

impl Motion {
    /// Rolling without slipping.
    pub fn rolling(scene: &Scene, speed: f32, wheel: Wheel) -> Self {
        /// At this speed in m/s it has faded to half its power, on the way to rest.
        const CRAWL_SPEED: f32 = 0.01;
        Self {
            speed,
            radius: wheel.edge,
            turns: scene.loop_rate(speed / (TAU * wheel.radius)),
            wobble: scene[Control::Asymmetry],
            sides: scene[Control::Sides],
            engagement: if speed < AT_REST { 0.0 } else { (speed / (speed + CRAWL_SPEED)).sqrt() },
            position: None,
        }
    }
}
