//! Every variant of every shader is valid, and translates to the languages of Metal, Direct3D 12 and OpenGL ES.

use super::accumulation::{AccumulateUniforms, ResolveUniforms};
use super::blit::{BlitUniforms, Decoding};
use super::context::Background;
use super::decode;
use super::flat::{BackdropUniforms, BlurUniforms};
use super::mosaic::MosaicUniforms;
use super::pipelines::{ScreenPass, primitive_source, screen_source};
use super::shader_tests::validated;
use super::space::shadows::ProbeUniforms;
use crate::grammar::color::Rgb;
use crate::plan::space::grid::MAX_RADIX;
use crate::primitive::block::{BlockFace, Filling};
use crate::primitive::lattice::{Features, LatticeFace};
use crate::primitive::sprite::{Sprite, Tint};
use crate::primitive::{self, ColorOutput, Depth, Primitive, Shading, Shadows};
use naga::back::{glsl, hlsl, msl};
use naga::valid::ModuleInfo;
use rayon::prelude::*;
use std::collections::BTreeSet;
use std::error::Error;

const FILLINGS: [Filling; 4] = [
    Filling::Full,
    Filling::Sectioned,
    Filling::Apart,
    Filling::Partial,
];

const SHADINGS: [Shading; 4] = [
    Shading::ShadowMap,
    Shading::Lit(Shadows::Estimated),
    Shading::Lit(Shadows::Kept),
    Shading::Lit(Shadows::Sampled),
];

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Shader {
    name: &'static str,
    source: String,
    /// Such a shader is never used with WebGL 2, and may need GLSL ES 3.1.
    needs_storage: bool,
}

#[derive(Default)]
struct Shaders(BTreeSet<Shader>);

impl Shaders {
    fn add(&mut self, name: &'static str, source: String, needs_storage: bool) {
        self.0.insert(Shader {
            name,
            source,
            needs_storage,
        });
    }

    fn primitive<P: Primitive>(&mut self, variants: impl IntoIterator<Item = P::Variant>) {
        for variant in variants {
            for from_storage in [false, true] {
                self.add(
                    P::NAME,
                    primitive_source::<P>(variant, from_storage),
                    from_storage,
                );
            }
        }
    }

    fn screen<S: ScreenPass>(&mut self, variants: impl IntoIterator<Item = S::Variant>) {
        for variant in variants {
            self.add(S::NAME, screen_source::<S>(variant), false);
        }
    }
}

fn all_shaders() -> BTreeSet<Shader> {
    let mut all = Shaders::default();
    let outputs = [ColorOutput::Color, ColorOutput::Fraction];
    all.primitive::<primitive::line::Line>(outputs);
    all.primitive::<primitive::triangle::Triangle>(outputs);
    all.primitive::<primitive::square::Square>([()]);
    all.primitive::<Sprite>([Tint::Atlas, Tint::Ramp, Tint::Middle]);
    all.primitive::<primitive::tube::Tube>(SHADINGS);
    all.primitive::<primitive::hairline::Hairline>(SHADINGS);
    all.primitive::<primitive::facet::Facet>(SHADINGS);
    all.primitive::<primitive::splat::Splat>(SHADINGS);
    all.primitive::<primitive::ellipsoid::Ellipsoid>(SHADINGS);
    all.primitive::<primitive::blade::Blade>(SHADINGS);
    all.primitive::<primitive::floor::Floor>(SHADINGS);
    all.primitive::<primitive::mark::Mark>([()]);
    all.primitive::<primitive::voxel::VoxelFace>(SHADINGS);
    all.primitive::<BlockFace>(in_each_shading(FILLINGS));
    all.primitive::<LatticeFace>(in_each_shading(lattice_features()));

    let backgrounds = [Background(None), Background(Some(Rgb([0; 3])))];
    all.screen::<BackdropUniforms>(backgrounds);
    all.screen::<BlurUniforms>([()]);
    all.screen::<MosaicUniforms>([()]);
    all.screen::<BlitUniforms>([false, true].map(Decoding));
    all.screen::<AccumulateUniforms>(backgrounds);
    all.screen::<ResolveUniforms>(backgrounds);
    all.screen::<ProbeUniforms>([Shading::Lit(Shadows::Sampled)]);

    all.add("decode lines", decode::lines::source(), true);
    for radix in 2..=MAX_RADIX {
        all.add("decode bricks", decode::bricks::source(radix), true);
    }
    for (dimensions, is_narrow) in [(2, false), (2, true), (3, false), (3, true)] {
        all.add(
            "decode cells",
            decode::cells::source(dimensions, is_narrow),
            true,
        );
    }
    all.0
}

