//! A shape's partials, sampled along the path of Position and at the two ears.

use super::{
    AIR_SPEED, Geometry, Partial, Stations,
    geometry::Shape,
    recent::Recent,
    shapes::{self, Eigenmode},
};
use crate::random::Random;
use std::sync::Arc;

/// How far a partial moves at Asymmetry 1, at most.
const MOST_SPLIT: f32 = 0.012;

/// The speed of sound, in m/s, of the material at which radiation is worked out.
pub const USUAL_SPEED: f32 = 4500.0;

pub struct Survey {
    pub partials: Vec<Partial>,
    pub stations: Stations,
    /// For a shape that a ball can circle in: one lap, ending where it began.
    pub lap: Option<Stations>,
}

pub fn of(geometry: Geometry) -> Arc<Survey> {
    static RECENT: Recent<Geometry, Survey, 16> = Recent::new();
    RECENT.get(geometry, || Survey::new(geometry))
}

impl Survey {
    fn new(geometry: Geometry) -> Self {
        static FLAT: Recent<Geometry, Samples, 4> = Recent::new();
        let (shape, modes) = (geometry.shape, shapes::solve(geometry));
        let sample = || Samples::of(shape, &modes);
        // A flat plate has the same mode shapes, in the same order, at any thickness.
        let Samples { ears, stations, lap } = match shape {
            Shape::Plate | Shape::Disc | Shape::ClampedDisc => {
                Samples::clone(&FLAT.get(Geometry { thickness: 0.0, ..geometry }, sample))
            }
            _ => sample(),
        };
        let heard = modes.iter().zip(ears).map(|(mode, ears)| heard(mode, ears, geometry));
        Self { partials: flawed(heard, Random::keyed(shape as u64)), stations, lap }
    }
}

/// The mode shapes, wherever they are heard or touched.
#[derive(Clone)]
struct Samples {
    ears: Vec<[f32; 2]>,
    stations: Stations,
    lap: Option<Stations>,
}

impl Samples {
    fn of(shape: Shape, modes: &[Eigenmode]) -> Self {
        let along = |path: &dyn Fn(f64) -> [f64; 2]| {
            let weight =
                |index: usize, place: f32| (modes[index].displacement)(path(place.into())) as f32;
            Stations::new(Stations::FINE, modes.len(), weight)
        };
        // All are asked about one place before any is asked about the next, since they share their work.
        let at = |ear| Vec::from_iter(modes.iter().map(|mode| (mode.displacement)(ear) as f32));
        let [left, right] = shape.ears().map(at);
        Self {
            ears: left.into_iter().zip(right).map(Into::into).collect(),
            stations: along(&|position| shape.path(position)),
            lap: (shape == Shape::Bowl).then(|| along(&|turns| [0.85, turns])),
        }
    }
}

/// Says how Asymmetry moves each of some partials, which are rising.
pub fn flawed(perfect: impl Iterator<Item = Partial>, mut random: Random) -> Vec<Partial> {
    let mut partials: Vec<Partial> = Vec::new();
    for partial in perfect {
        let split = MOST_SPLIT * random.between(0.3, 1.0);
        // Twins move apart, and so beat.
        let direction = match partials.last() {
            Some(twin) if partial.hz < twin.hz * 1.000_01 => -twin.split.signum(),
            _ => random.signed().signum(),
        };
        // The recorded impacts scatter about their material's law by this much.
        let flaw = 4.0 * random.unit().powi(2) - 1.0;
        let flawed = Partial { split: split * direction, flaw, ..partial };
        partials.push(if partial.air.is_some() { partial } else { flawed });
    }
    partials
}

/// The partial as the two ears hear it.
fn heard(mode: &Eigenmode, [left, right]: [f32; 2], geometry: Geometry) -> Partial {
    let hz = mode.hz as f32;
    if let Some(air) = mode.air {
        return Partial { air: Some(air.loss_factor), ..Partial::new(hz, air.level, 0.0) };
    }
    let level = radiation(hz, geometry);
    // Only the sign of the ears' sum is kept, so that no partial is lost when they are mixed.
    let partial = Partial::new(hz, level.copysign(left + right), 0.5 * (left - right));
    Partial { loss: geometry.shape.joints(), ..partial }
}

/// The root of the radiation efficiency. All of its limits compare the wavelength in air with a
/// length on the body, so Size changes none. They are taken at one usual speed of sound, so
/// that retuning a ringing body cannot make it louder.
fn radiation(hz: f32, geometry: Geometry) -> f32 {
    let hz = hz * if geometry.shape == Shape::Cavity { AIR_SPEED } else { USUAL_SPEED };
    // Air slips round a body that is small against the wavelength.
    let ka = std::f32::consts::PI * hz / AIR_SPEED;
    let coincidence = AIR_SPEED * AIR_SPEED / (1.8 * USUAL_SPEED * geometry.wall() as f32);
    let outrun = if geometry.shape.bends() { hz / (hz + coincidence) } else { 1.0 };
    (outrun * towards_the_listener(ka) * ka * ka / (1.0 + ka * ka)).sqrt()
}

/// A body that is many waves across throws its sound to the sides. This is the share of its power that is
/// left, for the wavenumber in air times its radius.
pub fn towards_the_listener(ka: f32) -> f32 {
    1.0 / (1.0 + ka / 8.0)
}
