//! The parts of a game's model that are no part of the thing.

/// Whether a part of this `name` is a collision hull, or a simpler copy to be drawn from afar.
pub fn is_stand_in(name: &str) -> bool {
    const UNREAL_HULLS: [&str; 4] = ["UCX_", "UBX_", "USP_", "UCP_"];
    const GODOT_HULLS: [&str; 2] = ["-COLONLY", "-CONVCOLONLY"];
    // Maya puts a namespace before a name, and Blender the mesh's name or a number after it.
    let name = name.rsplit([':', '|']).next().unwrap_or_default().to_uppercase();
    let is_far =
        |rest: &str| rest.trim_start_matches('0').starts_with(|c: char| c.is_ascii_digit());
    UNREAL_HULLS.iter().any(|prefix| name.starts_with(prefix))
        || GODOT_HULLS.iter().any(|suffix| name.contains(suffix))
        || name.split("_LOD").skip(1).any(is_far)
}
