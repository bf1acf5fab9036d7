use super::*;
use engine::params::Mode;

fn neighbours(name: &str, amount: f32, locks: &[Lock], count: u32) -> (Preset, Vec<Neighbour>) {
    let (sound, mutation) =
        (Preset::named(name).unwrap(), Mutation { amount, locks: Locks(locks.into()) });
    let parent = Parent::new(&sound, &|| true).unwrap();
    (sound, (0..count).map(|number| parent.neighbour(&mutation, number, &|| true)).collect())
}

/// The loudest 300 ms with no weighting, which is not what neighbours are matched by.
fn level(samples: &[f32]) -> f32 {
    let steps: Vec<f32> =
        samples.chunks(4800).map(|step| step.iter().map(|x| x * x).sum()).collect();
    10.0 * (0..steps.len())
        .map(|first| steps[first..].iter().take(3).sum())
        .fold(0.0, f32::max)
        .log10()
}

fn distance(a: &Preset, b: &Preset) -> f32 {
    let apart = |&control: &Control| {
        (control.travel(a.values[control]) - control.travel(b.values[control])).abs()
    };
    Control::ALL.iter().filter(|&&control| control != Control::Gain).map(apart).sum()
}

#[test]
fn far_neighbours_differ_more_than_near_ones_and_are_as_loud() {
    for name in
        ["Frying pan hit", "Marbles spilled on a table", "Single water drop", "Drawer opens"]
    {
        let [near, far] = [0.15, 1.0].map(|amount| {
            let (parent, all) = neighbours(name, amount, &[], 3);
            let own = level(&mono(&audition(&parent, None, &|| true)));
            for Neighbour { sound, samples } in &all {
                assert!((level(samples) - own).abs() < 6.0, "{name}");
                assert!(
                    distance(sound, &parent) > 0.0
                        && sound.values.is_launched() == parent.values.is_launched()
                );
                assert_eq!(sound.gesture.plays_out(), parent.gesture.plays_out());
            }
            assert!(distance(&all[0].sound, &all[1].sound) > 0.0);
            all.iter().map(|neighbour| distance(&neighbour.sound, &parent)).sum::<f32>()
        });
        assert!(far > 2.5 * near, "{name}: {near} {far}");
    }
}

#[test]
fn a_locked_part_never_changes_and_the_rest_does() {
    let of = |locks: &[Lock]| neighbours("Drawer opens", 1.0, locks, 3);
    let (parent, all) = of(&[Lock::Body, Lock::Control(Control::Gain)]);
    for Neighbour { sound, .. } in all {
        assert!(sound.table_text() == parent.table_text() && sound.gesture != parent.gesture);
        assert_eq!(sound.values[Control::Gain], parent.values[Control::Gain]);
    }
    for Neighbour { sound, .. } in of(&[Lock::Gesture, Lock::Control(Control::Size)]).1 {
        assert!(sound.gesture == parent.gesture && sound.table_text() != parent.table_text());
        assert_eq!(sound.values[Control::Size], parent.values[Control::Size]);
    }
}

#[test]
fn no_amount_is_no_change_and_silence_has_no_neighbours() {
    let (mut parent, all) = neighbours("Frying pan hit", 0.0, &[], 1);
    assert_eq!(all[0].sound.to_string(), parent.to_string());
    (parent.values[Control::Mode], parent.values[Control::Speed]) = (Mode::Roll.into(), 0.0);
    assert!(Parent::new(&parent, &|| true).err().unwrap().to_string().contains("silent"));
}
