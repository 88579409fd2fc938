//! Every shader agrees with Rust on the layout of what they share.

use super::accumulation::{AccumulateUniforms, ResolveUniforms};
use super::blit::{BlitUniforms, Decoding};
use super::context::Background;
use super::decode;
use super::flat::{BackdropUniforms, BlurUniforms, TargetUniforms};
use super::marks::MarkUniforms;
use super::mosaic::MosaicUniforms;
use super::pipelines::{primitive_source, screen_source};
use super::space::shadows::ProbeUniforms;
use crate::plan::flat::tile::Tile;
use crate::plan::space::frustum::CameraUniforms;
use crate::plan::space::light::LightUniforms;
use crate::plan::space::model::ModelUniforms;
use crate::plan::space::shadows::ShadowUniforms;
use crate::primitive::blade::Blade;
use crate::primitive::block::{BlockFace, Filling};
use crate::primitive::ellipsoid::Ellipsoid;
use crate::primitive::facet::Facet;
use crate::primitive::floor::Floor;
use crate::primitive::hairline::Hairline;
use crate::primitive::lattice::{Features, LatticeFace, LatticeUniforms};
use crate::primitive::line::Line;
use crate::primitive::mark::Mark;
use crate::primitive::splat::Splat;
use crate::primitive::sprite::{Sprite, Tint};
use crate::primitive::square::Square;
use crate::primitive::triangle::Triangle;
use crate::primitive::tube::Tube;
use crate::primitive::voxel::VoxelFace;
use crate::primitive::{ColorOutput, Depth, Primitive, Shading, Shadows};
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use std::mem::offset_of;

const LIT: Shading = Shading::Lit(Shadows::Sampled);

/// Parses and validates WGSL, allowing no optional capabilities.
pub fn validated(source: &str) -> (naga::Module, ModuleInfo) {
    let module = naga::front::wgsl::parse_str(source)
        .unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)));
    let info = Validator::new(ValidationFlags::all(), Capabilities::empty())
        .validate(&module)
        .unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)));
    (module, info)
}

/// The names and offsets of a struct's members, and its size.
fn layout(source: &str, name: &str) -> (Vec<(String, usize)>, usize) {
    let (module, _) = validated(source);
    let (_, twin) = module
        .types
        .iter()
        .find(|(_, twin)| twin.name.as_deref() == Some(name))
        .expect(name);
    let naga::TypeInner::Struct { members, span } = &twin.inner else {
        panic!("{name} is not a struct")
    };
    let members = members
        .iter()
        .map(|member| (member.name.clone().unwrap(), member.offset as usize));
    (
        members
            .filter(|(name, _)| !name.ends_with("padding"))
            .collect(),
        *span as usize,
    )
}

/// List the fields without the padding. A nested one such as `face.corner` matches the WGSL member `corner`.
macro_rules! assert_same_layout {
    ($source:expr, $name:ident: $($($field:ident).+)*) => {
        let own_name = |path: &str| path.rsplit('.').next().unwrap().trim().to_owned();
        let fields = vec![$((own_name(stringify!($($field).+)), offset_of!($name, $($field).+))),*];
        assert_eq!(layout(&$source, stringify!($name)), (fields, size_of::<$name>()));
    };
}

/// Checks the vertex attributes against the shader's instance, and gives the source.
fn source_of<P: Primitive>(variant: P::Variant) -> String {
    let source = primitive_source::<P>(variant, false);
    let name = std::any::type_name::<P>().rsplit("::").next().unwrap();
    let offsets = layout(&source, name)
        .0
        .into_iter()
        .map(|(_, offset)| offset as u64);
    assert!(
        offsets.eq(P::ATTRIBUTES.iter().map(|attribute| attribute.offset)),
        "{name}"
    );
    source
}

