//! STL, as text or binary.

use super::faces::{Faces, Scalar, check_count, cut_short, point, words};
use engine::error::Result;

/// The bytes of a binary file's heading with its count, and of each facet.
pub const HEADING: usize = 84;
const FACET: usize = 50;

fn count(head: &[u8]) -> Option<usize> {
    Some(u32::from_le_bytes(*head.get(HEADING - 4..)?.first_chunk()?) as usize)
}

/// For a file of `length` bytes. Its heading may begin with "solid", as text does.
pub fn is_binary(head: &[u8], length: u64) -> bool {
    count(head).is_some_and(|count| (HEADING + FACET * count) as u64 == length)
}

pub fn is_text(head: &[u8]) -> bool {
    let has = |wanted: &[u8]| words(head).any(|word| word.eq_ignore_ascii_case(wanted));
    has(b"solid") && (has(b"facet") || has(b"endsolid"))
}

pub fn read_binary(bytes: &[u8], faces: &mut Faces) -> Result<()> {
    /// The bytes of a normal, and of each corner.
    const VECTOR: usize = 12;
    let (count, facets) = count(bytes).zip(bytes.get(HEADING..)).ok_or_else(cut_short)?;
    // A writer that streams leaves its count at 0.
    let count = if count == 0 { facets.len() / FACET } else { count };
    let facets = facets.get(..FACET * count).ok_or_else(cut_short)?;
    check_count(count)?;
    for facet in facets.chunks(FACET) {
        for corner in facet[VECTOR..].chunks_exact(VECTOR) {
            let part = |axis: usize| Scalar::Float(4).read(&corner[4 * axis..], false);
            faces.add_point([part(0)?, part(1)?, part(2)?])?;
        }
        faces.add_polygon(&[3, 2, 1].map(|back| faces.points() - back))?;
    }
    Ok(())
}

pub fn read_text(text: &[u8], faces: &mut Faces) -> Result<()> {
    let (mut words, mut corners, mut ended) = (words(text), Vec::new(), false);
    let mut in_a_loop = false;
    while let Some(word) = words.next() {
        if word.eq_ignore_ascii_case(b"solid") {
            faces.begin_part(words.clone().next().map(String::from_utf8_lossy));
        } else if word.eq_ignore_ascii_case(b"vertex") && in_a_loop {
            corners.push(faces.points());
            faces.add_point(point(&mut words)?)?;
        } else if word.eq_ignore_ascii_case(b"loop") {
            (in_a_loop, ended) = (true, false);
        } else if word.eq_ignore_ascii_case(b"endloop") {
            in_a_loop = false;
            faces.add_polygon(&std::mem::take(&mut corners))?;
        }
        ended |= word.eq_ignore_ascii_case(b"endsolid");
    }
    if ended { Ok(()) } else { Err(cut_short()) }
}
