//! Wavefront OBJ. Only its vertices and faces matter, so its materials and textures may be missing.

use super::faces::{Faces, check_count, number, point, words};
use crate::error::{Result, fail};

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let end = if text.contains(&b'\n') { b'\n' } else { b'\r' };
    text.split(move |&byte| byte == end)
}

pub fn recognises(head: &[u8]) -> bool {
    lines(head).any(|line| {
        let mut words = words(line);
        words.next() == Some(b"v") && point(&mut words).is_ok()
    })
}

pub fn read(text: &[u8], faces: &mut Faces) -> Result<()> {
    check_count(lines(text).filter(|line| line.starts_with(b"f ")).count())?;
    // A face may come before its vertices.
    for (number, line) in (1..).zip(lines(text)) {
        let mut words = words(line);
        if words.next() == Some(b"v") {
            point(&mut words)
                .and_then(|point| faces.add_point(point))
                .map_err(|error| error.at(format_args!("line {number}")))?;
        }
    }
    let (mut points, mut corners, mut goes_on) = (0, Vec::new(), false);
    for (number, line) in (1..).zip(lines(text)) {
        let mut words = words(line).take_while(|word| !word.starts_with(b"#"));
        match if goes_on { Some(&b"f"[..]) } else { words.next() } {
            Some(b"v") => points += 1,
            Some(b"f") => {
                let at_line = |error: crate::error::Error| error.at(format_args!("line {number}"));
                goes_on = line.trim_ascii_end().ends_with(b"\\");
                for word in words.filter(|word| *word != b"\\") {
                    corners.push(corner(word, points).map_err(at_line)?);
                }
                if !goes_on {
                    faces.add_polygon(&corners).map_err(at_line)?;
                    corners.clear();
                }
            }
            _ => {}
        }
    }
    Ok(())
}

/// From `vertex/texture/normal`, which counts from 1, or back from the `points` so far.
fn corner(word: &[u8], points: usize) -> Result<usize> {
    match number(word.split(|byte| b"/\\".contains(byte)).next())? {
        vertex @ 1.0.. => Ok(vertex as usize - 1),
        vertex if (-(points as f64)..=-1.0).contains(&vertex) => Ok(points - (-vertex) as usize),
        vertex => fail!("there is no vertex {vertex}; export the model again"),
    }
}
