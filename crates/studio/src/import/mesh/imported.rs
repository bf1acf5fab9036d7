//! A model as a material, at its true size.

use super::{read::Model, units::Scale};
use crate::{solve::Solution, threads};
use engine::{
    error::{Error, Result, quoted},
    params::{Control, parse_quantity, to_digits},
};
use preset::{Kind, Preset};
use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

#[derive(Debug, Clone, Copy, Default)]
pub struct Options {
    /// In metres: the thickness of its wall if it is not solid, and its length if the file's is not true.
    pub wall: Option<f32>,
    pub size: Option<f32>,
    /// With 0, all cores are used.
    pub threads: usize,
}

pub struct Imported {
    pub preset: Preset,
    /// What the file was taken to be, like `OBJ of 12 triangles in metres, 0.3 × 0.2 × 0.1 m, solid`.
    pub summary: String,
    pub warnings: Vec<String>,
    /// The other files that it was read from.
    pub files: Vec<PathBuf>,
}

/// Metres, from a number with any unit of length.
pub fn parse_length(text: &str) -> Result<f32> {
    let units = [("mm", 1e-3), ("cm", 1e-2), ("m", 1.0), ("in", 0.0254)];
    let length = parse_quantity(text, &units).filter(|length| length.is_normal() && *length > 0.0);
    length.ok_or_else(|| {
        Error::new(format!(
            "{} is no length; give metres, or a number with mm, cm or in",
            quoted(text)
        ))
    })
}

impl Imported {
    /// `progress` is told the share that is done, and says whether to go on.
    pub fn open(
        path: &Path,
        options: Options,
        progress: &(dyn Fn(f32) -> bool + Sync),
    ) -> Result<Self> {
        let bytes = files::read_model(path)?;
        let solve = move || {
            options.size.map(|size| Control::Size.check(size)).transpose()?;
            let mut model = Model::read(&bytes, path)?;
            drop(bytes);
            let surface = std::mem::take(&mut model.surface);
            let read = format!("{} of {} triangles", model.format, surface.faces.len());
            let metres = |length: f64| {
                options.size.map_or(length * model.scale.unit(length).metres, f64::from)
            };
            let wall = |length: f64| options.wall.map(|wall| f64::from(wall) / metres(length));
            let solution = Solution::of(surface, &wall, &threads::watching(progress))?;
            Ok(Self::of(metres(solution.extent.x), solution, options, read, model))
        };
        let mut imported = threads::on(options.threads, solve)?
            .map_err(|error: Error| error.at(path.display()))?;
        imported.preset.name = path.file_stem().unwrap_or_default().to_string_lossy().into();
        Ok(imported)
    }

    fn of(
        metres: f64,
        solution: Solution,
        options: Options,
        mut read: String,
        model: Model,
    ) -> Self {
        const DIGITS: usize = 5;
        let Solution { mut mesh, extent, holes, left_out } = solution;
        let [length, breadth, depth] =
            [0, 1, 2].map(|axis| to_digits((extent[axis] * metres / extent.x) as f32, 3));
        let wall = options.wall.map_or("solid".into(), |wall| {
            format!("with a wall of {} mm", to_digits(1e3 * wall, 3))
        });
        let size = Control::Size.clamp(to_digits(metres as f32, DIGITS));
        let is_past_size = !Control::Size.range().contains(&to_digits(metres as f32, DIGITS));
        if is_past_size {
            let retuned = |hz: f32| to_digits(hz * size / metres as f32, DIGITS);
            Arc::make_mut(&mut mesh.solid)
                .resonances
                .iter_mut()
                .for_each(|own| own.hz = retuned(own.hz));
        }
        if options.size.is_none() {
            read += &format!(" in {}", model.scale.unit(extent.x).name);
        }
        let warnings = [
            doubt(model.scale, extent.x).filter(|_| options.size.is_none()),
            is_past_size.then(|| {
                format!("Size ends at {size} m, so at that Size it has the pitch of all {length} m")
            }),
            model.stand_ins.first().map(|name| {
                format!(
                    "collision hulls and far copies that were left out: {}, such as {}",
                    model.stand_ins.len(),
                    quoted(name)
                )
            }),
            (holes > 0).then(|| {
                format!(
                    "holes that were closed: {holes}{}",
                    options.wall.map_or("; if it is an open surface, give it a wall", |_| "")
                )
            }),
            (left_out > 0).then(|| format!("loose parts that were left out: {left_out}")),
        ];
        let mut preset = Preset::plain();
        (preset.kind, preset.is_only_a_form) = (Kind::Material, true);
        preset.values[Control::Presence] = 1.0;
        preset.values[Control::Size] = size;
        let design = preset.design_mut();
        (design.shape, design.mesh) = (None, Some(mesh));
        let summary = format!("{read}, {length} × {breadth} × {depth} m, {wall}");
        Self {
            preset,
            summary,
            warnings: warnings.into_iter().flatten().collect(),
            files: model.files,
        }
    }
}

/// Any doubt that a model of this `length`, in its file's units, is as long as it is taken to be.
fn doubt(scale: Scale, length: f64) -> Option<String> {
    /// Few props are longer or shorter than these metres.
    const PLAUSIBLE: std::ops::RangeInclusive<f64> = 0.01..=3.0;
    let unit = scale.unit(length);
    let metres = to_digits((length * unit.metres) as f32, 3);
    let doubt = match scale {
        Scale::USUALLY_METRES if unit.metres < 1.0 => format!(
            "a length of {} m is implausible, so it is taken to be in millimetres",
            to_digits(length as f32, 3)
        ),
        _ if PLAUSIBLE.contains(&metres.into()) => return None,
        _ => format!("the model is {metres} m long, which is implausible for a prop"),
    };
    Some(format!("{doubt}; if that is wrong, import it again with its real length"))
}
