//! The timing of one falling thing, after Rath's bouncer and dropper.

use crate::{interactor::GRAVITY, powers::powf, random::Random};
use libm::exp2f;

/// Pieces that fly apart meet ever less often.
const DROPPER_TIME_RATIO: f32 = 1.7;

/// How a thing bounces.
#[derive(Debug, Clone, Copy)]
pub struct Bouncing {
    /// The speed of the first hit, m/s.
    pub speed: f32,
    pub restitution: f32,
    /// 0 for a ball, up to 1 for a thing that tumbles.
    pub unevenness: f32,
    /// Seconds that a contact lasts.
    pub contact_time: f32,
    /// The thing comes to rest once a flight would be shorter than this, in seconds.
    pub shortest_flight: f32,
}

/// How things bounce, and what all their times are multiplied by to fit a Duration.
#[derive(Debug, Clone, Copy)]
pub struct Timing {
    pub bouncing: Bouncing,
    pub stretch: f32,
}

impl Timing {
    /// As physics has it.
    pub fn natural(bouncing: Bouncing) -> Self {
        Self { bouncing, stretch: 1.0 }
    }
}

/// What happens to a piece between breaking off and landing.
#[derive(Clone, Copy)]
pub struct Jostling {
    /// How many other pieces it meets, ever more slowly from `first_wait` seconds apart.
    pub collisions: u8,
    pub first_wait: f32,
    /// Seconds from the last of them to the landing.
    pub drop_time: f32,
    pub landing_strength: f32,
}

/// Rath's bouncer: two geometric series, of waits and of strengths, each term drawn at random below
/// its ceiling. With a time ratio above 1 it is his dropper.
#[derive(Debug, Clone, Copy)]
struct Bouncer {
    wait: f32,
    strength: f32,
}

impl Bouncer {
    fn next(
        &mut self,
        time_ratio: f32,
        speed_ratio: f32,
        unevenness: f32,
        random: &mut Random,
    ) -> Self {
        /// The most of a term that a thing can lose by tumbling.
        const MOST_LOST: f32 = 0.85;
        self.wait *= time_ratio;
        self.strength *= speed_ratio;
        // Energy that goes into spin is missing from the flight and from the hit that ends it.
        let spin = random.unit();
        Self {
            wait: self.wait * (1.0 - MOST_LOST * unevenness * spin),
            strength: self.strength * (1.0 - MOST_LOST * unevenness * 0.5 * (spin + random.unit())),
        }
    }
}

#[derive(Debug, Clone)]
pub struct Fall {
    /// When the next hit lands, in seconds, and how hard against the first. At strength 0 none is left.
    due: f32,
    strength: f32,
    /// Collisions with other pieces still to come before the first landing.
    collisions: u8,
    dropper: Bouncer,
    /// Seconds from the last collision to the landing.
    drop_time: f32,
    bouncer: Bouncer,
    /// The flight that follows when a second corner has landed.
    after_corner: Option<Bouncer>,
    /// The power to which it raises the restitution. Below 1 it is livelier than the others.
    deadness: f32,
    /// For the latest restitution: its own ratios of times and of speeds.
    ratios: Option<(f32, [f32; 2])>,
    /// The seconds for which it tumbles away after its bounces, and how many of them are left.
    tumble: [f32; 2],
    random: Random,
}

impl Fall {
    /// A thing that first hits at `due` seconds, with `strength`.
    pub fn new(due: f32, strength: f32, random: Random) -> Self {
        let bouncer = Bouncer { wait: strength, strength };
        Self {
            due,
            strength,
            collisions: 0,
            dropper: bouncer,
            drop_time: 0.0,
            bouncer,
            after_corner: None,
            deadness: 1.0,
            ratios: None,
            tumble: [0.0; 2],
            random,
        }
    }

    /// The same thing as a piece that meets others before it lands.
    pub fn jostled(self, jostling: Jostling) -> Self {
        let landing = jostling.landing_strength;
        Self {
            collisions: jostling.collisions + 1,
            dropper: Bouncer { wait: jostling.first_wait, strength: self.strength },
            drop_time: jostling.drop_time,
            bouncer: Bouncer { wait: landing, strength: landing },
            ..self
        }
    }

    /// The same thing with a restitution of its own, and perhaps a way to tumble, as far as `skitter`
    /// gives it those.
    pub fn skittering(mut self, skitter: f32) -> Self {
        const DEADNESS_OCTAVES: f32 = 1.0;
        /// Most stop soon, and a few go far.
        const LONGEST_SECONDS: f32 = 1.5;
        const RARITY: i32 = 4;
        if skitter > 0.0 {
            self.deadness = exp2f(DEADNESS_OCTAVES * skitter * self.random.signed());
            self.tumble = [LONGEST_SECONDS * skitter * self.random.unit().powi(RARITY); 2];
        }
        self
    }

    /// Seconds from the note to the next hit, or to the last if it is at rest.
    pub fn due(&self) -> f32 {
        self.due
    }

    /// The next hit's strength against a full one.
    pub fn strength(&self) -> f32 {
        self.strength
    }

    pub fn is_at_rest(&self) -> bool {
        self.strength == 0.0
    }

    /// Whether the next hit is on the ground, not on another piece.
    pub fn is_landing(&self) -> bool {
        self.collisions == 0
    }

    /// Moves on to the following hit.
    pub fn advance(&mut self, bouncing: &Bouncing) {
        /// Pieces that fly apart meet ever more gently, and never evenly.
        const DROPPER_SPEED_RATIO: f32 = 0.72;
        const DROPPER_LEAST_UNEVENNESS: f32 = 0.6;
        let next = match self.collisions {
            0 => self.rebound(bouncing),
            1 => Bouncer { wait: self.drop_time, strength: self.bouncer.strength },
            _ => self.dropper.next(
                DROPPER_TIME_RATIO,
                DROPPER_SPEED_RATIO,
                bouncing.unevenness.max(DROPPER_LEAST_UNEVENNESS),
                &mut self.random,
            ),
        };
        self.collisions = self.collisions.saturating_sub(1);
        self.due += next.wait;
        self.strength = next.strength;
    }

