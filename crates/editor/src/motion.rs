//! How the drawing of the body moves while it sounds.

use crate::session::Session;
use egui::{Ui, Vec2, vec2};
use engine::params::Mode;
use std::f32::consts::TAU;

#[derive(Default)]
pub struct Motion {
    /// From 0 in silence to 1 at a usual level.
    stir: f32,
    /// How far it has rolled or slid, in trips to and fro.
    trips: f32,
}

impl Motion {
    /// The points by which it is out of its place. It keeps still under the pointer's button, so that it can be aimed at.
    pub fn shift(&mut self, ui: &Ui, session: &Session) -> Vec2 {
        const USUAL_PEAK: f32 = 0.15;
        const FAINTEST: f32 = 0.06;
        const SETTLING_SECONDS: f32 = 0.06;
        const TREMBLE_HZ: Vec2 = vec2(17.0, 23.0);
        const TRIPS_A_SECOND: f32 = 0.5;
        /// Points.
        const TREMBLE: f32 = 1.8;
        const TRIP: f32 = 10.0;
        const HOP: f32 = 10.0;
        let (seconds, is_aimed_at) =
            ui.input(|input| (input.stable_dt.min(0.1), input.pointer.any_down()));
        let level = (session.peaks[0].max(session.peaks[1]) / USUAL_PEAK).sqrt().min(1.0);
        self.stir = level.max(self.stir * (-seconds / SETTLING_SECONDS).exp());
        let stir = if self.stir > FAINTEST && !is_aimed_at { self.stir } else { 0.0 };
        if self.stir > FAINTEST {
            ui.ctx().request_repaint();
        }
        let turn = TAU * session.now.fract() as f32 * TREMBLE_HZ;
        let tremble = TREMBLE * stir * vec2(turn.x.sin(), turn.y.sin());
        match session.values().mode() {
            Mode::Roll | Mode::Scrape => {
                self.trips = (self.trips + TRIPS_A_SECOND * stir * seconds).fract();
                0.5 * tremble + vec2(TRIP * (TAU * self.trips).sin(), 0.0)
            }
            // It is down at each contact, and in the air while that dies away.
            Mode::Bounce => vec2(tremble.x, -4.0 * HOP * stir * (1.0 - stir)),
            _ => tremble,
        }
    }
}
