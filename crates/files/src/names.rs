//! The parts of a path, and the names that every system allows.

use std::path::Path;

/// Whether Windows keeps this character out of names.
pub fn is_forbidden(character: char) -> bool {
    character.is_control() || r#"/\:*?"<>|"#.contains(character)
}

/// Whether Windows takes this name for a device, whatever follows its dot.
pub fn is_device(name: &str) -> bool {
    let first = name.split('.').next().unwrap_or_default().trim_end().to_uppercase();
    let numbered = |device: &str| {
        let number = first.strip_prefix(device).and_then(|rest| rest.parse::<char>().ok());
        number.is_some_and(char::is_numeric)
    };
    ["CON", "CONIN$", "CONOUT$", "PRN", "AUX", "NUL"].contains(&first.as_str())
        || numbered("COM")
        || numbered("LPT")
}

pub fn suits_windows(name: &str) -> bool {
    !name.contains(is_forbidden) && !name.ends_with([' ', '.']) && !is_device(name)
}

/// A typed path, without the quotes that Windows copies it in.
pub fn unquoted(path: &str) -> &str {
    path.trim().trim_matches('"')
}

pub fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into()
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// In lower case, or empty.
pub fn extension_of(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Its extension, if that promises sound or video in some format other than WAV.
pub fn other_sound_format(path: &Path) -> Option<String> {
    const FORMATS: &str = "aac ac3 aif aifc aiff alac amr ape au avi caf flac m4a m4b m4v mid midi mka mkv mov \
        mp2 mp3 mp4 mxf oga ogg opus pcm raw sd2 snd w64 webm wem wma wmv wv";
    Some(extension_of(path)).filter(|own| FORMATS.split(' ').any(|format| format == own))
}
