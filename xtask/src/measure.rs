//! What can be measured in a rendered sound.

use realfft::RealFftPlanner;
use std::f64::consts::TAU;

/// One channel.
#[derive(Clone, PartialEq)]
pub struct Signal {
    pub samples: Vec<f32>,
    pub rate: f32,
}

pub fn db(power: f32) -> f32 {
    10.0 * power.max(1e-30).log10()
}

pub fn cents(hz: f32, against: f32) -> f32 {
    1200.0 * (hz / against).log2()
}

impl Signal {
    pub fn seconds(&self) -> f32 {
        self.samples.len() as f32 / self.rate
    }

    pub fn part(&self, from: f32, to: f32) -> Self {
        let [from, to] = [from, to].map(|t| ((t * self.rate) as usize).min(self.samples.len()));
        Self { samples: self.samples[from..to].to_vec(), rate: self.rate }
    }

    pub fn peak(&self) -> f32 {
        self.samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
    }

    /// The mean square in decibels.
    pub fn level(&self) -> f32 {
        let sum: f64 = self.samples.iter().map(|&sample| f64::from(sample).powi(2)).sum();
        db(sum as f32 / self.samples.len() as f32)
    }

    /// The first and last times at which it comes within `range` dB of its peak.
    pub fn extent(&self, range: f32) -> (f32, f32) {
        let least = self.peak() * 10f32.powf(-range / 20.0);
        let loud = |sample: &f32| sample.abs() > least;
        let time = |index: Option<usize>| index.expect("it is silent") as f32 / self.rate;
        (time(self.samples.iter().position(loud)), time(self.samples.iter().rposition(loud)))
    }

    /// Each frequency up to 20 kHz, and its energy.
    pub fn spectrum(&self) -> Vec<(f32, f32)> {
        let mut padded = self.samples.clone();
        padded.resize((2 * padded.len()).next_power_of_two(), 0.0);
        let fft = RealFftPlanner::new().plan_fft_forward(padded.len());
        let (mut bins, width) = (fft.make_output_vec(), self.rate / padded.len() as f32);
        fft.process(&mut padded, &mut bins).unwrap();
        let energy = |(index, bin): (usize, &realfft::num_complex::Complex32)| {
            (index as f32 * width, 2.0 * bin.norm_sqr() / self.rate / self.rate * width)
        };
        bins.iter().enumerate().map(energy).take_while(|bin| bin.0 < 20_000.0).collect()
    }

    pub fn faded(&self) -> Self {
        let length = self.samples.len() as f64;
        let hann = |(index, sample): (usize, &f32)| {
            sample * (0.5 - 0.5 * (TAU * (index as f64 + 0.5) / length).cos()) as f32
        };
        Self { samples: self.samples.iter().enumerate().map(hann).collect(), rate: self.rate }
    }

    /// The energy between two frequencies, in decibels.
    pub fn band(&self, low: f32, high: f32) -> f32 {
        db(self.spectrum().iter().filter(|bin| (low..high).contains(&bin.0)).map(|bin| bin.1).sum())
    }

    /// The energy of each octave from 62 Hz to 16 kHz, in decibels.
    pub fn octaves(&self) -> [f32; 8] {
        let mut sums = [0.0; 8];
        for (hz, energy) in self.spectrum().into_iter().filter(|bin| bin.0 >= 62.5) {
            if let Some(sum) = sums.get_mut((hz / 62.5).log2() as usize) {
                *sum += energy;
            }
        }
        sums.map(db)
    }

