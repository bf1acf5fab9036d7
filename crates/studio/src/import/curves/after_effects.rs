//! After Effects' keyframes as they are copied, and as Mocha and Blender write them: a header, and
//! then a block for each property, with its name, its headings, and a row for each keyframe.

use super::{
    options::{Options, made_distinct},
    reading::{Origin, Reading},
    stated::Stated,
    track::{Sighting, Track},
    units::Length,
};
use crate::import::text::numbers::strict;
use crate::import::text::timecode;
use engine::{
    error::{Result, fail, quoted},
    params::Control,
};

pub fn recognises(text: &str) -> bool {
    let first = text.lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
    first.contains("After Effects") && first.contains("Keyframe Data")
}

#[derive(Clone)]
struct Block {
    /// Like `Transform Position`.
    name: String,
    /// Its headings, in lower case.
    headings: String,
    /// Each keyframe's frame and values.
    keys: Vec<(f64, [f64; 3])>,
}

impl Block {
    /// Its first value at any frame.
    fn at(&self, frame: f64) -> f64 {
        let next = self.keys.partition_point(|key| key.0 <= frame);
        let (from, [value, ..]) = self.keys[next.saturating_sub(1)];
        match self.keys.get(next).filter(|_| next > 0) {
            Some(&(to, [target, ..])) => value + (target - value) * (frame - from) / (to - from),
            None => value,
        }
    }
}

/// The properties that are animated. One that is not has no frames.
fn blocks(text: &str) -> Result<Vec<Block>> {
    let (mut blocks, mut name, mut is_open) = (Vec::<Block>::new(), "", false);
    for (line, number) in text.lines().zip(1..) {
        let mut cells = line.split_whitespace().peekable();
        let starts_with_digit =
            |cell: &&str| cell.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit());
        if cells.peek() == Some(&"Frame") {
            let name = name.split_whitespace().collect::<Vec<_>>().join(" ");
            blocks.push(Block { name, headings: line.to_lowercase(), keys: Vec::new() });
            is_open = true;
        } else if let Some(block) =
            blocks.last_mut().filter(|_| is_open && cells.peek().is_some_and(starts_with_digit))
        {
            if line.starts_with("\t\t") {
                continue;
            }
            let mut numbers = [0.0; 4];
            for (value, cell) in numbers.iter_mut().zip(cells) {
                *value = strict(&cell.replace(',', "."))
                    .map_err(|error| error.at(format_args!("line {number}")))?;
            }
            let [frame, values @ ..] = numbers;
            if block.keys.last().is_some_and(|last| last.0 > frame) {
                fail!("line {number}: frame {frame} goes back in time; copy the keyframes again");
            }
            block.keys.push((frame, values));
        } else if cells.peek().is_some() {
            (name, is_open) = (line, false);
        }
    }
    blocks.retain(|block| !block.keys.is_empty());
    Ok(blocks)
}

/// The blocks that say where something is. One thing has several, and the best of them stands for it.
fn positions(blocks: &[Block]) -> Vec<Block> {
    const BEST_FIRST: [&str; 4] = ["Position", "Attach Point", "Feature Center", "Anchor Point"];
    let is_place = |block: &&Block| {
        let is_other = ["Size", "Offset"].iter().any(|word| block.name.ends_with(word));
        block.headings.contains("x pixels") && block.keys.len() > 1 && !is_other
    };
    let mut found: Vec<_> = blocks.iter().filter(is_place).cloned().chain(joined(blocks)).collect();
    let rank = |block: &Block| {
        let split = |(rank, end)| Some((block.name.strip_suffix(end)?.to_owned(), rank));
        BEST_FIRST.into_iter().enumerate().find_map(split)
    };
    let mut ranks: Vec<_> = found.iter().filter_map(rank).collect();
    ranks.sort();
    let best = |thing: &String| ranks[ranks.partition_point(|rank| rank.0 < *thing)].1;
    found.retain(|block| rank(block).is_none_or(|(thing, rank)| rank == best(&thing)));
    found
}

