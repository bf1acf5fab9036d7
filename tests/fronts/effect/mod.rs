//! Knockabout FX, and the command with `--input`.

mod command;
mod hit;
mod moving;
mod plugin;
mod ring;

use crate::{home::Home, hosts::*, support::*};
use knockabout::Preset;
use std::f32::consts::TAU;
use xtask::{Event::*, Format, Format::*, Host, Product};

fn effect(format: Format, sound: &Preset) -> Host {
    let mut host = inactive_one(format, Product::Effect);
    host.load(&sound.to_string()).unwrap();
    host.activate(RATE.into()).unwrap();
    host
}

/// What the sound of these `words` makes of a mono `input`.
fn through(words: &str, input: &[f32]) -> Signal {
    middle(effect(Clap, &preset(words)).feed(&[], vec![input.into(); 2], 512).unwrap(), RATE)
}

fn signal(seconds: f32, mut sample: impl FnMut(f32) -> f32) -> Vec<f32> {
    (0..(seconds * RATE) as usize).map(|index| sample(index as f32 / RATE)).collect()
}

/// White noise within ±1, times its `level` at each second.
fn noise(seconds: f32, level: impl Fn(f32) -> f32) -> Vec<f32> {
    let mut state = 7u32;
    signal(seconds, |time| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        level(time) * state as i32 as f32 / i32::MAX as f32
    })
}

/// The envelope of taps that die away in so many `seconds`. Each is its time and its decibels.
fn taps(taps: &[(f32, f32)], seconds: f32) -> impl Fn(f32) -> f32 {
    move |time| {
        let begun = taps.iter().filter(|tap| time >= tap.0);
        begun.map(|(at, level)| 10f32.powf(level / 20.0) * ((at - time) / seconds).exp()).sum()
    }
}

/// Two swells of a second, from 0.5 and from 2.5 s, in a quiet room.
fn swells() -> Vec<f32> {
    noise(4.5, |time| 0.002 + 0.3 * (0.5 * TAU * (time - 0.5)).sin().max(0.0))
}

fn write_wav(home: &Home, name: &str, rate: u32, channels: &[Vec<f32>]) {
    let (bits_per_sample, sample_format) = (32, hound::SampleFormat::Float);
    let spec = hound::WavSpec {
        channels: channels.len() as u16,
        sample_rate: rate,
        bits_per_sample,
        sample_format,
    };
    let mut writer = hound::WavWriter::create(home.path(name), spec).unwrap();
    for index in 0..channels[0].len() {
        channels.iter().for_each(|channel| writer.write_sample(channel[index]).unwrap());
    }
    writer.finalize().unwrap();
}
