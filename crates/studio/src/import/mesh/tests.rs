use super::{parse_length, read::Model, units::Scale};
use crate::solve::Triangles;
use base64::prelude::*;
use engine::error::Result;
use std::{fs, path::Path};

/// A square of 2 by 3, as the corners of two triangles.
const CORNERS: [[f32; 3]; 6] =
    [[0., 0., 0.], [2., 0., 0.], [2., 3., 0.], [0., 0., 0.], [2., 3., 0.], [0., 3., 0.]];

fn model(bytes: impl AsRef<[u8]>) -> Result<Model> {
    Model::read(bytes.as_ref(), Path::new("no such folder/model"))
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Triangles> {
    model(bytes).map(|model| model.surface)
}

/// Faces that run clockwise count against it.
fn area(surface: Result<Triangles>) -> f64 {
    let surface = surface.unwrap();
    let signed: f64 = surface.faces.iter().map(|&face| surface.area_of(face).z).sum();
    assert!((signed.abs() - surface.area()).abs() < 1e-6, "some faces overlap");
    (1e4 * signed).round() / 1e4
}

fn little_endian(corners: &[[f32; 3]]) -> Vec<u8> {
    corners.as_flattened().iter().flat_map(|part| part.to_le_bytes()).collect()
}

#[test]
fn obj_is_read_with_any_line_ends_indices_and_polygons() {
    let text = "mtllib gone.mtl\nv 0 0 0\n# C:\\\nv 2,0 0 0 1 0 0\n v\t2 \\\n3\\\n0\nvt 0 0\nv 0 3 0\nv 1 1 0\nf 1/1 2//1 \\\n 3/1/1 -1 -2 # notch\nl 1 2";
    for text in
        [text.into(), text.replace('\n', "\r"), format!("\u{feff}{}", text.replace('\n', "\r\n"))]
    {
        assert_eq!(area(read(text)), 4.0);
    }
    assert_eq!(
        area(read(
            format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()
        )),
        4.0
    );
}

#[test]
fn stl_is_read_as_text_and_as_binary_that_calls_itself_solid() {
    let corners = |three: &[[f32; 3]]| {
        String::from_iter(three.iter().map(|[x, y, z]| format!("VERTEX {x:e} {y} {z}\n")))
    };
    let facets: String = CORNERS
        .chunks(3)
        .map(|three| {
            format!("facet normal 0 0 0\nouter loop\n{}endloop\nendfacet\n", corners(three))
        })
        .collect();
    assert_eq!(area(read(format!("solid vertex\n{facets}endsolid vertex"))), 6.0);
    assert!(read(format!("solid\n{facets}")).unwrap_err().to_string().contains("cut short"));
    let mut bytes = [format!("{:80}", "solid facet").into_bytes(), vec![2, 0, 0, 0]].concat();
    CORNERS
        .chunks(3)
        .for_each(|three| bytes.extend([vec![0; 12], little_endian(three), vec![0; 2]].concat()));
    assert_eq!(area(read(bytes)), 6.0);
}

#[test]
fn ply_is_read_in_each_of_its_forms_with_other_properties_among_its_own() {
    let heading = |format: &str| {
        format!(
            "ply\r\nformat {format} 1.0\r\nelement vertex 4\r\nproperty uchar red\r\nproperty short y\r\nproperty short x\r\nproperty short z\r\n\
            element face 1\r\nproperty list uchar uchar vertex_indices\r\nproperty list uchar uchar flags\r\nend_header\r\n"
        )
    };
    let points: [[i16; 3]; 4] = [[0, -1, 0], [0, 1, 0], [3, 1, 0], [3, -1, 0]];
    let text = String::from_iter(points.map(|[y, x, z]| format!("10 {y} {x} {z}\n")));
    assert_eq!(area(read(heading("ascii") + &text + "4 0 1 2 3 1 9")), 6.0);
    for (format, bytes) in [
        ("binary_little_endian", i16::to_le_bytes as fn(i16) -> [u8; 2]),
        ("binary_big_endian", i16::to_be_bytes),
    ] {
        let points = points.map(|point| [&[10], point.map(bytes).as_flattened()].concat()).concat();
        let whole = [heading(format).as_bytes(), &points, &[4, 0, 1, 2, 3, 1, 9]].concat();
        assert_eq!(area(read(&whole)), 6.0);
        assert!(read(&whole[..whole.len() - 3]).unwrap_err().to_string().contains("cut short"));
    }
}

/// The square twice: mirrored at twice its size, and turned a quarter. Another is in no scene.
fn gltf(buffer: &str) -> String {
    format!(
        r#"{{"asset": {{"version": "2.0"}}, "scenes": [{{"nodes": [0, 2]}}], "images": [{{"uri": "gone.png"}}],
        "nodes": [{{"scale": [-2, 2, 2], "children": [1]}}, {{"mesh": 0, "translation": [5, 0, 0]}},
            {{"mesh": 0, "rotation": [0, 0, 0.70710678, 0.70710678]}}, {{"mesh": 0}}],
        "meshes": [{{"primitives": [{{"attributes": {{"POSITION": 0}}}}, {{"attributes": {{"POSITION": 0}}, "mode": 1}}]}}],
        "accessors": [{{"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 6}}],
        "bufferViews": [{{"buffer": 0, "byteLength": 72}}], "buffers": [{{{buffer}}}]}}"#
    )
}

#[test]
fn gltf_and_glb_put_each_mesh_where_its_nodes_say() {
    let data = little_endian(&CORNERS);
    let embedded = read(gltf(&format!(
        r#""uri": "data:application/octet-stream;base64,{}""#,
        BASE64_STANDARD.encode(&data)
    )));
    let has = |[x, y]: [f64; 2]| {
        embedded
            .iter()
            .flat_map(|own| &own.points)
            .any(|point| (point.x - x).hypot(point.y - y) < 1e-6)
    };
    assert!(has([-14.0, 6.0]) && has([-3.0, 2.0]));
    let chunk =
        |kind: &[u8], bytes: &[u8]| [&(bytes.len() as u32).to_le_bytes(), kind, bytes].concat();
    let chunks = [chunk(b"JSON", gltf("").as_bytes()), chunk(b"BIN\0", &data)].concat();
    let binary =
        [b"glTF\x02\0\0\0", &(12 + chunks.len() as u32).to_le_bytes()[..], &chunks].concat();
    assert_eq!(read(binary), embedded);
    assert_eq!(area(embedded), 30.0);
}

#[test]
fn a_gltfs_buffer_is_read_only_from_its_own_folder() {
    let outer = tempfile::tempdir().unwrap();
    let (folder, elsewhere) = (outer.path().join("own"), outer.path().join("other.bin"));
    fs::create_dir(&folder).unwrap();
    for path in [&folder.join("my data.bin"), &elsewhere] {
        fs::write(path, little_endian(&CORNERS)).unwrap();
    }
    let open = |uri: &str| {
        Model::read(gltf(&format!("\"uri\": {uri:?}")).as_bytes(), &folder.join("model.gltf"))
            .map(|model| model.surface)
    };
    assert_eq!(area(open("my%20data.bin")), 30.0);
    assert!(open("gone.bin").unwrap_err().to_string().contains("missing"));
    let mut outside =
        vec!["../other.bin", "%2e%2e%5Cother.bin", elsewhere.to_str().unwrap(), "file:other.bin"];
    #[cfg(unix)]
    std::os::unix::fs::symlink(&elsewhere, folder.join("link.bin")).unwrap();
    outside.extend(cfg!(unix).then_some("link.bin"));
    assert!(
        outside
            .into_iter()
            .all(|uri| open(uri).unwrap_err().to_string().contains("outside its own folder"))
    );
}

#[test]
fn a_length_takes_a_unit() {
    assert_eq!(["2 mm", "0,2cm", "0.002"].map(parse_length), [Ok(0.002), Ok(0.002), Ok(0.002)]);
    assert!(["0", "-1", "thin"].map(parse_length).iter().all(Result::is_err));
}

/// A glTF of these `parts`. Its accessors are the square's corners, and then each of these `floats`.
fn scene(parts: &str, floats: &[(&str, usize, &[f32])]) -> String {
    let (mut bytes, mut accessors) = (Vec::new(), Vec::new());
    for (kind, width, numbers) in [("VEC3", 3, CORNERS.as_flattened())].iter().chain(floats) {
        accessors.push(
            serde_json::json!({"bufferView": 0, "byteOffset": bytes.len(), "componentType": 5126,
            "type": kind, "count": numbers.len() / width}),
        );
        bytes.extend(numbers.iter().flat_map(|number| number.to_le_bytes()));
    }
    format!(
        r#"{{"asset": {{"version": "2.0"}}, {parts}, "accessors": {}, "bufferViews": [{{"buffer": 0, "byteLength": {}}}],
        "textures": [{{"extensions": {{"EXT_texture_webp": {{}}}}}}], "buffers": [{{"uri": "data:;base64,{}"}}]}}"#,
        serde_json::Value::from(accessors),
        bytes.len(),
        BASE64_STANDARD.encode(&bytes)
    )
}

