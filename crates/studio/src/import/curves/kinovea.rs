//! Kinovea's trajectories as text: `T X Y` parted by spaces, with an empty line after each track and
//! perhaps a `# name` before it. It names no units.

use super::{
    options::{Options, made_distinct},
    role::Role,
    stated::Stated,
    units::Length,
};
use crate::import::text::sheet::Sheet;
use engine::error::{Result, fail};

pub fn recognises(text: &str) -> bool {
    text.trim_start().starts_with("#Kinovea Trajectory")
}

/// The track that was picked, as a sheet.
pub fn sheet<'a>(text: &'a str, options: &Options) -> Result<(Sheet<'a, Role>, Stated)> {
    // Each track's name, the line above it, and where its text starts and ends.
    let mut tracks: Vec<(String, usize, [usize; 2])> = Vec::new();
    let (mut name, mut offset) = ("", 0);
    for (above, line) in text.split_inclusive('\n').enumerate() {
        let end = offset + line.len();
        match (line.trim(), tracks.last_mut()) {
            ("", _) => {}
            (remark, _) if remark.starts_with('#') => {
                name = remark.strip_prefix("# ").unwrap_or_default()
            }
            (_, Some((_, _, span))) if span[1] == offset => span[1] = end,
            _ => tracks.push((std::mem::take(&mut name).into(), above, [offset, end])),
        }
        offset = end;
    }
    if tracks.is_empty() {
        fail!("it holds no trajectory; track a point in Kinovea, and export it again");
    }
    let names = made_distinct(tracks.iter().map(|track| track.0.clone()).collect());
    let (_, line, [start, end]) = tracks[options.choose(&names, "things")?];
    let body = &text[start..end];
    let headings = [("T", clock(body)), ("X", Role::Axis(0)), ("Y", Role::Axis(1))];
    let sheet =
        Sheet::headed(body, line, b' ', headings.map(|(text, role)| (text.into(), role)).into());
    Ok((sheet, Stated { length: Some(Length::UNSTATED), decimal_clock: true, ..Stated::default() }))
}

/// Times are as Kinovea's preferences have them, and the step from one frame to the next shows how.
fn clock(body: &str) -> Role {
    let time = |line: &str| line.split_whitespace().next()?.replace(',', ".").parse::<f64>().ok();
    let times: Vec<_> = body.lines().take(20).filter_map(time).collect();
    match times.windows(2).map(|pair| pair[1] - pair[0]).reduce(f64::min) {
        Some(1.0) => Role::Frame,
        Some(step) if step > 1000.0 => Role::Time(Some(1e-6)),
        Some(step) if step > 1.0 => Role::Time(Some(1e-3)),
        _ => Role::Time(Some(1.0)),
    }
}