#[test]
fn in_the_plane() {
    for output in [ColorOutput::Color, ColorOutput::Fraction] {
        assert_same_layout!(source_of::<Line>(output), Line: start end palette_coords radius opacity joined start_radius);
        assert_same_layout!(source_of::<Triangle>(output), Triangle: a b c palette_coord);
    }
    assert_same_layout!(source_of::<Square>(()), Square: min max palette_coord);
    for tint in [Tint::Atlas, Tint::Ramp, Tint::Middle] {
        assert_same_layout!(source_of::<Sprite>(tint), Sprite: origin texel slot_corner slot_size palette_coords row);
    }
    assert_same_layout!(source_of::<Line>(ColorOutput::Color), TargetUniforms: size edge);
    assert_same_layout!(screen_source::<BlurUniforms>(()), BlurUniforms: tap_distance texel_size);
    let backdrop = screen_source::<BackdropUniforms>(Background(None));
    assert_same_layout!(backdrop, BackdropUniforms: background);
}

#[test]
fn in_space() {
    let tube = source_of::<Tube>(LIT);
    assert_same_layout!(tube, Tube: start start_palette_coord end end_palette_coord radius start_radius);
    assert_same_layout!(tube, CameraUniforms: right perspective up focal forward dither clip_scale clip_offset depth_terms);
    assert_same_layout!(tube, LightUniforms: sun bounce fill haze_start haze_color haze_rate);
    assert_same_layout!(tube, ModelUniforms: shift scale knee power);
    assert_same_layout!(tube, ShadowUniforms: sphere probe_sphere sun_frame sky_frame sky_weights fade texels resolves_tubes near_reach sun_blur);
    assert_same_layout!(source_of::<Hairline>(LIT), Hairline: start palette_coord end width);
    assert_same_layout!(source_of::<Facet>(LIT), Facet: a palette_coord b c);
    assert_same_layout!(source_of::<Splat>(LIT), Splat: center palette_coord a roundness b);
    assert_same_layout!(source_of::<Ellipsoid>(LIT), Ellipsoid: center palette_coord longest middle shortest);
    assert_same_layout!(source_of::<Blade>(LIT), Blade: origin palette_coord heading start left end outline arch);
    assert_same_layout!(source_of::<Floor>(LIT), Floor: plane disc lit shaded);
    assert_same_layout!(screen_source::<AccumulateUniforms>(Background(None)), AccumulateUniforms: background);
    assert_same_layout!(screen_source::<ResolveUniforms>(Background(None)), ResolveUniforms: background weight fade);
    assert_same_layout!(screen_source::<ProbeUniforms>(LIT), ProbeUniforms: weight);
}

#[test]
fn on_a_grid() {
    let block = source_of::<BlockFace>((Filling::Partial, LIT));
    assert_same_layout!(block, BlockFace: face.corner face.across face.upward face.corner_in_brick palette_coords slot);
    assert_same_layout!(block, LatticeUniforms:
        skip_sides side radius min_radius max_radius lod_box_to_tubes morph_progress rounding spacing whole_min whole_max);
    for has_all in [false, true] {
        let lattice = source_of::<LatticeFace>((
            Features {
                radix: 2,
                is_trimmed: has_all,
                filling: if has_all {
                    Filling::Partial
                } else {
                    Filling::Full
                },
                is_morphing: has_all,
                is_rounded: has_all,
                has_jumps: has_all,
                depth: if has_all { Depth::Own } else { Depth::Quad },
            },
            LIT,
        ));
        assert_same_layout!(lattice, LatticeFace:
            face.corner face.across face.upward face.corner_in_brick hull_min neighborhood hull_max);
    }
}

#[test]
fn on_a_map() {
    assert_same_layout!(source_of::<Mark>(()), Mark: start end glyph color half_width);
    assert_same_layout!(source_of::<Mark>(()), MarkUniforms: pixel_size texel_size);
    assert_same_layout!(source_of::<VoxelFace>(LIT), VoxelFace: corner size color openness side);
    assert_same_layout!(screen_source::<MosaicUniforms>(()), MosaicUniforms: background offset texel_size scale seam);
}

#[test]
fn into_the_window() {
    let blit = screen_source::<BlitUniforms>(Decoding(true));
    assert_same_layout!(blit, BlitUniforms: corner scale);
}

#[test]
fn decoders() {
    assert_same_layout!(decode::lines::source(), Tile:
        origin x_axis y_axis palette_coords first_line state cells radius morph_progress joined opacity);
}
