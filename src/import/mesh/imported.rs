//! A model as a material, at its true size.

use super::read::triangles;
use crate::{
    body::mesh::solve::Solution,
    controls::{Control, parse_quantity, to_digits},
    error::{Error, Result, quoted},
    files,
    preset::{Kind, Preset},
    threads,
};
use std::path::Path;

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
    /// What the file was taken to be, like `OBJ of 12 triangles, 0.3 × 0.2 × 0.1 m, solid`.
    pub summary: String,
    pub warnings: Vec<String>,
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
            let (surface, format) = triangles(&bytes, path)?;
            drop(bytes);
            let read = format!("{format} of {} triangles", surface.faces.len());
            let metres =
                |length: f64| options.size.map_or_else(|| true_length(length).0, f64::from);
            let wall = |length: f64| options.wall.map(|wall| f64::from(wall) / metres(length));
            let solution = Solution::of(surface, &wall, &threads::watching(progress))?;
            Ok(Self::of(metres(solution.extent.x), solution, options, read))
        };
        let mut imported = threads::on(options.threads, solve)?
            .map_err(|error: Error| error.at(path.display()))?;
        imported.preset.name = path.file_stem().unwrap_or_default().to_string_lossy().into();
        Ok(imported)
    }

    fn of(metres: f64, solution: Solution, options: Options, read: String) -> Self {
        const DIGITS: usize = 5;
        let Solution { mesh, extent, holes, left_out } = solution;
        let [length, breadth, depth] =
            [0, 1, 2].map(|axis| to_digits((extent[axis] * metres / extent.x) as f32, 3));
        let wall = options.wall.map_or("solid".into(), |wall| {
            format!("with a wall of {} mm", to_digits(1e3 * wall, 3))
        });
        let warnings = [
            true_length(extent.x)
                .1
                .filter(|_| options.size.is_none())
                .map(|doubt| format!("{doubt}; if that is wrong, set Size to its real length")),
            (holes > 0).then(|| {
                format!(
                    "holes that were closed: {holes}{}",
                    options.wall.map_or("; if it is an open surface, give it a wall", |_| "")
                )
            }),
            (left_out > 0).then(|| format!("loose parts that were left out: {left_out}")),
        ];
        let mut preset = Preset::plain();
        preset.kind = Kind::Material;
        preset.values[Control::Damping] = 0.0;
        preset.values.set(Control::Size, to_digits(metres as f32, DIGITS));
        let design = preset.design_mut();
        (design.shape, design.mesh) = (None, Some(mesh));
        let summary = format!("{read}, {length} × {breadth} × {depth} m, {wall}");
        Self { preset, summary, warnings: warnings.into_iter().flatten().collect() }
    }
}

/// The metres of a model of this `length` in its file's units, and any doubt about that.
fn true_length(length: f64) -> (f64, Option<String>) {
    /// Nothing that is this long is in metres, and few props are longer or shorter than these.
    const MILLIMETRES_FROM: f64 = 20.0;
    const PLAUSIBLE: std::ops::RangeInclusive<f64> = 0.01..=3.0;
    let unit = if length < MILLIMETRES_FROM { 1.0 } else { 1e-3 };
    let metres = f64::from(Control::Size.clamp((unit * length) as f32));
    let [found, taken] = [length, metres].map(|length| to_digits(length as f32, 3));
    let doubt = match () {
        _ if PLAUSIBLE.contains(&length) => None,
        _ if found == taken => {
            Some(format!("the model is {found} m long, which is implausible for a prop"))
        }
        _ if unit < 1.0 => Some(format!(
            "a length of {found} m is implausible, so it is taken to be in millimetres, and Size is {taken} m"
        )),
        _ => Some(format!(
            "a length of {found} m is implausible and out of Size's range, so Size is {taken} m"
        )),
    };
    (metres, doubt)
}
