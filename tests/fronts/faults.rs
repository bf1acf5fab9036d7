//! What has gone wrong between other instruments and their hosts.

use crate::{hosts::*, support::*};
use knockabout::{Mode, Preset};
use xtask::{Event::*, Format};

fn a_bounce_to_disk_after_playback_gives_the_same_samples(format: Format) {
    for mode in Mode::ALL.map(Mode::name) {
        let mut host =
            host_of(format, &preset(&format!("mode={mode} damping=0.6 room=0.3 liveness=0.3")));
        let cue = [
            (700, NoteOn(60, 1.0)),
            (3000, NoteOn(55, 0.6)),
            (9000, NoteOff(60)),
            (9000, NoteOff(55)),
        ];
        let live = host.play(&cue, 24_000, 64).unwrap();
        while heard(&mut host, &[], 1.0).peak() > 0.0 {}
        host.position = 0;
        assert!(host.play(&cue, 24_000, 4096).unwrap() == live, "{mode}");
    }
}

fn a_restored_project_has_none_of_the_values_that_came_after_it(format: Format) {
    let sound = preset("mode=bounce\n[midi]\nsize = 20");
    let mut host = host_of(format, &sound);
    let (saved, shown) = (host.save().unwrap(), host.parameters().unwrap());
    host.play(&[(0, Set("Material", "steel")), (9, Midi([0xB0, 20, 127]))], 64, 64).unwrap();
    host.restore(&saved).unwrap();
    host.position = 0;
    assert_eq!(host.parameters().unwrap(), shown);
    assert!(note(&mut host) == Player::new(&sound, RATE).play(0.5));
}

fn values_that_come_in_a_flush_or_an_empty_block_are_heard(format: Format) {
    let mut host = inactive(format);
    host.flush(&[Set("Mode", "bounce")]).unwrap();
    host.activate(RATE.into()).unwrap();
    host.flush(&[Set("Material", "glass")]).unwrap();
    host.play(&[(0, Set("Size", "35 cm"))], 0, 64).unwrap();
    assert!(note(&mut host) == render_new("mode=bounce material=glass size=0.35", 0.5));
}

fn a_preset_that_loads_under_a_note_is_no_louder_than_either_sound(format: Format) {
    let names = [
        "Temple bell",
        "Bowling ball",
        "Chair dragged",
        "Desk fan",
        "Window smash",
        "Filling a bucket",
        "Pocket watch",
    ];
    let sounds = names.map(|name| Preset::named(name).unwrap());
    let faint = preset("name=Faint material=steel gain=-30");
    let loud = preset("name=Loud material=steel gain=0 speed=0.03");
    for sounds in [&sounds[..], &[faint, loud]] {
        let alone = |sound: &Preset| Player::new(sound, RATE).play(1.0).peak();
        for (first, second) in sounds.iter().flat_map(|a| sounds.iter().map(move |b| (a, b))) {
            let mut host = host_of(format, first);
            host.play(&[(0, NoteOn(60, 1.0))], 4800, 512).unwrap();
            host.load(&second.to_string()).unwrap();
            let peak = middle(host.play(&[], 4800, 512).unwrap(), RATE).peak();
            let most = alone(first).max(alone(second));
            assert!(
                peak < 1.2 * most,
                "{} to {}: {peak} against {most}",
                first.name(),
                second.name()
            );
        }
    }
}

in_both_formats!(
    a_bounce_to_disk_after_playback_gives_the_same_samples,
    a_restored_project_has_none_of_the_values_that_came_after_it,
    values_that_come_in_a_flush_or_an_empty_block_are_heard,
    a_preset_that_loads_under_a_note_is_no_louder_than_either_sound,
);
