//! The sounds that one key plays together.

use super::{Keying, Kind, LONGEST_DELAY, Part, Preset, kit::MOST_PARTS};
use engine::params::{Control, Gesture, Mode, Values};

/// What a kit's Duration does to the layers of a key.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Stretch {
    /// It is added to each one's own.
    #[default]
    Added,
    /// It multiplies their times by this.
    By(f32),
}

/// The seconds of a gesture that ends. One that repeats keeps its pace.
fn one_pass(gesture: &Gesture) -> f32 {
    if gesture.repeat().is_some() { 0.0 } else { gesture.length() }
}

impl Stretch {
    /// `kit` is all of its sounds, in order.
    pub fn of<'a>(
        kit: impl Iterator<Item = (Keying, &'a Values, &'a Gesture)>,
        key: u8,
        duration: f32,
        stretches: bool,
    ) -> Self {
        if duration == 0.0 || !stretches {
            return Self::Added;
        }
        let mut ends = [0.0; MOST_PARTS];
        for (index, (keying, values, gesture)) in kit.take(MOST_PARTS).enumerate() {
            let start = keying.after.and_then(|earlier| ends.get(earlier)).unwrap_or(&0.0);
            let times = [keying.hold, values[Control::Duration], one_pass(gesture)];
            let length = times.into_iter().find(|&seconds| seconds > 0.0).unwrap_or(0.0);
            ends[index] = if keying.has(key) { start + keying.delay + length } else { 0.0 };
        }
        match ends.into_iter().fold(0.0, f32::max) {
            0.0 => Self::Added,
            whole => Self::By(duration / whole),
        }
    }

    pub fn keying(self, keying: Keying) -> Keying {
        let Self::By(factor) = self else { return keying };
        Keying { delay: factor * keying.delay, hold: factor * keying.hold, ..keying }
    }

    /// A layer's `own` values, as the `kit`'s knobs move them.
    pub fn values(self, own: &Values, gesture: &Gesture, kit: &Values) -> Values {
        let mut values = own.in_kit(kit);
        values[Control::Duration] = match (self, own[Control::Duration]) {
            (Self::Added, _) => return values,
            (Self::By(factor), 0.0) => Control::Duration.clamp(factor * one_pass(gesture)),
            (Self::By(factor), seconds) => Control::Duration.clamp(factor * seconds),
        };
        values
    }
}

/// One of the sounds that a key plays, as the kit's knobs move it.
pub struct Layer<'a> {
    /// Its place in any kit.
    pub part: Option<usize>,
    pub values: Values,
    pub gesture: &'a Gesture,
    pub keying: Keying,
}

impl Preset {
    /// A lone sound is its own only layer.
    pub fn layers(&self, key: u8) -> Vec<Layer<'_>> {
        let Self { kit, values, gesture, .. } = self;
        let all =
            kit.iter().map(|Part { sound, keying }| (*keying, &sound.values, &*sound.gesture));
        let stretch = Stretch::of(all.clone(), key, values[Control::Duration], self.stretches);
        let layers = all.enumerate().filter(|(_, own)| own.0.has(key));
        let layers = layers.map(|(part, (keying, own, gesture))| {
            let (values, keying) = (stretch.values(own, gesture, values), stretch.keying(keying));
            Layer { part: Some(part), values, gesture, keying }
        });
        let alone = || Layer { part: None, values: *values, gesture, keying: Keying::EVERYWHERE };
        layers.chain(kit.is_empty().then(alone)).collect()
    }

    /// Whether it is a kit whose sounds all play together, as one sound.
    pub fn is_layered(&self) -> bool {
        let first = self.kit.first().map(|part| part.keying);
        first.is_some_and(|first| self.kit.iter().all(|part| part.keying.has_keys_of(first)))
    }

    /// With all its other sounds muted.
    pub fn soloed(mut self, part: usize) -> Self {
        self.kit.iter_mut().enumerate().for_each(|(index, own)| own.keying.muted = index != part);
        self
    }

    /// Adds a sound, or the layers on a kit's first key, to the keys of the part `beside`. It starts so
    /// many seconds after the note, or `after` another part. A lone sound becomes the first layer.
    pub fn add_layer(&mut self, added: &Self, beside: usize, after: Option<usize>, delay: f32) {
        if self.kit.is_empty() {
            self.become_a_kit(Keying { hold: self.own_hold(), ..Keying::EVERYWHERE });
            (self.name, self.stretches) = ("New layers".into(), true);
        }
        let Keying { lowest, highest, .. } = self.kit[beside.min(self.kit.len() - 1)].keying;
        let key = added.kit.first().map_or(60, |part| part.keying.root());
        let (layers, first) = (added.layers(key), self.kit.len());
        for Layer { part, values, keying, .. } in &layers {
            let sound = Self { values: *values, ..added.part(*part).alone() };
            let earlier =
                layers.iter().position(|own| own.part.is_some() && own.part == keying.after);
            let keying = Keying {
                lowest,
                highest,
                after: earlier.map(|earlier| first + earlier).or(after),
                delay: (keying.delay + if earlier.is_some() { 0.0 } else { delay })
                    .min(LONGEST_DELAY),
                hold: if added.kind == Kind::Kit {
                    keying.hold.min(LONGEST_DELAY)
                } else {
                    sound.own_hold()
                },
                ..*keying
            };
            self.kit.push(Part { sound, keying });
        }
    }

    /// The hold that makes a layer of it play whole at a tap.
    fn own_hold(&self) -> f32 {
        let (values, kind) = (&self.values, self.values.event().kind());
        let can_loop = (kind.lead_in)(values, 1.0, 1.0).is_some();
        let goes_on = can_loop || !values.is_launched() || values.mode() == Mode::Roll;
        let is_held = kind.lasts && goes_on && !self.gesture.plays_out();
        if is_held { usual_hold(values, &self.gesture).min(LONGEST_DELAY) } else { 0.0 }
    }
}

/// The seconds for which a note is held when a sound is tried.
pub fn usual_hold(values: &Values, gesture: &Gesture) -> f32 {
    const USUAL_SECONDS: f32 = 1.5;
    let duration = Some(values[Control::Duration]).filter(|&seconds| seconds > 0.0);
    gesture.usual_hold(values, USUAL_SECONDS).or(duration).unwrap_or(USUAL_SECONDS)
}

#[test]
fn layers_that_are_added_and_removed_keep_their_order_and_can_be_saved() {
    let long: Preset =
        "format = 3\nmode = 'roll'\n[gesture]\nspeed = [[0, 1], [45, 2]]".parse().unwrap();
    let (mut kit, door) = (long.clone(), Preset::named("Door closes").unwrap());
    kit.add_layer(&door, 0, Some(0), 29.99);
    kit.add_layer(&long, 0, Some(2), 0.0);
    kit.remove_part(2);
    let reopened: Preset = kit.to_string().parse().unwrap();
    let afters = Vec::from_iter(reopened.kit.iter().map(|part| part.keying.after));
    assert_eq!(afters, [None, Some(0), Some(1), Some(1)]);
    assert_eq!(reopened.kit[0].keying.hold, LONGEST_DELAY);
}
