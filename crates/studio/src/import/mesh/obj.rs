//! Wavefront OBJ. Only its vertices and faces matter, so its materials and textures may be missing.

use super::faces::{Faces, check_count, number, point, words};
use engine::error::{Result, fail};
use std::borrow::Cow;

/// Each statement, with the number of its first line. A backslash joins a line to the next, except in a comment.
fn statements(text: &[u8]) -> impl Iterator<Item = (usize, Cow<'_, [u8]>)> {
    let end = if text.contains(&b'\n') { b'\n' } else { b'\r' };
    let mut lines = (1..).zip(text.split(move |&byte| byte == end).map(<[u8]>::trim_ascii));
    std::iter::from_fn(move || {
        let (number, first) = lines.next()?;
        let mut statement = Cow::from(first);
        while statement.ends_with(b"\\") && !first.contains(&b'#') {
            let whole = statement.to_mut();
            whole.pop();
            whole.push(b' ');
            whole.extend(lines.next().map_or(&[][..], |line| line.1));
        }
        Some((number, statement))
    })
}

pub fn recognises(head: &[u8]) -> bool {
    statements(head).any(|(_, statement)| {
        let mut words = words(&statement);
        words.next() == Some(b"v") && point(&mut words).is_ok()
    })
}

pub fn read(text: &[u8], faces: &mut Faces) -> Result<()> {
    check_count(statements(text).filter(|(_, statement)| statement.starts_with(b"f ")).count())?;
    // A face may come before its vertices.
    for (number, statement) in statements(text) {
        let mut words = words(&statement);
        if words.next() == Some(b"v") {
            point(&mut words)
                .and_then(|point| faces.add_point(point))
                .map_err(|error| error.at(format_args!("line {number}")))?;
        }
    }
    let (mut points, mut corners, mut object) = (0, Vec::new(), Vec::new());
    for (number, statement) in statements(text) {
        let mut words = words(&statement).take_while(|word| !word.starts_with(b"#"));
        match words.next() {
            Some(b"v") => points += 1,
            Some(b"o") => {
                object =
                    words.take(1).map(|word| String::from_utf8_lossy(word).into_owned()).collect();
                faces.begin_part(&object);
            }
            Some(b"g") => faces
                .begin_part(object.iter().map(Cow::from).chain(words.map(String::from_utf8_lossy))),
            Some(b"f") => {
                corners.clear();
                words
                    .try_for_each(|word| corner(word, points).map(|corner| corners.push(corner)))
                    .and_then(|()| faces.add_polygon(&corners))
                    .map_err(|error| error.at(format_args!("line {number}")))?;
            }
            _ => {}
        }
    }
    Ok(())
}

/// From `vertex/texture/normal`, which counts from 1, or back from the `points` so far.
fn corner(word: &[u8], points: usize) -> Result<usize> {
    match number(word.split(|&byte| byte == b'/').next())? {
        vertex @ 1.0.. => Ok(vertex as usize - 1),
        vertex if (-(points as f64)..=-1.0).contains(&vertex) => Ok(points - (-vertex) as usize),
        vertex => fail!("there is no vertex {vertex}; export the model again"),
    }
}