const SQUARE: &str = r#""meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}]"#;

#[test]
fn a_skin_is_placed_by_its_joints_and_not_by_its_node() {
    // The corners at x = 2 follow the second joint, which has been moved on by 1.
    let parts = r#""nodes": [{"scale": [0.01, 0.01, 0.01], "children": [1, 3]}, {"children": [2]},
        {"translation": [100, 0, 0]}, {"mesh": 0, "skin": 0}], "skins": [{"joints": [1, 2], "inverseBindMatrices": 3}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "JOINTS_0": 1, "WEIGHTS_0": 2}}]}]"#;
    let weights = CORNERS.map(|[x, ..]| [1.0 - x / 2.0, x / 2.0, 0.0, 0.0]);
    let unbound = nalgebra::Matrix4::new_scaling(100f32).as_slice().repeat(2);
    let joints = [0.0, 1.0, 0.0, 0.0].repeat(6);
    let floats =
        [("VEC4", 4, &joints[..]), ("VEC4", 4, weights.as_flattened()), ("MAT4", 16, &unbound)];
    assert_eq!(area(read(scene(parts, &floats))), 9.0);
}

#[test]
fn instances_and_morphs_are_as_they_are_shown() {
    let instanced = r#""scenes": [{"nodes": [0]}, {}], "nodes": [{"mesh": 0, "scale": [2, 1, 1], "extensions":
        {"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 1, "SCALE": 2}}}}]"#;
    let floats =
        [("VEC3", 3, &[0., 0., 0., 5., 0., 0.][..]), ("VEC3", 3, &[1., 1., 1., 3., 1., 1.])];
    let surface = read(scene(&format!("{instanced}, {SQUARE}"), &floats));
    assert!(surface.iter().flat_map(|own| &own.points).any(|point| point.x == 22.0));
    assert_eq!(area(surface), 48.0);
    let morphed = r#""meshes": [{"weights": [0.5], "primitives": [{"attributes": {"POSITION": 0}, "targets": [{"POSITION": 0}]}]}]"#;
    assert_eq!(area(read(scene(morphed, &[]))), 13.5);
}

#[test]
fn hulls_and_far_copies_are_left_out_unless_they_are_all_there_is() {
    let facet =
        "facet normal 0 0 1 outer loop vertex 0 0 0 vertex 2 0 0 vertex 2 3 0 endloop endfacet";
    let triangle = "v 0 0 0\nv 2 0 0\nv 2 3 0\nf -3 -2 -1";
    for name in
        ["UCX_Crate_00", "kit:UBX_Crate", "USP_a", "UCP_a", "Crate_LOD2", "Crate-convcolonly"]
    {
        for text in [
            format!("o {name}\ng wood\n{triangle}\no Crate_LOD0\n{triangle}"),
            format!("g Lodge\n{triangle}\ng all {name}\n{triangle}"),
            format!("solid Crate\n{facet}\nendsolid\nsolid {name}\n{facet}\nendsolid"),
            scene(
                &format!(r#""nodes": [{{"mesh": 0}}, {{"mesh": 0, "name": "{name}"}}], {SQUARE}"#),
                &[],
            ),
        ] {
            let Model { surface, stand_ins, format, .. } = model(&text).unwrap();
            assert_eq!(
                (area(Ok(surface)), stand_ins),
                (if format == "glTF" { 6.0 } else { 3.0 }, vec![name.into()])
            );
        }
        assert_eq!(area(read(format!("o {name}\n{triangle}"))), 3.0);
    }
}

#[test]
fn a_model_is_in_the_unit_that_it_states_or_else_that_its_format_usually_has() {
    let triangle = "v 0 0 0\nv 2 0 0\nv 2 3 0\nf 1 2 3";
    let stl = |heading: &str| {
        [format!("{heading:80}").into_bytes(), vec![1, 0, 0, 0], vec![0; 50]].concat()
    };
    let metres = |scale: Scale| [0.3, 8.0, 24.0].map(|length| scale.unit(length).metres);
    for (file, expected) in [
        (format!("# This file uses centimeters as units.\n{triangle}").into_bytes(), [0.01; 3]),
        (format!("# Exported\r\n# File units = inches\r\n{triangle}").into(), [0.0254; 3]),
        (format!("# Kitchen unit 3, 2 m wide\n{triangle}").into(), [1.0, 1.0, 1e-3]),
        (stl("A die"), [1.0, 1e-3, 1e-3]),
        (stl("UNITS=mm"), [1e-3; 3]),
        (scene(SQUARE, &[]).into(), [1.0; 3]),
    ] {
        assert_eq!(metres(model(file).unwrap().scale), expected);
    }
}
