//! What turns: its inertia, its place in the cycle, and how one cycle differs from the next.

use crate::{
    model::{AT_REST, Beat, Scene, USUAL_MASS},
    params::{Control, Values},
    powers::powf,
    random::{Random, Stream},
};

/// Cycles a second at a Speed of 1 m/s.
pub const CYCLES_A_METRE: f32 = 20.0;

/// The stretch of the cycle that one block passes through.
pub struct Turn {
    /// In cycles. `from` is below 1, and `to` may be past it.
    pub from: f32,
    pub to: f32,
    /// Cycles a second.
    pub rate: f32,
    /// How hard this cycle runs, against the mean.
    pub effort: f32,
}

pub struct Rotor {
    /// Cycles a second.
    mean_rate: f32,
    /// How far through its cycle it is.
    phase: f32,
    /// How fast and how hard this cycle runs, against the mean.
    hurry: f32,
    effort: f32,
    beat: Beat,
    /// What makes one cycle differ from the next.
    random: Random,
}

impl Rotor {
    pub fn new(scene: &Scene) -> Self {
        let (beat, random) = (Beat::default(), scene.random(Stream::Cycle));
        Self { mean_rate: 0.0, phase: 0.0, hurry: 1.0, effort: 1.0, beat, random }
    }

    /// Cycles a second, apart from the hurry of this one.
    pub fn mean_rate(&self) -> f32 {
        self.mean_rate
    }

    pub fn is_at_rest(&self) -> bool {
        self.mean_rate == 0.0
    }

    /// The motor draws the rate towards its `target`. Without one, friction stops it in a finite time.
    pub fn spin(&mut self, scene: &Scene, target: Option<f32>) {
        /// Below this many cycles a second, dry friction outweighs the kind that grows with speed.
        const DRY_FRICTION_RATE: f32 = 2.0;
        const UNLOADED_DRAG: f32 = 0.4;
        const MORE_AT_FULL_LOAD: f32 = 0.6;
        let lag = time_constant(scene.values);
        if let Some(target) = target {
            self.mean_rate += (target - self.mean_rate) * scene.span() / lag;
        } else {
            let drag = (self.mean_rate + DRY_FRICTION_RATE)
                * (UNLOADED_DRAG + MORE_AT_FULL_LOAD * scene[Control::Load])
                / lag;
            self.mean_rate = (self.mean_rate - drag * scene.span()).max(0.0);
        }
    }

    /// What it will pass through in a block from now.
    pub fn turn(&self, scene: &Scene) -> Turn {
        let rate = self.mean_rate * self.hurry;
        Turn { from: self.phase, to: self.phase + rate * scene.span(), rate, effort: self.effort }
    }

    /// Moves to the end of `turn`, which may begin a new cycle.
    pub fn finish_turn(&mut self, scene: &Scene, turn: &Turn) {
        /// The share of one cycle's hurry that carries over to the next.
        const HURRY_MEMORY: f32 = 0.6;
        /// In a loop, each cycle makes up this share of the time that has been lost.
        const STEERING: f32 = 0.3;
        /// How far the effort differs at full Asymmetry.
        const EFFORT_SPREAD: f32 = 0.5;
        self.phase = turn.to.fract();
        if turn.to >= 1.0 {
            let (random, last_hurry) = (&mut self.random, self.hurry);
            self.hurry = 1.0 + HURRY_MEMORY * (self.hurry - 1.0) + wander(scene) * random.signed();
            if scene.looped.is_some() {
                self.hurry = 1.0 / self.beat.steer(scene, 1.0 / self.hurry, STEERING);
            }
            // The new cycle has had its own hurry since it began, wherever in the block that was.
            self.phase = (self.phase * self.hurry / last_hurry).fract();
            self.effort = 1.0 + EFFORT_SPREAD * scene[Control::Asymmetry] * random.signed();
        }
    }
}

/// The cycles a second that the motor drives towards, if it is on. A loop that is too short for two
/// cycles holds a whole number of strokes. `labour` is how far the work now is from its mean, within ±1.
pub fn target_rate(scene: &Scene, labour: f32) -> Option<f32> {
    const FEWEST_CYCLES_IN_A_LOOP: f32 = 1.5;
    let rate = CYCLES_A_METRE * scene[Control::Speed] * scene.speed_left() * sag(scene, labour);
    let strokes = scene[Control::Sides].max(1.0);
    let rate = match scene.looped {
        Some(seconds) if rate * seconds < FEWEST_CYCLES_IN_A_LOOP => {
            scene.loop_rate(rate * strokes) / strokes
        }
        _ => scene.loop_rate(rate),
    };
    (scene.held && rate >= CYCLES_A_METRE * AT_REST).then_some(rate)
}

/// The share of its free speed that it keeps. A motor slows in proportion to the torque that it gives.
fn sag(scene: &Scene, labour: f32) -> f32 {
    const LOST_AT_FULL_LOAD: f32 = 0.4;
    const UNEVENNESS: f32 = 0.6;
    /// Even a motor that holds its speed under load wanders by this share.
    const UNGOVERNED: f32 = 0.015;
    let labour = if scene.looped.is_some() { 0.0 } else { labour };
    let torque = scene[Control::Load] * (1.0 + UNEVENNESS * labour);
    1.0 - LOST_AT_FULL_LOAD * scene[Control::Sag] * torque - UNGOVERNED * labour
}

/// The seconds that it takes to reach a steady speed.
pub fn spin_up(values: &Values) -> f32 {
    const TIME_CONSTANTS: f32 = 8.0;
    TIME_CONSTANTS * time_constant(values)
}

/// How loud it runs at `rate` cycles a second, against 1 m/s. The level follows the speed at a crawl,
/// and rises more slowly above it.
pub fn speed_gain(rate: f32) -> f32 {
    /// These two sum to 1, so that the gain is 1 at 1 m/s.
    const GROWING: f32 = 0.6;
    const FIXED: f32 = 0.4;
    const EXPONENT: f32 = 0.7;
    let speed = rate / CYCLES_A_METRE;
    speed / powf(GROWING * speed + FIXED, EXPONENT)
}

/// The time constant of its spin-up, in seconds.
fn time_constant(values: &Values) -> f32 {
    const USUAL_SECONDS: f32 = 0.1;
    const MASS_EXPONENT: f32 = 0.3;
    USUAL_SECONDS * powf(values[Control::Mass] / USUAL_MASS, MASS_EXPONENT)
}

/// How far the hurry may step from one cycle to the next. A loaded machine labours, and wanders further.
fn wander(scene: &Scene) -> f32 {
    const UNLOADED: f32 = 0.02;
    const MORE_AT_FULL_LOAD: f32 = 0.08;
    scene[Control::Asymmetry] * (UNLOADED + MORE_AT_FULL_LOAD * scene[Control::Load].powi(2))
}
