//! Binary glTF 2.0: one mesh with vertex colours, in metres if it has a size and else in the figure's units.
//! The mesh is never stored. It is generated three times: to measure it, for its vertices, and for its indices.

use super::Model;
use super::surface::{Element, MeshStats};
use crate::figure::aabb::Aabb;
use crate::progress::Progress;
use glam::DVec3;
use serde_json::json;
use std::io::{self, Write};

/// A GLB file's length must fit in 32 bits.
pub const MAX_SEGMENTS: u128 = 1_100_000;
pub const BYTES_PER_SEGMENT: u32 = 1512;
/// Position, normal and colour.
const VERTEX_BYTES: usize = 36;
const MM_PER_METRE: f64 = 1000.0;
/// A model further than this many diagonals from the origin is moved there, where f32 can resolve it.
const MAX_OFFSET: f64 = 8.0;
/// The file's header, and those of its two chunks.
const HEADER_BYTES: usize = 28;
const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

pub fn write(model: &Model, progress: &Progress, out: &mut impl Write) -> io::Result<()> {
    let is_far_out = model.bounds.center().length() > MAX_OFFSET * model.bounds.size().length();
    let origin = if is_far_out {
        model.turn * model.bounds.center()
    } else {
        DVec3::ZERO
    };
    let scale = if model.is_sized {
        model.mm_per_unit / MM_PER_METRE
    } else {
        1.0
    };
    let placed = |point: DVec3| ((point - origin) * scale).as_vec3();
    let stats = MeshStats::of(|visit| model.make(progress, visit))?;
    let vertices = stats.vertices;
    let indices = 3 * stats.triangles;
    let bounds = Aabb::of([stats.bounds.min, stats.bounds.max].map(|end| placed(end).into()));
    if !bounds.size().as_vec3().is_finite() {
        return Err(io::Error::other(
            "the figure is too large for the 32-bit numbers of glTF; lower the order",
        ));
    }
    let vertex_bytes = vertices * VERTEX_BYTES;
    let index_bytes = indices * 4;
    let attribute = |i: usize| json!({ "bufferView": 0, "byteOffset": 12 * i, "componentType": FLOAT, "count": vertices, "type": "VEC3" });
    let mut positions = attribute(0);
    positions["min"] = json!(bounds.min.to_array());
    positions["max"] = json!(bounds.max.to_array());
    let name = &model.figure_name;
    let mut text = json!({
        "asset": { "version": "2.0", "generator": "curvescope" },
        "scene": 0,
        "scenes": [{ "nodes": [0] }],
        "nodes": [{ "name": name, "mesh": 0 }],
        "meshes": [{
            "name": name,
            "primitives": [{ "attributes": { "POSITION": 0, "NORMAL": 1, "COLOR_0": 2 }, "indices": 3, "material": 0 }],
        }],
        "materials": [{ "pbrMetallicRoughness": { "metallicFactor": 0.0, "roughnessFactor": 0.5 } }],
        "accessors": [positions, attribute(1), attribute(2), { "bufferView": 1, "componentType": UNSIGNED_INT, "count": indices, "type": "SCALAR" }],
        "bufferViews": [
            { "buffer": 0, "byteLength": vertex_bytes, "byteStride": VERTEX_BYTES, "target": ARRAY_BUFFER },
            { "buffer": 0, "byteOffset": vertex_bytes, "byteLength": index_bytes, "target": ELEMENT_ARRAY_BUFFER },
        ],
        "buffers": [{ "byteLength": vertex_bytes + index_bytes }],
    })
    .to_string()
    .into_bytes();
    text.resize(text.len().next_multiple_of(4), b' ');

    let length = |bytes: usize| {
        u32::try_from(bytes)
            .map(u32::to_le_bytes)
            .map_err(|_| io::Error::other("the model is larger than glTF's 4 GB; lower the order"))
    };
    let binary = vertex_bytes + index_bytes;
    out.write_all(
        [
            *b"glTF",
            length(2)?,
            length(HEADER_BYTES + text.len() + binary)?,
            length(text.len())?,
            *b"JSON",
        ]
        .as_flattened(),
    )?;
    out.write_all(&text)?;
    out.write_all([length(binary)?, *b"BIN\0"].as_flattened())?;
    model.make(progress, &mut |element| {
        let Element::Vertex(vertex) = element else {
            return Ok(());
        };
        let color = vertex.color.map(|c| c.clamp(0.0, 1.0));
        ([placed(vertex.position), vertex.normal.as_vec3(), color].into_iter())
            .flat_map(|vector| vector.to_array())
            .try_for_each(|x| out.write_all(&x.to_le_bytes()))
    })?;
    model.make(progress, &mut |element| match element {
        Element::Triangle(corners) => {
            (corners.iter()).try_for_each(|corner| out.write_all(&corner.index.to_le_bytes()))
        }
        Element::Vertex(_) => Ok(()),
    })
}