    /// The mean decibels between its thirds of an octave and `other`'s, from 90 Hz to 14 kHz, with the level taken
    /// out. A third counts as no more than 50 dB below the whole.
    pub fn colour_against(&self, other: &Self) -> f32 {
        const THIRDS: usize = 22;
        let [own, other] = [self, other].map(|sound| {
            let mut sums = [0.0; THIRDS];
            for (hz, energy) in sound.spectrum().into_iter().filter(|bin| bin.0 >= 89.0) {
                sums.get_mut((3.0 * (hz / 89.0).log2()) as usize)
                    .into_iter()
                    .for_each(|sum| *sum += energy);
            }
            sums.map(|sum| db(sum / sums.iter().sum::<f32>()).max(-50.0))
        });
        let gaps: [f32; THIRDS] = std::array::from_fn(|third| own[third] - other[third]);
        let mean = gaps.iter().sum::<f32>() / THIRDS as f32;
        gaps.iter().map(|gap| (gap - mean).abs()).sum::<f32>() / THIRDS as f32
    }

    /// Where its energy sits, in Hz.
    pub fn centroid(&self) -> f32 {
        let spectrum = self.spectrum();
        spectrum.iter().map(|(hz, energy)| hz * energy).sum::<f32>()
            / spectrum.iter().map(|bin| bin.1).sum::<f32>()
    }

    /// The strongest frequency in a range.
    pub fn pitch(&self, low: f32, high: f32) -> f32 {
        let bins = self.faded().spectrum();
        let inside = (1..bins.len() - 1).filter(|&index| (low..high).contains(&bins[index].0));
        let top = inside.max_by(|&a, &b| bins[a].1.total_cmp(&bins[b].1)).unwrap();
        let [below, at, above] = [top - 1, top, top + 1].map(|index| db(bins[index].1));
        bins[top].0 + bins[1].0 * 0.5 * (below - above) / (below - 2.0 * at + above)
    }

    /// The amplitude of one frequency.
    pub fn tone(&self, hz: f32) -> f32 {
        let (mut re, mut im) = (0.0, 0.0);
        for (index, &sample) in self.faded().samples.iter().enumerate() {
            let (sin, cos) = (TAU * f64::from(hz) * index as f64 / f64::from(self.rate)).sin_cos();
            (re, im) = (re + f64::from(sample) * cos, im + f64::from(sample) * sin);
        }
        4.0 * f64::hypot(re, im) as f32 / self.samples.len() as f32
    }

    /// The ring time at one frequency, from its fall between the two halves.
    pub fn t60(&self, hz: f32) -> f32 {
        let half = 0.5 * self.seconds();
        let [early, late] = [0.0, half].map(|from| self.part(from, from + half).tone(hz));
        3.0 * half / (early / late).log10()
    }

    /// The root mean square in steps of `seconds`.
    pub fn envelope(&self, seconds: f32) -> Self {
        let step = (seconds * self.rate).round() as usize;
        let rms = |chunk: &[f32]| (chunk.iter().map(|x| x * x).sum::<f32>() / step as f32).sqrt();
        let samples = self.samples.chunks_exact(step).map(rms).collect();
        Self { samples, rate: self.rate / step as f32 }
    }

    /// The swings of its level about the mean, as fractions of it.
    pub fn throb(&self) -> Self {
        let mut envelope = self.envelope(0.002);
        let mean = envelope.samples.iter().sum::<f32>() / envelope.samples.len() as f32;
        envelope.samples.iter_mut().for_each(|level| *level = *level / mean - 1.0);
        envelope
    }

    /// The times at which its treble jumps by 8 dB, to within `range` dB of its loudest.
    pub fn onsets(&self, range: f32) -> Vec<f32> {
        let samples = self.samples.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let envelope = Self { samples, rate: self.rate }.envelope(0.0005);
        let least = envelope.peak() * 10f32.powf(-range / 20.0);
        let mut times: Vec<f32> = Vec::new();
        for (index, &level) in envelope.samples.iter().enumerate() {
            let before = &envelope.samples[index.saturating_sub(9)..index.saturating_sub(1)];
            let time = index as f32 / envelope.rate;
            if level > before.iter().fold(least, |most, level| most.max(2.5 * level))
                && times.last().is_none_or(|last| time - last > 0.003)
            {
                times.push(time);
            }
        }
        times
    }
}
