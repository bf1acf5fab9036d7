//! What has gone wrong in other instruments' engines.

use crate::support::*;
use knockabout::{Control, Mode};

#[test]
fn modulating_damping_makes_no_bang() {
    for mode in Mode::ALL.map(Mode::name) {
        let words = format!("mode={mode} material=steel gain=-20");
        let steady = [0.0, 0.5, 1.0]
            .map(|damping| render(&format!("{words} damping={damping}"), 1.0).peak());
        let steady = steady.into_iter().fold(0.0, f32::max);
        for seconds in [0.001, 0.02, 0.2] {
            let mut player = Player::new(&preset(&words), RATE);
            player.play(0.01);
            for step in 0..(0.99 / seconds) as usize {
                player.engine.set(Control::Damping, [1.0, 0.0][step % 2]);
                player.play(seconds);
            }
            let peak = player.heard.peak();
            assert!(peak < 1.5 * steady, "{mode}, every {seconds} s: {peak} against {steady}");
        }
    }
}

/// Lets go after 0.3 s, and plays to the end.
fn ring_out(words: &str, mut each: impl FnMut(&mut Player)) -> Signal {
    let mut player = Player::new(&preset(words), RATE);
    player.play(0.3);
    player.engine.note_off(60);
    while !player.engine.is_idle() {
        each(&mut player);
    }
    player.heard
}

#[test]
fn no_tail_is_cut_while_it_can_be_heard() {
    for mode in Mode::ALL.map(Mode::name) {
        for more in ["material=bronze", "gain=12 pan=0.5 headphones=on", "room=1"] {
            let heard = ring_out(&format!("mode={mode} {more}"), |player| drop(player.play(0.01)));
            let last = heard.samples.iter().rposition(|sample| sample.abs() > 1e-5).unwrap();
            let before = heard.part(last as f32 / RATE - 0.002, last as f32 / RATE).peak();
            assert!(before < 1e-4, "{mode} {more}: {before}");
        }
    }
}

/// Subnormal numbers are what makes a quiet tail slow. The processor notes each time it meets one.
#[test]
#[cfg(target_arch = "x86_64")]
fn a_tail_does_not_dwell_in_subnormal_numbers() {
    fn met_one() -> bool {
        const DENORMAL: u32 = 2;
        let mut status = 0u32;
        // SAFETY: This reads the status register, and clears one flag that nothing else reads.
        unsafe {
            std::arch::asm!("stmxcsr [{}]", in(reg) &mut status);
            std::arch::asm!("ldmxcsr [{}]", in(reg) &(status & !DENORMAL));
        }
        status & DENORMAL != 0
    }
    let _ = std::hint::black_box(std::hint::black_box(1e-40f32) * 0.5);
    assert!(met_one());
    for mode in Mode::ALL.map(Mode::name) {
        for more in
            ["material=bronze", "material=rubber room=0.5 distance=20 headphones=on pan=0.5"]
        {
            let (mut slow, mut all) = (0, 0);
            ring_out(&format!("mode={mode} {more}"), |player| {
                met_one();
                player.engine.process(&mut [0.0; 64], &mut [0.0; 64]);
                (slow, all) = (slow + usize::from(met_one()), all + 1);
            });
            assert!(20 * slow < all, "{mode} {more}: {slow} of {all} blocks");
        }
    }
}

#[test]
fn a_body_too_small_to_have_a_partial_plays_on_and_rings_once_it_has_grown() {
    for mode in [Mode::Roll, Mode::Scrape, Mode::Machine].map(Mode::name) {
        let words = format!("mode={mode} material=glass shape=block size=0.01 mass=0.001");
        let mut player = Player::new(&preset(&words), RATE);
        assert!(player.play(0.5).peak() <= 1.0);
        assert_eq!(player.engine.partials(), 0, "{mode}");
        player.engine.set(Control::Size, 0.5);
        player.play(0.5);
        assert!(player.engine.partials() > 0 && player.play(0.5).peak() > 1e-4, "{mode}");
    }
}
