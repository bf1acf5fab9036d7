//! A picture of a sound's frequencies through time.

use anyhow::Result;
use xtask::measure::{Signal, db};

const TOP_HZ: f32 = 20_000.0;
const RANGE_DB: f32 = 75.0;

/// Decibels, column by column from the top, with height going as the root of frequency.
fn levels(sound: &Signal, seconds: f32, width: usize, height: usize) -> Vec<Vec<f32>> {
    let column = |x: usize| {
        let time = x as f32 / width as f32 * seconds;
        let mut window = sound.part(time - 0.006, time + 0.006).faded();
        window.samples.resize(1024, 0.0);
        let bins = window.spectrum();
        let level = |y| {
            let hz = TOP_HZ * (1.0 - (y as f32 + 0.5) / height as f32).powi(2);
            db(bins[(hz / bins[1].0) as usize].1)
        };
        (0..height).map(level).collect()
    };
    (0..width).map(column).collect()
}

/// The first so many `seconds` of a sound.
pub fn png(sound: &Signal, seconds: f32, width: usize, height: usize) -> Result<Vec<u8>> {
    const SHADES: usize = 64;
    let columns = levels(sound, seconds, width, height);
    let loudest = columns.iter().flatten().fold(f32::MIN, |most, level| level.max(most));
    let shade = |pixel: usize| {
        let share = 1.0 + (columns[pixel % width][pixel / width] - loudest) / RANGE_DB;
        (share * (SHADES - 1) as f32) as u8
    };
    let palette = (0..SHADES).flat_map(|n| colorous::MAGMA.eval_rational(n, SHADES).into_array());
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width as u32, height as u32);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(palette.collect::<Vec<_>>());
    encoder
        .write_header()?
        .write_image_data(&(0..width * height).map(shade).collect::<Vec<_>>())?;
    Ok(bytes)
}
