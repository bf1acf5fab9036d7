//! The system's fonts, for the scripts that our own lacks.

use egui::{
    FontData,
    epaint::text::{FallbackRequest, FontInsert, FontProvider},
};
use fontdb::{Database, FaceInfo, Style, Weight};
use skrifa::{FontRef, MetadataProvider};
use std::sync::{Arc, LazyLock};

/// They are not looked for until a letter is missing.
pub struct SystemFonts(LazyLock<Database>);

impl Default for SystemFonts {
    fn default() -> Self {
        Self(LazyLock::new(|| {
            let mut fonts = Database::new();
            fonts.load_system_fonts();
            fonts
        }))
    }
}

impl FontProvider for SystemFonts {
    fn font_for(&self, request: &FallbackRequest<'_>) -> Option<FontInsert> {
        let letter = request.cluster.chars().next()?;
        let mut faces: Vec<_> = self.0.faces().collect();
        faces.sort_by_cached_key(|face| unlikeness(face));
        let holding = |face: &FaceInfo| {
            let data = self.0.with_face_data(face.id, |bytes, index| {
                let font = FontRef::from_index(bytes, index).ok()?;
                // A font of bitmaps has no outlines to draw.
                font.outline_glyphs().get(font.charmap().map(letter)?)?;
                Some(FontData::from_blob(Arc::new(bytes.to_vec()), index))
            });
            Some(FontInsert::new(&face.post_script_name, data??, Vec::new()))
        };
        faces.into_iter().find_map(holding)
    }
}

/// How far a face is from ours, which is upright, of a usual weight and without serifs.
fn unlikeness(face: &FaceInfo) -> (bool, bool, u16) {
    const PLAIN: [&str; 5] = ["Sans", "Gothic", "Hei", "PingFang", "Meiryo"];
    let is_plain = PLAIN.iter().any(|word| face.post_script_name.contains(word));
    (face.style != Style::Normal, !is_plain, face.weight.0.abs_diff(Weight::NORMAL.0))
}
