//! A glTF's JSON, and where its nodes are.
//!
//! Only the crate's plain types are used. Its `Document` refuses any extension that it does not know, even a
//! texture's, and its readers panic at a false index.

use engine::error::{Error, Result, fail};
use gltf::json::{Index, Node, Root, root::Get};
use nalgebra::{Matrix4, Quaternion, UnitQuaternion, Vector3};
use serde_json::Value;

pub type Transform = Matrix4<f64>;

pub fn parse(json: &[u8]) -> Result<Root> {
    /// They do not bear on the form, and so must not keep it from being read.
    const UNUSED: [&str; 7] =
        ["animations", "cameras", "extensions", "images", "materials", "samplers", "textures"];
    let unread = |error| {
        Error::new(format!("this is not glTF 2 that can be read ({error}); export it again"))
    };
    let mut json: Value =
        serde_json::from_str(files::unfenced(&files::decode(json)?.text)).map_err(unread)?;
    let mut required =
        json["extensionsRequired"].as_array().into_iter().flatten().filter_map(Value::as_str);
    if let Some(name) = required.find(|name| name.contains("draco") || name.contains("meshopt")) {
        fail!(
            "its meshes are compressed with {name}, which is not read; export it again without compression"
        );
    }
    if let Some(parts) = json.as_object_mut() {
        parts.retain(|name, _| !UNUSED.contains(&name.as_str()));
        // The crate takes an empty scene for a mistake.
        let scenes = parts.get_mut("scenes").and_then(Value::as_array_mut).into_iter().flatten();
        for scene in scenes.filter_map(Value::as_object_mut) {
            scene.entry("nodes").or_insert(Value::Array(Vec::new()));
        }
    }
    serde_json::from_value(json).map_err(unread)
}

pub fn missing() -> Error {
    Error::new("the glTF names a part that it does not hold; export it again")
}

pub fn at<T>(root: &Root, index: Index<T>) -> Result<&T>
where
    Root: Get<T>,
{
    root.get(index).ok_or_else(missing)
}

/// For each node: its transform in the world, and whether it is in the scene. With no scene, all are.
pub fn placed(root: &Root) -> Result<Vec<(Transform, bool)>> {
    let children = |index: usize| root.nodes[index].children.iter().flatten().map(Index::value);
    let mut is_child = vec![false; root.nodes.len()];
    for child in (0..root.nodes.len()).flat_map(children) {
        if std::mem::replace(is_child.get_mut(child).ok_or_else(missing)?, true) {
            fail!("node {child} of the glTF is in its scene twice; export it again");
        }
    }
    let scene = root.scenes.get(root.scene.map_or(0, |scene| scene.value()));
    let mut placed = vec![(Transform::identity(), scene.is_none()); root.nodes.len()];
    for top in scene.iter().flat_map(|scene| &scene.nodes) {
        placed.get_mut(top.value()).ok_or_else(missing)?.1 = true;
    }
    let tops = (0..root.nodes.len()).filter(|&index| !is_child[index]);
    let mut open = Vec::from_iter(tops.map(|top| (top, (Transform::identity(), false))));
    while let Some((index, (parent, is_shown))) = open.pop() {
        placed[index] = (parent * transform(&root.nodes[index]), is_shown || placed[index].1);
        open.extend(children(index).map(|child| (child, placed[index])));
    }
    Ok(placed)
}

fn transform(node: &Node) -> Transform {
    let wide = |parts: [f32; 3]| parts.map(f64::from);
    match node.matrix {
        Some(columns) => Transform::from_column_slice(&columns.map(f64::from)),
        None => composed(
            node.translation.map(wide),
            node.rotation.map(|turn| turn.0.map(f64::from)),
            node.scale.map(wide),
        ),
    }
}

pub fn composed(
    translation: Option<[f64; 3]>,
    rotation: Option<[f64; 4]>,
    scale: Option<[f64; 3]>,
) -> Transform {
    let turn = rotation.and_then(|parts| UnitQuaternion::try_new(Quaternion::from(parts), 0.0));
    Transform::new_translation(&Vector3::from(translation.unwrap_or_default()))
        * turn.unwrap_or_default().to_homogeneous()
        * Transform::new_nonuniform_scaling(&scale.unwrap_or([1.0; 3]).into())
}
