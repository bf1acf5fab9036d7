use super::*;
use engine::params::Mode;

fn engine(text: &str) -> Engine {
    Engine::new(&format!("format = 1\n{text}").parse().unwrap(), 48_000.0).unwrap()
}

fn run(engine: &mut Engine, samples: usize) -> Vec<f32> {
    let (mut left, mut right) = (vec![0.0; samples], vec![0.0; samples]);
    engine.process(&mut left, &mut right);
    left
}

fn keys(engine: &Engine) -> Vec<u8> {
    engine
        .strips
        .iter()
        .filter(|strip| strip.is_active())
        .map(|strip| strip.playing.note.key)
        .collect()
}

/// One low partial that rings for a long time, so that any step in it stands out.
const TONE: &str = "tracking = 0\nhardness = 0\nstriker = 'steel'\nasymmetry = 0\n\
    [table]\npartials = [[100, 60, 0]]";

#[test]
fn stealing_takes_the_quietest_released_voice_before_a_held_one() {
    let mut engine = engine(TONE);
    for key in 0..64 {
        engine.note_on(key, [0.01, 0.2, 0.5].get(usize::from(key)).copied().unwrap_or(1.0));
    }
    run(&mut engine, 4800);
    (1..64).for_each(|key| engine.note_off(key));
    for (key, stolen) in [(100, 1), (101, 2)] {
        engine.note_on(key, 1.0);
        let keys = keys(&engine);
        assert!(keys.contains(&0) && keys.contains(&key) && !keys.contains(&stolen), "{keys:?}");
    }
}

#[test]
fn a_stolen_voice_leaves_without_a_click() {
    let mut engine = engine(TONE);
    engine.note_on(0, 1.0);
    engine.note_off(0);
    (1..64).for_each(|key| engine.note_on(key, 0.003));
    // Every phase of the tone gets its turn.
    for wait in (9600..10_080).step_by(60) {
        let mut sound = run(&mut engine, wait).split_off(wait - 480);
        let steepest =
            |sound: &[f32]| sound.windows(2).map(|w| (w[1] - w[0]).abs()).fold(0.0, f32::max);
        let before = steepest(&sound);
        engine.note_on(100, 0.001);
        assert!(!keys(&engine).contains(&0));
        sound.extend(run(&mut engine, 960));
        assert!(steepest(&sound) < 1.3 * before);
        engine.note_off(100);
        engine.note_on(0, 1.0);
        engine.note_off(0);
    }
}

#[test]
fn a_voice_that_goes_non_finite_is_dropped_alone() {
    for mode in Mode::ALL {
        let mut engine = engine(&format!("mode = '{}'\nroom = 0.3", mode.name()));
        engine.note_on(60, 1.0);
        engine.note_on(48, 1.0);
        run(&mut engine, 480);
        engine.strips[0].poison();
        assert!(run(&mut engine, 480).iter().all(|sample| sample.is_finite()));
        assert_eq!(keys(&engine), [48]);

        engine.choke(|_| true);
        engine.note_on(72, 1.0);
        assert!(run(&mut engine, 4800).iter().all(|sample| sample.is_finite()));
        assert!(keys(&engine) == [72] && engine.strips[0].claim(&engine.pool).1 > 1e-5, "{mode:?}");
    }
}

#[test]
fn the_pedal_holds_a_roll_through_all_notes_off() {
    let mut engine = engine("mode = 'roll'\ndamping = 1");
    [[0xB2, 64, 127], [0x92, 60, 100], [0xB2, 123, 0]].into_iter().for_each(|m| engine.midi(m));
    run(&mut engine, 48_000);
    assert_eq!(engine.voices(), 1);
    engine.midi([0xB2, 64, 0]);
    run(&mut engine, 48_000);
    assert!(engine.is_idle());
}

#[test]
fn a_note_sounds_the_same_wherever_playback_began() {
    let note_at = |start: i64, note: i64| {
        let mut engine = engine("mode = 'bounce'");
        engine.locate(start);
        run(&mut engine, (note - start) as usize);
        engine.note_on(60, 1.0);
        run(&mut engine, 24_000)
    };
    assert_eq!(note_at(0, 50_000), note_at(31_337, 50_000));
    assert_ne!(note_at(0, 50_000), note_at(0, 60_000));
}
