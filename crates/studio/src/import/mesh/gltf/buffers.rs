//! A glTF's numbers. They are read only from the file itself, or from its own folder.

use super::document::{at, missing};
use crate::import::mesh::faces::{Scalar, check_count, cut_short};
use base64::prelude::*;
use engine::error::{Error, Result, fail, quoted};
use gltf::json::{
    Accessor, Buffer, Index, Root, accessor::ComponentType, buffer::View, validation::Checked,
};
use std::{
    borrow::Cow,
    cell::{OnceCell, RefCell},
    path::{Path, PathBuf},
};

pub struct Buffers<'a> {
    root: &'a Root,
    binary: Option<&'a [u8]>,
    folder: &'a Path,
    /// Each is read when it is first needed.
    loaded: Vec<OnceCell<Result<Cow<'a, [u8]>>>>,
    files: RefCell<Vec<PathBuf>>,
}

impl<'a> Buffers<'a> {
    pub fn new(root: &'a Root, binary: Option<&'a [u8]>, folder: &'a Path) -> Self {
        Self {
            root,
            binary,
            folder,
            loaded: vec![OnceCell::new(); root.buffers.len()],
            files: RefCell::default(),
        }
    }

    /// Those that have been read.
    pub fn files(self) -> Vec<PathBuf> {
        self.files.into_inner()
    }

    /// All that an accessor holds, whose items have this `WIDTH`.
    pub fn items<const WIDTH: usize>(
        &self,
        accessor: Index<Accessor>,
    ) -> Result<Vec<[f64; WIDTH]>> {
        let accessor = at(self.root, accessor)?;
        let (count, offset) =
            (accessor.count.0 as usize, accessor.byte_offset.unwrap_or_default().0);
        let component = valid(accessor.component_type)?.0;
        check_count(count / 3)?;
        let mut items = match accessor.buffer_view {
            Some(view) => self.read(view, offset, count, component)?,
            None => vec![[0.0; WIDTH]; count],
        };
        if let Some(sparse) = &accessor.sparse {
            let (count, indices, values) =
                (count.min(sparse.count.0 as usize), &sparse.indices, &sparse.values);
            let indices = self.read(
                indices.buffer_view,
                indices.byte_offset.0,
                count,
                valid(indices.component_type)?.0,
            )?;
            let values = self.read(values.buffer_view, values.byte_offset.0, count, component)?;
            for ([index], value) in indices.into_iter().zip(values) {
                *items.get_mut(index as usize).ok_or_else(cut_short)? = value;
            }
        }
        if accessor.normalized {
            items.as_flattened_mut().iter_mut().for_each(|number| *number /= scalar(component).1);
        }
        Ok(items)
    }

    /// So many items, from an `offset` into a `view`.
    fn read<const WIDTH: usize>(
        &self,
        view: Index<View>,
        offset: u64,
        count: usize,
        component: ComponentType,
    ) -> Result<Vec<[f64; WIDTH]>> {
        let (view, (scalar, _)) = (at(self.root, view)?, scalar(component));
        let loaded = self.loaded.get(view.buffer.value()).ok_or_else(missing)?;
        let bytes = loaded.get_or_init(|| self.load(view.buffer)).as_ref().map_err(Error::clone)?;
        let start = offset.saturating_add(view.byte_offset.unwrap_or_default().0) as usize;
        let stride = view.byte_stride.map(|stride| stride.0).filter(|&stride| stride > 0);
        let stride = stride.unwrap_or(WIDTH * scalar.bytes());
        let item = |index: usize| {
            let own =
                bytes.get(stride.saturating_mul(index).saturating_add(start)..).unwrap_or_default();
            let mut item = [0.0; WIDTH];
            for (part, number) in item.iter_mut().enumerate() {
                *number =
                    scalar.read(own.get(part * scalar.bytes()..).unwrap_or_default(), false)?;
            }
            Ok(item)
        };
        (0..count).map(item).collect()
    }

    fn load(&self, buffer: Index<Buffer>) -> Result<Cow<'a, [u8]>> {
        let Some(uri) = &at(self.root, buffer)?.uri else {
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
        self.files.borrow_mut().push(path.clone());
        files::read_model(&path).map(Cow::from)
    }
}

fn valid<T>(component: Checked<T>) -> Result<T> {
    match component {
        Checked::Valid(component) => Ok(component),
        Checked::Invalid => {
            fail!("it has numbers of a type that glTF lacks; export the model again")
        }
    }
}

/// With the number that stands for 1.
fn scalar(component: ComponentType) -> (Scalar, f64) {
    match component {
        ComponentType::I8 => (Scalar::Signed(1), i8::MAX.into()),
        ComponentType::U8 => (Scalar::Unsigned(1), u8::MAX.into()),
        ComponentType::I16 => (Scalar::Signed(2), i16::MAX.into()),
        ComponentType::U16 => (Scalar::Unsigned(2), u16::MAX.into()),
        ComponentType::U32 => (Scalar::Unsigned(4), 1.0),
        ComponentType::F32 => (Scalar::Float(4), 1.0),
    }
}
