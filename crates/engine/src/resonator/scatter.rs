//! Energy passed between a body's partials, by a thin wall or by a loose part that strikes it
//! (Poirot, Bilbao and Kronland-Martinet 2023).

use super::{
    Bank,
    group::{Group, LANES, Lanes},
};
use crate::random::Random;

impl Bank {
    /// Takes a `share` of every partial's energy, and deals it out again among those up to about
    /// `reach_hz`, in no particular phase. On average none is gained or lost.
    pub fn scatter(&mut self, share: f32, reach_hz: f32, random: &mut Random) {
        let scale = self.tuning().transpose / reach_hz;
        let weights = |group: &Group| -> Lanes {
            std::array::from_fn(|lane| group.drive[lane] / (1.0 + (scale * group.hz[lane]).powi(2)))
        };
        let (mut energy, mut whole) = ([0.0; LANES], [0.0; LANES]);
        for group in &self.groups {
            for (lane, weight) in weights(group).into_iter().enumerate() {
                energy[lane] += group.re[lane].powi(2) + group.im[lane].powi(2);
                whole[lane] += weight * weight;
            }
        }
        let [energy, whole]: [f32; 2] = [energy, whole].map(|lanes| lanes.iter().sum());
        let (kept, kick) = ((1.0 - share).sqrt(), (share * energy / whole).sqrt());
        if !kick.is_normal() {
            return;
        }
        for group in &mut self.groups {
            // Groups out of range toss as well, so that the sample rate changes no other's luck.
            let tosses = random.tosses();
            for (lane, weight) in weights(group).into_iter().enumerate() {
                // A displacement starts a sine, which has no step.
                let kick = if tosses >> lane & 1 == 0 { kick } else { -kick };
                group.re[lane] *= kept;
                group.im[lane] = kept * group.im[lane] + kick * weight;
            }
        }
        self.wake();
    }
}
