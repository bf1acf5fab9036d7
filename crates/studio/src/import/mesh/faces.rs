//! What every reader of a model fills, and the words that they read.

use super::parts::is_stand_in;
use crate::solve::{Point, Triangles};
use engine::error::{Error, Result, fail, quoted};
use std::{cmp::Ordering, collections::BTreeSet};

const MOST_FACES: usize = 3_000_000;

/// Refuses a file as soon as it is known to have so many triangles.
pub fn check_count(faces: usize) -> Result<()> {
    if faces > MOST_FACES {
        fail!(
            Limit: "the model is past the limit of 3 million triangles; decimate it, which will hardly change its sound"
        );
    }
    Ok(())
}

pub fn cut_short() -> Error {
    Error::new("the file is cut short or damaged; export it again")
}

#[derive(Default)]
pub struct Faces {
    surface: Triangles,
    /// The faces of stand-ins, and the names of those.
    spare: Vec<[u32; 3]>,
    stand_ins: BTreeSet<String>,
    /// The name of the stand-in that is being read, if one is.
    standing_in: Option<String>,
}

impl Faces {
    pub fn points(&self) -> usize {
        self.surface.points.len()
    }

    /// The faces from now on are of a part that has these `names`.
    pub fn begin_part(&mut self, names: impl IntoIterator<Item = impl AsRef<str>>) {
        let name = names.into_iter().find(|name| is_stand_in(name.as_ref()));
        self.standing_in = name.map(|name| name.as_ref().into());
    }

    pub fn add_point(&mut self, point: [f64; 3]) -> Result<()> {
        const FURTHEST: f64 = 1e12;
        check_count(self.points() / 3)?;
        if !point.iter().all(|part| part.abs() < FURTHEST) {
            fail!("vertex {} is not at a finite place; export the model again", self.points() + 1);
        }
        self.surface.points.push(point.into());
        Ok(())
    }

    /// Its `corners` count from 0. It may be concave.
    pub fn add_polygon(&mut self, corners: &[usize]) -> Result<()> {
        /// A larger one would take too long, and is cut as a fan.
        const MOST_CLIPPED: usize = 200;
        if let Some(missing) = corners.iter().find(|&&corner| corner >= self.points()) {
            fail!(
                "a face has vertex {}, but there are only {}; export the model again",
                missing.saturating_add(1),
                self.points()
            );
        }
        let known = self.surface.faces.len();
        check_count(known + self.spare.len() + corners.len().saturating_sub(2))?;
        let mut left: Vec<_> = corners.iter().map(|&corner| corner as u32).collect();
        // The two sides of a polygon that is given twice are then cut alike.
        let place = |index: &usize| <[f64; 3]>::from(self.surface.points[corners[*index]]);
        let first = (0..corners.len())
            .min_by(|a, b| place(a).partial_cmp(&place(b)).unwrap_or(Ordering::Equal));
        left.rotate_left(first.filter(|_| corners.len() > 3).unwrap_or(0));
        while let Some(ear) =
            (4..=MOST_CLIPPED).contains(&left.len()).then(|| self.ear(&left)).flatten()
        {
            self.surface.faces.push(around(&left, ear));
            left.remove(ear);
        }
        self.surface.faces.extend(left.windows(2).skip(1).map(|pair| [left[0], pair[0], pair[1]]));
        if let Some(name) = &self.standing_in {
            self.spare.extend(self.surface.faces.drain(known..));
            if !self.stand_ins.contains(name) {
                self.stand_ins.insert(name.clone());
            }
        }
        Ok(())
    }

    /// A corner that bulges, and whose triangle holds no other.
    fn ear(&self, corners: &[u32]) -> Option<usize> {
        let fan =
            corners.windows(2).map(|pair| self.surface.area_of([corners[0], pair[0], pair[1]]));
        let normal: Point = fan.sum();
        let turn = |face: [u32; 3]| self.surface.area_of(face).dot(&normal);
        (0..corners.len()).find(|&ear| {
            let face @ [a, b, c] = around(corners, ear);
            let holds = |&other: &u32| {
                !face.contains(&other)
                    && [[a, b], [b, c], [c, a]]
                        .iter()
                        .all(|&[from, to]| turn([from, to, other]) >= 0.0)
            };
            turn(face) > 0.0 && !corners.iter().any(holds)
        })
    }

    /// The surface, and the names of the stand-ins that were left out of it. A file of nothing else is of them.
    pub fn finish(mut self) -> Result<(Triangles, Vec<String>)> {
        if self.surface.faces.is_empty() {
            (self.surface.faces, self.stand_ins) = (self.spare, BTreeSet::new());
        }
        if self.surface.faces.is_empty() {
            fail!(
                "the model has no faces, only points or lines; export it as a mesh with its surfaces"
            );
        }
        Ok((self.surface, self.stand_ins.into_iter().collect()))
    }
}

fn around(corners: &[u32], middle: usize) -> [u32; 3] {
    [corners.len() - 1, 0, 1].map(|on| corners[(middle + on) % corners.len()])
}

pub fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

/// Some exporters write the decimal comma of their language.
pub fn number(word: Option<&[u8]>) -> Result<f64> {
    let word = String::from_utf8_lossy(word.ok_or_else(cut_short)?);
    let read = word.parse().or_else(|_| word.replace(',', ".").parse());
    read.map_err(|_| {
        Error::new(format!("{} is not a number; export the model again", quoted(&word)))
    })
}

/// The next three words.
pub fn point<'a>(words: &mut impl Iterator<Item = &'a [u8]>) -> Result<[f64; 3]> {
    Ok([number(words.next())?, number(words.next())?, number(words.next())?])
}

/// A number as binary formats store it.
#[derive(Clone, Copy, PartialEq)]
pub enum Scalar {
    /// Each has so many bytes.
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

impl Scalar {
    pub fn bytes(self) -> usize {
        let (Self::Signed(bytes) | Self::Unsigned(bytes) | Self::Float(bytes)) = self;
        bytes
    }

    /// From the start of `bytes`.
    pub fn read(self, bytes: &[u8], big_endian: bool) -> Result<f64> {
        let bytes = bytes.get(..self.bytes()).ok_or_else(cut_short)?.iter();
        let join = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = if big_endian { bytes.fold(0, join) } else { bytes.rfold(0, join) };
        let unused = 64 - 8 * self.bytes();
        Ok(match self {
            Self::Signed(_) => ((bits << unused) as i64 >> unused) as f64,
            Self::Unsigned(_) => bits as f64,
            Self::Float(4) => f32::from_bits(bits as u32).into(),
            Self::Float(_) => f64::from_bits(bits),
        })
    }
}
