//! A solved model, to and from TOML. Its long lists are little-endian numbers in Base64.

use super::{
    fields::{Field, number, scalar, within},
    packed,
};
use engine::{
    body::{
        MOST_ROWS,
        mesh::{MOST_FACES, MOST_VERTICES, Mesh, Resonance, Solid, Spot, Vector},
    },
    error::{Error, Result, fail},
};
use std::{fmt, ops::RangeInclusive};

/// `within` goes before the name of its section.
pub fn write(
    f: &mut fmt::Formatter<'_>,
    Mesh { solid, through }: &Mesh,
    within: &str,
) -> fmt::Result {
    let [first, second, _] = through.shares;
    writeln!(f, "\n[{within}mesh]\n# A solved model, for a length of 1 m.")?;
    writeln!(f, "through = [{}, {first}, {second}]", through.face)?;
    writeln!(f, "axis = [{}, {}, {}]", solid.axis.x, solid.axis.y, solid.axis.z)?;
    writeln!(f, "volume = {}\nthickness = {}", solid.volume, solid.thickness)?;
    writeln!(
        f,
        "vertices = \"{}\"",
        packed::encode(solid.vertices.iter().flatten().flat_map(|part| part.to_le_bytes()))
    )?;
    writeln!(
        f,
        "faces = \"{}\"",
        packed::encode(solid.faces.iter().flatten().flat_map(|corner| corner.to_le_bytes()))
    )?;
    writeln!(f, "modes = [")?;
    for Resonance { hz, level, step, motion } in &solid.resonances {
        let motion = packed::encode(motion.iter().flatten().map(|part| part.cast_unsigned()));
        writeln!(f, "  [{hz}, {level}, {step}, \"{motion}\"],")?;
    }
    writeln!(f, "]")
}

pub fn read(field: Field) -> Result<Mesh> {
    let fields =
        field.fields(&["through", "axis", "volume", "thickness", "vertices", "faces", "modes"])?;
    let needed = |key: &str| {
        fields.get(key).ok_or_else(|| {
            field.blame(Error::new(format!("it has no {key}; import the model again")))
        })
    };
    let vertices = triples(&needed("vertices")?, i16::from_le_bytes, 3..=MOST_VERTICES)?;
    let faces = triples(&needed("faces")?, u16::from_le_bytes, 1..=MOST_FACES)?;
    if faces.iter().flatten().any(|&corner| usize::from(corner) >= vertices.len()) {
        return Err(needed("faces")?
            .blame(Error::new("a face has a vertex that is not listed; import the model again")));
    }
    let modes = needed("modes")?;
    let mut resonances: Vec<_> =
        modes.items()?.map(|item| resonance(&item, vertices.len())).collect::<Result<_>>()?;
    modes.with(|_| within(resonances.len() as f32, 2.0..=MOST_ROWS as f32))?;
    resonances.sort_by(|a, b| a.hz.total_cmp(&b.hz));
    let [face, first, second] =
        three(&needed("through")?, [0.0..=faces.len() as f32 - 1.0, 0.0..=1.0, 0.0..=1.0])?;
    let solid = Solid {
        axis: Vector::from(three(&needed("axis")?, [-1.0..=1.0, -1.0..=1.0, -1.0..=1.0])?),
        volume: bounded(&needed("volume")?, 1e-9..=4.0)?,
        thickness: bounded(&needed("thickness")?, 1e-5..=1.0)?,
        vertices,
        faces,
        resonances,
    };
    Ok(Mesh { solid: solid.into(), through: Spot::at(face as usize, [first, second]) })
}

fn resonance(item: &Field, vertices: usize) -> Result<Resonance> {
    let [hz, level, step] = three(item, [1e-12..=1e3, 0.0..=1e3, 0.0..=1e3])?;
    let motion =
        item.items()?.nth(3).ok_or_else(|| item.blame(Error::new("it has no mode shape")))?;
    Ok(Resonance {
        hz,
        level,
        step,
        motion: triples(&motion, i8::from_le_bytes, vertices..=vertices)?,
    })
}

fn bounded(field: &Field, range: RangeInclusive<f32>) -> Result<f32> {
    field.with(|value| within(number(value)?, range))
}

/// The first three numbers of a list.
fn three(field: &Field, ranges: [RangeInclusive<f32>; 3]) -> Result<[f32; 3]> {
    let numbers: Vec<_> = field
        .items()?
        .zip(ranges)
        .map(|(item, range)| bounded(&item, range))
        .collect::<Result<_>>()?;
    numbers.try_into().map_err(|_| field.blame(Error::new("it takes three numbers")))
}

fn triples<T, const BYTES: usize>(
    field: &Field,
    from: fn([u8; BYTES]) -> T,
    count: RangeInclusive<usize>,
) -> Result<Vec<[T; 3]>> {
    field.with(|value| {
        let bytes = packed::decode(&scalar(value)?);
        let (triples, _) = bytes.as_chunks().0.as_chunks();
        if !count.contains(&triples.len()) || !bytes.len().is_multiple_of(3 * BYTES) {
            fail!(
                "this is not a whole list in Base64; it may have been cut short when it was copied"
            );
        }
        Ok(triples.iter().map(|triple| triple.map(from)).collect())
    })
}