/// With Separate Dimensions, each axis of Position is a block with keyframes of its own.
fn joined(blocks: &[Block]) -> Option<Block> {
    let axes = ["X Position", "Y Position", "Z Position"]
        .map(|end| blocks.iter().find(|block| block.name.ends_with(end)));
    let mut frames: Vec<_> =
        axes.iter().flatten().flat_map(|block| &block.keys).map(|key| key.0).collect();
    frames.sort_by(f64::total_cmp);
    frames.dedup();
    let key = |&frame: &f64| (frame, axes.map(|axis| axis.map_or(0.0, |block| block.at(frame))));
    let keys = frames.iter().map(key).collect();
    (frames.len() > 1).then(|| Block {
        name: "Transform Position".into(),
        headings: String::new(),
        keys,
    })
}

/// A number from the header.
fn setting(text: &str, name: &str) -> Option<f64> {
    let value = text.lines().take(12).find_map(|line| line.trim().strip_prefix(name))?;
    strict(&value.replace(',', ".")).ok().filter(|value| *value > 0.0)
}

pub fn read(text: &str, control: Control, options: &Options) -> Result<Reading> {
    let stated = setting(text, "Units Per Second")
        .or(Stated::in_titles(&text[..text.floor_char_boundary(400)]).fps);
    let given = options.fps.or(stated);
    let (fps, blocks) = (timecode::exact(given)?, blocks(text)?);
    let rate = timecode::rate_words(given.unwrap_or(fps), stated);
    let places = if control == Control::Speed { positions(&blocks) } else { Vec::new() };
    let is_slider = |block: &&Block| {
        block.headings.trim() == "frame"
            || (control != Control::Speed && !block.headings.contains("x "))
    };
    let found = if places.is_empty() {
        blocks.iter().filter(is_slider).collect()
    } else {
        Vec::from_iter(&places)
    };
    if found.is_empty() {
        fail!(
            "it has no keyframes of Position or of a slider; select those in After Effects, and copy them again"
        );
    }
    let names = made_distinct(found.iter().map(|block| block.name.clone()).collect());
    let index = options.choose(&names, "properties")?;
    let block = found[index];
    let mut reading = Reading {
        control,
        points: Vec::new(),
        relative: options.relative && places.is_empty(),
        first: block.keys[0].0 / fps,
        clock: if places.is_empty() { Origin::Drawn } else { Origin::Tracked },
        source: format!("After Effects' {}", quoted(&names[index])),
        remarks: Vec::new(),
    };
    if places.is_empty() {
        let unit = if block.headings.contains("percent") { "%" } else { "" };
        let point = |(frame, [value, ..]): &(f64, [f64; 3])| {
            Ok((frame / fps, options.value(control, &format!("{value}{unit}"))?.0))
        };
        reading.points = block.keys.iter().map(point).collect::<Result<_>>()?;
    } else {
        let (metres, words) = options.metres(Length::PIXEL)?;
        // A layer's Position is in the composition's pixels, and all else in its source's.
        let pixels = if block.name.ends_with("Position") { "Comp" } else { "Source" };
        let aspect = setting(text, &format!("{pixels} Pixel Aspect Ratio")).unwrap_or(1.0);
        let mut track = Track::default();
        for &(frame, [x, y, z]) in &block.keys {
            track.add(Sighting {
                time: frame / fps,
                place: [x * aspect, y, z].map(|pixels| pixels * metres),
            });
        }
        // A tracker writes every frame, and an animator only some.
        let frames = block.keys[block.keys.len() - 1].0 - block.keys[0].0;
        let speeds = if (block.keys.len() as f64) < 0.5 * frames {
            track.keyed().map(|points| (points, Vec::new()))
        } else {
            track.tracked()
        };
        (reading.points, reading.remarks) = speeds
            .map_err(|too_fast| too_fast.1.at(format_args!("frame {:.0}", too_fast.0 * fps)))?;
        reading.source += &format!(" {words}");
    }
    reading.source += &format!(", by frame{rate}");
    Ok(reading)
}
