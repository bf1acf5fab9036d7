//! Stanford PLY, as text or binary, with any other properties that a scanner adds.

use super::faces::{Faces, Scalar, check_count, cut_short, number, words};
use engine::error::{Result, fail, quoted};

struct Element<'a> {
    name: &'a [u8],
    count: usize,
    properties: Vec<Property<'a>>,
}

struct Property<'a> {
    name: &'a [u8],
    /// Of its length, if it is a list.
    length: Option<Scalar>,
    scalar: Scalar,
}

pub fn recognises(head: &[u8]) -> bool {
    words(head).next() == Some(b"ply")
}

pub fn is_text(head: &[u8]) -> bool {
    words(head).skip_while(|word| *word != b"format").nth(1) == Some(b"ascii")
}

pub fn read(bytes: &[u8], faces: &mut Faces) -> Result<()> {
    const END: &[u8] = b"end_header";
    let end = bytes.windows(END.len()).position(|word| word == END).ok_or_else(cut_short)?;
    let (heading, rest) = (&bytes[..end], &bytes[end + END.len()..]);
    let elements = elements(heading)?;
    check_count(
        elements
            .iter()
            .filter(|element| element.name == b"face")
            .map(|element| element.count)
            .max()
            .unwrap_or(0),
    )?;
    let mut rest = rest.strip_prefix(b"\r\n").or(rest.get(1..)).unwrap_or_default();
    let (mut text, format) =
        (words(rest), words(heading).skip_while(|word| *word != b"format").nth(1));
    let mut next = |scalar: Scalar| match format {
        Some(b"ascii") => number(text.next()),
        _ => scalar.read(
            rest.split_off(..scalar.bytes()).unwrap_or_default(),
            format == Some(b"binary_big_endian"),
        ),
    };
    let mut corners = Vec::new();
    for Element { name, count, properties } in
        elements.iter().filter(|element| !element.properties.is_empty())
    {
        for _ in 0..*count {
            let mut point = [0.0; 3];
            corners.clear();
            for property in properties {
                for _ in 0..property.length.map_or(Ok(1.0), &mut next)? as usize {
                    let value = next(property.scalar)?;
                    match property.name {
                        &[axis @ b'x'..=b'z'] => point[usize::from(axis - b'x')] = value,
                        b"vertex_indices" | b"vertex_index" => corners.push(value as i64 as usize),
                        _ => {}
                    }
                }
            }
            match *name {
                b"vertex" => faces.add_point(point)?,
                b"face" => faces.add_polygon(&corners)?,
                // −1 ends a strip. Its faces are turned the right way later.
                b"tristrips" => corners
                    .windows(3)
                    .filter(|three| !three.contains(&usize::MAX))
                    .try_for_each(|three| faces.add_polygon(three))?,
                _ => {}
            }
        }
    }
    Ok(())
}

fn elements(heading: &[u8]) -> Result<Vec<Element<'_>>> {
    let mut elements = Vec::new();
    for line in heading.split(|byte| b"\r\n".contains(byte)) {
        let property = match words(line).collect::<Vec<_>>()[..] {
            [b"element", name, count] => {
                elements.push(Element {
                    name,
                    count: number(Some(count))? as usize,
                    properties: Vec::new(),
                });
                continue;
            }
            [b"property", b"list", length, own, name] => {
                Property { name, length: Some(scalar(length)?), scalar: scalar(own)? }
            }
            [b"property", own, name] => Property { name, length: None, scalar: scalar(own)? },
            _ => continue,
        };
        elements.last_mut().ok_or_else(cut_short)?.properties.push(property);
    }
    Ok(elements)
}

fn scalar(name: &[u8]) -> Result<Scalar> {
    Ok(match name {
        b"char" | b"int8" => Scalar::Signed(1),
        b"uchar" | b"uint8" => Scalar::Unsigned(1),
        b"short" | b"int16" => Scalar::Signed(2),
        b"ushort" | b"uint16" => Scalar::Unsigned(2),
        b"int" | b"int32" => Scalar::Signed(4),
        b"uint" | b"uint32" => Scalar::Unsigned(4),
        b"int64" => Scalar::Signed(8),
        b"uint64" => Scalar::Unsigned(8),
        b"float" | b"float32" => Scalar::Float(4),
        b"double" | b"float64" => Scalar::Float(8),
        _ => fail!(
            "PLY has no type {}; export the model again",
            quoted(&String::from_utf8_lossy(name))
        ),
    })
}
