//! A body with fewer partials, which gives way and sounds as the whole one does.

use super::{Body, Partial, Properties, Stations, dense::WANDER, survey::Survey};

/// A little past each end of hearing, since a key may move them.
const HEARD_HZ: [f32; 2] = [16.0, 22_000.0];

impl Body {
    /// With at most so many partials, where it has these `properties`. Neighbours are merged into the strongest
    /// of them, from the closest on, so the lowest partials stay as they are.
    pub(super) fn thinned(&self, most: usize, properties: Properties) -> Self {
        /// As a real thing of this Asymmetry has them.
        const ASYMMETRY: f32 = 0.1;
        const FIRST_WIDTH: f32 = 1e-3;
        const WIDENING: f32 = 1.05;
        let hz = |index: usize| self.partials[index].within(properties).hz;
        let mut rising = Vec::from_iter(0..self.partials.len());
        rising.sort_by(|&a, &b| hz(a).total_cmp(&hz(b)));
        let [lowest, highest] = HEARD_HZ
            .map(|end| rising.partition_point(|&index| hz(index) * properties.transpose < end));
        // One that is all out of hearing keeps a partial, as every body has.
        let lowest = lowest.min(rising.len() - 1);
        let heard = &rising[lowest..highest.max(lowest + 1)];
        let mut groups = Vec::from_iter(heard.chunks(1));
        let mut width = FIRST_WIDTH;
        while groups.len() > most {
            let mut rest = heard;
            groups.clear();
            while let Some(&first) = rest.first() {
                let end = rest.partition_point(|&index| hz(index) <= hz(first) * (1.0 + width));
                groups.extend(rest.split_off(..end));
            }
            width *= WIDENING;
        }
        let merged = Vec::from_iter(groups.iter().map(|group| self.merge(group, properties)));
        let stations = Stations::new(self.stations.count(), merged.len(), |index, place| {
            merged[index].scale * self.stations.at(place).weight(merged[index].index)
        });
        let partials = merged.iter().map(|own| own.partial.uneven(ASYMMETRY)).collect();
        Self::assemble(&Survey { partials, stations, lap: None }, self.scaling, 0.0, 0.0)
    }

    /// One partial with the mobility and the power of the whole `group`.
    fn merge(&self, group: &[usize], properties: Properties) -> Merged {
        /// Partials that overlap blur into noise. One stands for them by wandering over this many of its own widths.
        const WIDTHS: f32 = 2.0;
        /// Those that stand apart still beat, which a little wander stands for.
        const BEATING: f32 = 0.03;
        let mobility = |index: usize| {
            self.stations.along(index).map(|weight| weight * weight).sum::<f32>() + f32::EPSILON
        };
        let power = |index: usize| mobility(index) * self.partials[index].level().powi(2);
        let sum = |of: &dyn Fn(usize) -> f32| group.iter().map(|&index| of(index)).sum::<f32>();
        let strongest = group.iter().copied().max_by(|&a, &b| power(a).total_cmp(&power(b)));
        let index = strongest.unwrap_or_default();
        let (own, scale) =
            (self.partials[index].within(properties), (sum(&mobility) / mobility(index)).sqrt());
        let gain = (sum(&power) / power(index).max(f32::MIN_POSITIVE)).sqrt() / scale;
        let hz = own.hz * properties.transpose;
        let width = own.loss * properties.loss.decay(hz) / (std::f32::consts::PI * hz);
        let beating = BEATING * (1.0 - 1.0 / scale);
        let is_many = group.len() > 1 || own.wander > 0.0;
        let wander = if is_many { (WIDTHS * width).max(beating).min(WANDER) } else { 0.0 };
        let partial = Partial { mid: gain * own.mid, side: gain * own.side, wander, ..own };
        Merged { partial, index, scale }
    }
}

struct Merged {
    partial: Partial,
    /// The partial whose mode shape it has, and what that is multiplied by.
    index: usize,
    scale: f32,
}