fn in_each_shading<T: Copy>(
    variants: impl IntoIterator<Item = T>,
) -> impl Iterator<Item = (T, Shading)> {
    (variants.into_iter()).flat_map(|variant| SHADINGS.map(|shading| (variant, shading)))
}

/// Every combination, including those that no plan asks for.
fn lattice_features() -> Vec<Features> {
    const SWITCHES: u32 = 5;
    let mut all = Vec::new();
    for radix in 2..=MAX_RADIX {
        for filling in FILLINGS {
            all.extend((0..1 << SWITCHES).map(|bits: u32| {
                let is_on = |switch: u32| bits >> switch & 1 == 1;
                Features {
                    radix,
                    filling,
                    is_trimmed: is_on(1),
                    is_morphing: is_on(2),
                    is_rounded: is_on(3),
                    has_jumps: is_on(4),
                    depth: if is_on(0) { Depth::Own } else { Depth::Quad },
                }
            }));
        }
    }
    all
}

type Translation = Result<(), Box<dyn Error>>;

/// An entry point can fail while the module as a whole succeeds, so each is asked too.
fn to_metal(module: &naga::Module, info: &ModuleInfo) -> Translation {
    let options = msl::Options {
        lang_version: (2, 0),
        ..Default::default()
    };
    let (_, written) = msl::write_string(module, info, &options, &Default::default())?;
    Ok(written
        .entry_point_names
        .into_iter()
        .try_for_each(|name| name.map(drop))?)
}

/// Shader model 5.1 is the one that Windows can compile with nothing else installed.
fn to_hlsl(module: &naga::Module, info: &ModuleInfo) -> Translation {
    let options = hlsl::Options {
        shader_model: hlsl::ShaderModel::V5_1,
        ..Default::default()
    };
    let written = hlsl::Writer::new(String::new(), &options, &Default::default())
        .write(module, info, None)?;
    Ok(written
        .entry_point_names
        .into_iter()
        .try_for_each(|name| name.map(drop))?)
}

fn to_glsl_es(module: &naga::Module, info: &ModuleInfo, needs_storage: bool) -> Translation {
    let options = glsl::Options {
        version: glsl::Version::Embedded {
            version: if needs_storage { 310 } else { 300 },
            is_webgl: !needs_storage,
        },
        ..Default::default()
    };
    for entry_point in &module.entry_points {
        let pipeline = glsl::PipelineOptions {
            shader_stage: entry_point.stage,
            entry_point: entry_point.name.clone(),
            multiview: None,
        };
        glsl::Writer::new(
            String::new(),
            module,
            info,
            &options,
            &pipeline,
            Default::default(),
        )?
        .write()?;
    }
    Ok(())
}

#[test]
fn every_variant_translates() {
    all_shaders().par_iter().for_each(|shader| {
        let (module, info) = validated(&shader.source);
        for (language, translation) in [
            ("Metal", to_metal(&module, &info)),
            ("HLSL", to_hlsl(&module, &info)),
            ("GLSL ES", to_glsl_es(&module, &info, shader.needs_storage)),
        ] {
            if let Err(error) = translation {
                let constants = shader.source.lines().next().unwrap();
                panic!(
                    "{} does not translate to {language}: {error}\n{constants}",
                    shader.name
                );
            }
        }
    });
}

#[test]
fn no_shader_file_is_left_out() {
    let all = all_shaders();
    let folders = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/shaders")).unwrap();
    for file in folders.flat_map(|folder| folder.unwrap().path().read_dir().unwrap()) {
        let path = file.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        assert!(
            all.iter().any(|shader| shader.source.contains(&text)),
            "{path:?}"
        );
    }
}
