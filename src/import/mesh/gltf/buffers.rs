//! A glTF's numbers. They are read only from the file itself, or from its own folder.

use super::document::{Accessor, Document, at};
use crate::{
    error::{Error, Result, fail, quoted},
    files,
    import::mesh::faces::{Scalar, check_count, cut_short},
};
use base64::prelude::*;
use std::{borrow::Cow, cell::OnceCell, path::Path};

pub struct Buffers<'a> {
    document: &'a Document,
    binary: Option<&'a [u8]>,
    folder: &'a Path,
    /// Each is read when it is first needed.
    loaded: Vec<OnceCell<Result<Cow<'a, [u8]>>>>,
}

impl<'a> Buffers<'a> {
    pub fn new(document: &'a Document, binary: Option<&'a [u8]>, folder: &'a Path) -> Self {
        Self { document, binary, folder, loaded: vec![OnceCell::new(); document.buffers.len()] }
    }

    /// All that an accessor holds, whose items have this `width`.
    pub fn numbers(&self, accessor: usize, width: usize) -> Result<Vec<f64>> {
        let accessor = at(&self.document.accessors, accessor)?;
        let mut numbers = self.read(accessor, accessor, accessor.count, width)?;
        if let Some(sparse) = &accessor.sparse {
            let indices = self.read(&sparse.indices, &sparse.indices, sparse.count, 1)?;
            let values = self.read(&sparse.values, accessor, sparse.count, width)?;
            for (index, value) in indices.into_iter().zip(values.chunks(width)) {
                numbers
                    .chunks_mut(width)
                    .nth(index as usize)
                    .ok_or_else(cut_short)?
                    .copy_from_slice(value);
            }
        }
        Ok(numbers)
    }

    /// From one accessor's `place`, in another's `form`.
    fn read(
        &self,
        place: &Accessor,
        form: &Accessor,
        count: usize,
        width: usize,
    ) -> Result<Vec<f64>> {
        check_count(count / 3)?;
        let Some(view) = place.buffer_view else { return Ok(vec![0.0; count * width]) };
        let (view, (scalar, whole)) =
            (at(&self.document.buffer_views, view)?, scalar(form.component_type)?);
        let bytes = at(&self.loaded, view.buffer)?
            .get_or_init(|| self.load(view.buffer))
            .as_ref()
            .map_err(Error::clone)?;
        let stride =
            view.byte_stride.filter(|&stride| stride > 0).unwrap_or(width * scalar.bytes());
        let number = |index: usize| {
            let parts = [
                view.byte_offset,
                place.byte_offset,
                stride.saturating_mul(index / width),
                index % width * scalar.bytes(),
            ];
            let number = scalar.read(
                bytes.get(parts.into_iter().fold(0, usize::saturating_add)..).unwrap_or_default(),
                false,
            )?;
            Ok(if form.normalized { number / whole } else { number })
        };
        (0..count * width).map(number).collect()
    }

    fn load(&self, buffer: usize) -> Result<Cow<'a, [u8]>> {
        let Some(uri) = &at(&self.document.buffers, buffer)?.uri else {
            return self.binary.map(Cow::from).ok_or_else(cut_short);
        };
        if let Some((_, text)) = uri.strip_prefix("data:").and_then(|data| data.split_once(',')) {
            return BASE64_STANDARD_NO_PAD
                .decode(text.trim_end_matches('='))
                .map(Cow::from)
                .map_err(|_| cut_short());
        }
        let name = percent_encoding::percent_decode_str(uri).decode_utf8_lossy().replace('\\', "/");
        let outside = || {
            Error::new(format!(
                "its buffer {} is outside its own folder; export it as a GLB, or with its buffer beside it",
                quoted(uri)
            ))
        };
        if name.starts_with('/') || name.contains(':') || name.split('/').any(|part| part == "..") {
            return Err(outside());
        }
        // Some exporters do not escape the name.
        let found =
            [&name, uri].into_iter().find_map(|name| self.folder.join(name).canonicalize().ok());
        let Some(path) = found.filter(|path| path.is_file()) else {
            fail!(
                "its buffer {} is missing; put that file beside it, or export it as a GLB",
                quoted(&name)
            );
        };
        if !self.folder.canonicalize().is_ok_and(|folder| path.starts_with(folder)) {
            return Err(outside());
        }
        files::read_model(&path).map(Cow::from)
    }
}

/// With the number that stands for 1.
fn scalar(code: u32) -> Result<(Scalar, f64)> {
    Ok(match code {
        5120 => (Scalar::Signed(1), i8::MAX.into()),
        5121 => (Scalar::Unsigned(1), u8::MAX.into()),
        5122 => (Scalar::Signed(2), i16::MAX.into()),
        5123 => (Scalar::Unsigned(2), u16::MAX.into()),
        5125 => (Scalar::Unsigned(4), 1.0),
        5126 => (Scalar::Float(4), 1.0),
        _ => fail!("glTF has no component type {code}; export the model again"),
    })
}