    /// When the last hit will land, if nothing changes.
    pub fn end(&self, bouncing: &Bouncing) -> f32 {
        let mut fall = self.clone();
        while !fall.is_at_rest() {
            fall.advance(bouncing);
        }
        fall.due
    }

    /// Whether it is sure to be at rest by this `time`, which is far quicker to tell than its [`end`](Self::end).
    pub fn rests_by(&self, time: f32, bouncing: &Bouncing) -> bool {
        /// More than rounding can add.
        const MARGIN: f32 = 1.001;
        // Each series is summed as if no term fell below its ceiling.
        let growth = powf(DROPPER_TIME_RATIO, self.collisions.into());
        let jostling = self.dropper.wait * growth / (DROPPER_TIME_RATIO - 1.0) + self.drop_time;
        let jostling = if self.is_landing() { 0.0 } else { jostling };
        let restitution = powf(bouncing.restitution, self.deadness);
        let first_flight = 2.0 * bouncing.speed / GRAVITY * self.bouncer.wait * restitution;
        let flights = first_flight / (1.0 - restitution).max(0.0);
        let contacts = flights / bouncing.shortest_flight * bouncing.contact_time;
        let begun = self.after_corner.map_or(0.0, |flight| flight.wait);
        MARGIN * (self.due + jostling + begun + flights + contacts + self.tumble[1]) < time
    }

    fn rebound(&mut self, bouncing: &Bouncing) -> Bouncer {
        /// The ear follows the last chatter further down than the speed alone would carry it.
        const SPEED_RATIO_EXPONENT: f32 = 0.7;
        /// An irregular thing often lands on one corner, and slaps another down before it flies. The
        /// slap's time is a share of the flight, and its strength a share of the landing's.
        const SLAP_PROBABILITY: f32 = 0.9;
        const SLAP_TIME: [f32; 2] = [0.04, 0.25];
        const SLAP_STRENGTH: [f32; 2] = [0.3, 0.8];
        if let Some(flight) = self.after_corner.take() {
            return flight;
        }
        let Bouncing { speed, restitution, unevenness, .. } = *bouncing;
        let [restitution, speed_ratio] = match self.ratios {
            Some((known, ratios)) if known == restitution => ratios,
            _ => {
                let own = powf(restitution, self.deadness);
                self.ratios.insert((restitution, [own, powf(own, SPEED_RATIO_EXPONENT)])).1
            }
        };
        let before = self.bouncer.strength;
        let first_flight = 2.0 * speed / GRAVITY;
        let next = self.bouncer.next(restitution, speed_ratio, unevenness, &mut self.random);
        if first_flight * self.bouncer.wait < bouncing.shortest_flight {
            return self.tumble();
        }
        let flight = first_flight * next.wait + bouncing.contact_time;
        // All three are drawn either way, so that Asymmetry does not reshuffle later bounces.
        let slaps = self.random.unit() < SLAP_PROBABILITY * unevenness;
        let (share, strength) = (self.random.within(SLAP_TIME), self.random.within(SLAP_STRENGTH));
        if !slaps {
            return Bouncer { wait: flight, ..next };
        }
        self.after_corner = Some(Bouncer { wait: (1.0 - share) * flight, ..next });
        Bouncer { wait: share * flight, strength: strength * before }
    }

    /// It goes over from edge to edge, ever more gently, and now and then runs into another.
    fn tumble(&mut self) -> Bouncer {
        const WAIT_SECONDS: [f32; 2] = [0.012, 0.09];
        const EDGE: f32 = 0.07;
        const MEETING: f32 = 0.5;
        const MEETING_RARITY: i32 = 12;
        let [whole, left] = &mut self.tumble;
        if *left < WAIT_SECONDS[1] {
            return Bouncer { wait: 0.0, strength: 0.0 };
        }
        let wait = self.random.log_within(WAIT_SECONDS);
        let force = EDGE + MEETING * self.random.unit().powi(MEETING_RARITY);
        let strength = force * *left / *whole;
        *left -= wait;
        Bouncer { wait, strength }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fall_is_never_said_to_rest_before_its_end() {
        let (mut random, mut told) = (Random::keyed(1), 0);
        for key in 0..2000 {
            let bouncing = Bouncing {
                speed: random.log_between(0.05, 10.0),
                restitution: random.between(0.05, 0.95),
                unevenness: random.signed().max(0.0),
                contact_time: random.log_between(1e-5, 2e-2),
                shortest_flight: random.log_between(1e-3, 2e-2),
            };
            let jostling = (key % 2 == 0).then(|| Jostling {
                collisions: random.between(0.0, 7.0) as u8,
                first_wait: random.log_between(1e-3, 0.1),
                drop_time: random.unit(),
                landing_strength: random.between(0.1, 1.0),
            });
            let fall = Fall::new(random.unit(), random.between(0.1, 1.0), Random::keyed(key));
            let mut fall =
                jostling.into_iter().fold(fall, Fall::jostled).skittering(random.signed());
            let end = fall.end(&bouncing);
            told += usize::from(fall.rests_by(2.0 * end, &bouncing));
            while !fall.is_at_rest() {
                assert!(!fall.rests_by(end, &bouncing), "{fall:?} with {bouncing:?}");
                fall.advance(&bouncing);
            }
        }
        assert!(told > 1500, "only {told} are known to rest by twice their end");
    }
}
