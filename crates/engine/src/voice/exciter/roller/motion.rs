//! What a mode asks of the roller.

use crate::{
    params::{Control, Event},
    voice::{quantities::AT_REST, scene::Scene},
};
use std::f32::consts::TAU;

/// What the ball is doing during a frame.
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
    /// A ball of this radius in metres, or the body on its rim, rolling without slipping.
    pub fn rolling(scene: &Scene, speed: f32, ball_radius: f32) -> Self {
        /// At this speed in m/s it has faded to half its power, on the way to rest.
        const CRAWL_SPEED: f32 = 0.01;
        /// A rim meets the floor with its edge, whose radius is this share of its own.
        const EDGE: f32 = 0.1;
        let rim = (scene.event() == Event::Rim).then(|| 0.5 * scene[Control::Size]);
        let radius = rim.map_or(ball_radius, |rim| EDGE * rim);
        Self {
            speed,
            radius,
            turns: scene.loop_rate(speed / (TAU * rim.unwrap_or(radius))),
            wobble: scene[Control::Asymmetry],
            sides: scene[Control::Sides],
            engagement: if speed < AT_REST { 0.0 } else { (speed / (speed + CRAWL_SPEED)).sqrt() },
            position: None,
        }
    }
}
