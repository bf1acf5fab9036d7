//! The parts of a glTF's JSON that give its form.

use crate::error::{Error, Result, fail};
use nalgebra::{Matrix4, Quaternion, UnitQuaternion};
use serde::Deserialize;

macro_rules! objects {
    ($($name:ident { $($(#[$rule:meta])* $field:ident: $type:ty,)* })*) => {$(
        #[derive(Default, Deserialize)]
        #[serde(default, rename_all = "camelCase")]
        pub struct $name { $($(#[$rule])* pub $field: $type,)* }
    )*};
}

objects! {
    Document {
        extensions_required: Vec<String>,
        scene: usize,
        scenes: Vec<Scene>,
        nodes: Vec<Node>,
        meshes: Vec<Mesh>,
        accessors: Vec<Accessor>,
        buffer_views: Vec<View>,
        buffers: Vec<Buffer>,
    }
    Scene { nodes: Vec<usize>, }
    Node {
        children: Vec<usize>,
        mesh: Option<usize>,
        matrix: Option<[f64; 16]>,
        translation: [f64; 3],
        rotation: Option<[f64; 4]>,
        scale: Option<[f64; 3]>,
    }
    Mesh { primitives: Vec<Primitive>, }
    Primitive { attributes: Attributes, indices: Option<usize>, mode: Option<u32>, }
    Attributes { #[serde(rename = "POSITION")] position: Option<usize>, }
    Accessor {
        buffer_view: Option<usize>,
        byte_offset: usize,
        component_type: u32,
        normalized: bool,
        count: usize,
        sparse: Option<Box<Sparse>>,
    }
    Sparse { count: usize, indices: Accessor, values: Accessor, }
    View { buffer: usize, byte_offset: usize, byte_stride: Option<usize>, }
    Buffer { uri: Option<String>, }
}

pub fn at<T>(list: &[T], index: usize) -> Result<&T> {
    list.get(index)
        .ok_or(Error::new("the glTF names a part that it does not hold; export it again"))
}

impl Document {
    /// Each mesh of the scene, with its transform. With no scene, all of them count.
    pub fn placed_meshes(&self) -> Result<Vec<(usize, Matrix4<f64>)>> {
        if self.nodes.is_empty() {
            return Ok((0..self.meshes.len()).map(|mesh| (mesh, Matrix4::identity())).collect());
        }
        let children: std::collections::BTreeSet<_> =
            self.nodes.iter().flat_map(|node| &node.children).collect();
        let orphans = || (0..self.nodes.len()).filter(|node| !children.contains(node)).collect();
        let roots = self.scenes.get(self.scene).map_or_else(orphans, |scene| scene.nodes.clone());
        let mut open: Vec<_> = roots.into_iter().map(|root| (root, Matrix4::identity())).collect();
        let (mut placed, mut seen) = (Vec::new(), vec![false; self.nodes.len()]);
        while let Some((index, parent)) = open.pop() {
            let node = at(&self.nodes, index)?;
            if std::mem::replace(&mut seen[index], true) {
                fail!("node {index} of the glTF is in its scene twice; export it again");
            }
            let transform = parent * node.transform();
            placed.extend(node.mesh.map(|mesh| (mesh, transform)));
            open.extend(node.children.iter().map(|&child| (child, transform)));
        }
        Ok(placed)
    }
}

impl Node {
    fn transform(&self) -> Matrix4<f64> {
        let turn = |parts: [f64; 4]| UnitQuaternion::try_new(Quaternion::from(parts), 0.0);
        match self.matrix {
            Some(columns) => Matrix4::from_column_slice(&columns),
            None => {
                Matrix4::new_translation(&self.translation.into())
                    * self.rotation.and_then(turn).unwrap_or_default().to_homogeneous()
                    * Matrix4::new_nonuniform_scaling(&self.scale.unwrap_or([1.0; 3]).into())
            }
        }
    }
}
