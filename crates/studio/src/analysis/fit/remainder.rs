//! What the partials leave of a strike, as two decays of noise in each band: a quick one for the
//! attack and a slower one for the dense response.

use super::bands::{self, Bands};
use engine::body::{Row, T60_DECAY};

/// `left` is the strike less the partials in their true phases. Noise beyond that would be a halo
/// round a pure tone. `room` is the steady power in each band, which is to be left out.
pub fn fit(strike: &Bands, partials: &Bands, left: &Bands, room: [f32; bands::COUNT]) -> Vec<Row> {
    let decays: Vec<_> = (0..22).map(|step| 1.0 * 1.35f32.powi(step)).collect();
    let envelopes: Vec<_> = decays.iter().map(|&decay| strike.envelope(decay)).collect();
    let mut rows = Vec::new();
    for (band, room) in room.into_iter().enumerate() {
        let floor = room + 1e-5 * strike.loudest();
        // The attack is seen frame by frame, and the tail ever more thinly.
        let frames = std::iter::successors(Some(0), |frame| Some(frame + 1 + frame / 10))
            .take_while(|&frame| frame < strike.frames.len());
        let cell = |frame: usize| {
            let [strike, left] =
                [strike, left].map(|bands| (bands.frames[frame][band] - room).max(0.0));
            let partials = partials.frames[frame][band];
            (frame, strike.min(partials + left) + floor, partials)
        };
        let cells: Vec<_> = frames.map(cell).collect();
        let loudest = cells.iter().map(|cell| cell.1).fold(0.0, f32::max);
        // Each decay is its number and its power at the start.
        let miss = |noise: [(usize, f32); 2]| -> f32 {
            let miss = |&(frame, wanted, partials): &(usize, f32, f32)| {
                let made = partials
                    + floor
                    + noise
                        .iter()
                        .map(|&(decay, power)| power * envelopes[decay][frame])
                        .sum::<f32>();
                // Too much noise would bury partials, so it counts for more than too little.
                (made / wanted).ln().max(0.6 * (wanted / made).ln())
                    * (1.0 + (wanted / floor).log10())
            };
            cells.iter().map(miss).sum()
        };
        // Noise that died any sooner would spill out of its band.
        let usable = decays.iter().take_while(|&&decay| decay < 0.7 * bands::hz(band)).count();
        let mut noise = [(0, 0.0); 2];
        for which in [0, 1, 0, 1] {
            let mut best = miss(noise);
            for (decay, envelope) in envelopes[..usable].iter().enumerate() {
                let most = 2.0 * loudest / envelope.iter().copied().fold(1e-9, f32::max);
                for step in 0..26 {
                    let mut tried = noise;
                    tried[which] =
                        (decay, if step == 25 { 0.0 } else { most * 0.63f32.powi(step) });
                    if miss(tried) < 0.98 * best {
                        (best, noise) = (miss(tried), tried);
                    }
                }
            }
        }
        let row = |(decay, power): (usize, f32)| {
            Row::new(
                bands::hz(band).round(),
                T60_DECAY / decays[decay],
                10.0 * (2.0 * power).log10(),
            )
        };
        rows.extend(noise.into_iter().filter(|noise| noise.1 > floor).map(row));
    }
    rows
}
