//! Voices with handles.

use crate::support::*;
use assert_no_alloc::{assert_no_alloc, violation_count};
use knockabout::{Control, Handle, Pool, Preset, Sound};

fn sound(words: &str) -> Sound {
    Sound::new(&preset(words)).unwrap()
}

fn play(pool: &mut Pool, handle: Handle, seconds: f32) -> Signal {
    let mut samples = vec![0.0; (seconds * RATE) as usize];
    samples.chunks_mut(100).for_each(|block| pool.process_voice(handle, block));
    Signal { samples, rate: RATE }
}

fn alone(sound: &Sound, seed: u64) -> Signal {
    let mut pool = Pool::new(RATE, 1).unwrap();
    let handle = pool.start(sound, seed).unwrap();
    play(&mut pool, handle, 0.3)
}

#[test]
fn voices_of_many_sounds_add_up_to_each_alone_without_allocating() {
    let sounds = Vec::from_iter(kinds_of_sound().iter().map(|words| sound(words)));
    let (mut pool, mut mix) = (Pool::new(RATE, sounds.len()).unwrap(), vec![0.0; 14_400]);
    assert_no_alloc(|| {
        assert!(sounds.iter().all(|sound| pool.start(sound, 7).is_some()));
        assert_eq!(pool.start(&sounds[0], 7), None);
        pool.process(&mut mix);
    });
    for own in sounds.iter().map(|sound| alone(sound, 7)) {
        assert!(own.peak() > 1e-3);
        mix.iter_mut().zip(own.samples).for_each(|(mix, own)| *mix -= own);
    }
    assert!(mix.iter().all(|left| left.abs() < 1e-5) && violation_count() == 0);
}

#[test]
fn a_seed_gives_a_take_and_a_voice_is_the_engines_without_its_space() {
    let bounce = sound("mode=bounce");
    assert!(alone(&bounce, 1) == alone(&bounce, 1) && alone(&bounce, 1) != alone(&bounce, 2));
    let dry = alone(&sound("variation=0 gain=-6 room=1 distance=9 pan=1"), 1);
    assert!((dry.level() - render("variation=0 gain=-6", 0.3).level()).abs() < 0.1);
}

#[test]
fn a_handle_moves_and_ends_its_own_voice_and_no_later_one() {
    let tone = sound("asymmetry=0\n[table]\npartials = [[400, 9, 0]]");
    let mut pool = Pool::new(RATE, 2).unwrap();
    let [moved, other] = [1, 2].map(|seed| pool.start(&tone, seed).unwrap());
    play(&mut pool, moved, 0.1);
    pool.set(moved, Control::Size, 0.6);
    let [lower, same] = [moved, other].map(|own| play(&mut pool, own, 0.6).part(0.1, 0.6));
    assert_near(lower.pitch(100.0, 1000.0), 200.0, 0.01);
    assert_near(same.pitch(100.0, 1000.0), 400.0, 0.01);

    pool.stop(moved);
    let end = play(&mut pool, moved, 0.011);
    let steepest = end.samples.windows(2).map(|two| (two[1] - two[0]).abs()).fold(0.0, f32::max);
    assert!(!pool.is_playing(moved) && steepest < 0.05 * lower.peak());
    let scrape = sound("mode=scrape damping=1");
    let next = pool.start(&scrape, 3).unwrap();
    pool.stop(moved);
    pool.set(next, Control::Wear, 1.0);
    assert!(play(&mut pool, next, 0.5).part(0.4, 0.5).peak() > 1e-3);
    pool.release(next);
    play(&mut pool, next, 1.0);
    assert!(!pool.is_playing(next) && pool.is_playing(other));
}

#[test]
fn a_kit_is_refused() {
    let kit: Preset = "format = 3\n[[sound]]\nkeys = 60".parse().unwrap();
    assert!(Sound::new(&kit).unwrap_err().to_string().contains("kit"));
}
