//! Draws a 2D plan.
//!
//! ```text
//! tiles --decode--> lines --+--> atlas --blur--> sprites --+
//!      squares, triangles --+------------------------------+--> coverage --backdrop--> picture
//! ```

use super::bind_groups::Resource;
use super::context::{Background, RenderContext, texel_size};
use super::decode::lines::LineDecoder;
use super::draw::{Draw, Pass};
use super::gpu::Gpu;
use super::instances::Instances;
use super::pipelines::ScreenPass;
use super::targets::{COLOR, CachedTexture, Picture, size_of_view};
use crate::plan::Region;
use crate::plan::flat::instances::LayerInstances;
use crate::plan::flat::tile::Tile;
use crate::plan::flat::{AtlasPlan, EDGE, FlatPlan};
use crate::primitive::line::Line;
use crate::primitive::sprite::{Sprite, Tint};
use crate::primitive::square::Square;
use crate::primitive::triangle::Triangle;
use crate::primitive::{ColorOutput, wgsl};
use bytemuck::{Pod, Zeroable};
use std::ops::Range;
use wgpu::{Color, TextureView};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct TargetUniforms {
    pub size: [f32; 2],
    pub edge: f32,
    pub padding: f32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct BlurUniforms {
    pub tap_distance: f32,
    pub padding: f32,
    pub texel_size: [f32; 2],
}

impl ScreenPass for BlurUniforms {
    const NAME: &str = "blur";
    const SOURCE: &str = wgsl!("flat/blur");
    type Variant = ();
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct BackdropUniforms {
    pub background: [f32; 4],
}

impl ScreenPass for BackdropUniforms {
    const NAME: &str = "backdrop";
    const SOURCE: &str = wgsl!("flat/backdrop");
    type Variant = Background;
}

/// Where a layer's instances lie in the buffers.
struct Uploaded {
    lines: Range<u32>,
    sprites: Range<u32>,
    squares: Range<u32>,
    triangles: Range<u32>,
}

pub struct FlatRenderer {
    lines: Instances<Line>,
    sprites: Instances<Sprite>,
    squares: Instances<Square>,
    triangles: Instances<Triangle>,
    decoder: Option<LineDecoder>,
    sharp_atlas: CachedTexture,
    atlas: CachedTexture,
}

impl FlatRenderer {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            lines: Instances::new(gpu),
            sprites: Instances::new(gpu),
            squares: Instances::new(gpu),
            triangles: Instances::new(gpu),
            decoder: None,
            sharp_atlas: CachedTexture::new("sharp atlas", COLOR),
            atlas: CachedTexture::new("atlas", COLOR),
        }
    }

    pub fn paint(
        &mut self,
        context: &mut RenderContext,
        plan: &FlatPlan,
        size: [u32; 2],
        background: Background,
    ) -> Picture {
        let mut uploaded = self.upload(context, plan).into_iter();
        let atlas = match &plan.atlas {
            Some(atlas) => {
                let layer = uploaded.next().expect("the atlas is uploaded first");
                Some((self.draw_atlas(context, atlas, layer), tint(plan, atlas)))
            }
            None => None,
        };
        let coverage = context.pictures.take(&context.gpu, size);
        let draws: Vec<Draw> = uploaded
            .flat_map(|layer| self.draws(context, layer, size, ColorOutput::Color, atlas.as_ref()))
            .collect();
        context
            .recorder
            .render(cleared("coverage", &coverage), &draws);
        over_the_background(context, &coverage, background, plan.scissor)
    }

    /// Returns the atlas's layer first, if there is one, and then the others.
    fn upload(&mut self, context: &mut RenderContext, plan: &FlatPlan) -> Vec<Uploaded> {
        let gpu = &context.gpu;
        let layers = || {
            plan.atlas
                .iter()
                .map(|atlas| &atlas.layer)
                .chain(&plan.layers)
        };
        let total = |count: fn(&LayerInstances) -> usize| layers().map(count).sum();
        self.lines.restart(
            gpu,
            total(|layer| layer.lines.len() + layer.decoded as usize),
        );
        self.sprites
            .restart(gpu, total(|layer| layer.sprites.len()));
        self.triangles
            .restart(gpu, total(|layer| layer.triangles.len()));
        self.squares
            .restart(gpu, total(|layer| layer.squares.len()));
        let mut tiles = Vec::new();
        let mut uploaded = Vec::new();
        for layer in layers() {
            let written = self.lines.push(gpu, &layer.lines);
            let decoded = self.lines.reserve(layer.decoded);
            tiles.extend(layer.tiles.iter().map(|tile| Tile {
                first_line: decoded.start + tile.first_line,
                ..*tile
            }));
            uploaded.push(Uploaded {
                lines: written.start..decoded.end,
                sprites: self.sprites.push(gpu, &layer.sprites),
                squares: self.squares.push(gpu, &layer.squares),
                triangles: self.triangles.push(gpu, &layer.triangles),
            });
        }
        if !tiles.is_empty() {
            let decoder = self.decoder.get_or_insert_with(|| LineDecoder::new(gpu));
            decoder.decode(
                gpu,
                &mut context.recorder,
                &plan.tables,
                tiles,
                self.lines.buffer(),
            );
        }
        uploaded
    }

    fn draws(
        &self,
        context: &mut RenderContext,
        layer: Uploaded,
        size: [u32; 2],
        output: ColorOutput,
        atlas: Option<&(TextureView, Tint)>,
    ) -> Vec<Draw> {
        let uniforms = TargetUniforms {
            size: size.map(|side| side as f32),
            edge: EDGE as f32,
            padding: 0.0,
        };

        let common = [
            context.recorder.uniforms(uniforms),
            Resource::texture(&context.color_table),
            Resource::sampler(&context.nearest),
        ];
        let lines = context
            .pipelines
            .primitives(&self.lines, layer.lines, output, &common);
        let sprites = atlas.and_then(|(atlas, tint)| {
            let resources = [
                &common[..],
                &[Resource::texture(atlas), Resource::sampler(&context.linear)],
            ]
            .concat();
            context
                .pipelines
                .primitives(&self.sprites, layer.sprites, *tint, &resources)
        });
        let triangles =
            context
                .pipelines
                .primitives(&self.triangles, layer.triangles, output, &common);
        let squares = context
            .pipelines
            .primitives(&self.squares, layer.squares, (), &common);
        [lines, sprites, squares, triangles]
            .into_iter()
            .flatten()
            .collect()
    }

    fn draw_atlas(
        &mut self,
        context: &mut RenderContext,
        plan: &AtlasPlan,
        layer: Uploaded,
    ) -> TextureView {
        let sharp = self.sharp_atlas.sized(&context.gpu, plan.size);
        let draws = self.draws(context, layer, plan.size, plan.output, None);
        context.recorder.render(cleared("atlas", &sharp), &draws);

        let blurred = self.atlas.sized(&context.gpu, plan.size);
        let uniforms = BlurUniforms {
            tap_distance: plan.blur,
            padding: 0.0,
            texel_size: texel_size(plan.size),
        };
        let resources = [
            Resource::texture(&sharp),
            Resource::sampler(&context.linear),
        ];
        context.screen_pass(cleared("blur", &blurred), uniforms, (), &resources);
        blurred
    }
}

/// Composites premultiplied colours over the background, which gives a finished picture.
pub fn over_the_background(
    context: &mut RenderContext,
    coverage: &TextureView,
    background: Background,
    scissor: Region,
) -> Picture {
    let size = size_of_view(coverage);
    let picture = context.pictures.take(&context.gpu, size);
    let uniforms = BackdropUniforms {
        background: background.rgba(),
    };
    let resources = [
        Resource::texture(coverage),
        Resource::sampler(&context.nearest),
    ];
    let pass = Pass::over("backdrop", &picture)
        .cleared(background.clear_color())
        .within(scissor);
    context.screen_pass(pass, uniforms, background, &resources);
    picture
}

fn cleared<'a>(label: &'static str, target: &'a TextureView) -> Pass<'a> {
    Pass::over(label, target).cleared(Color::TRANSPARENT)
}

fn tint(plan: &FlatPlan, atlas: &AtlasPlan) -> Tint {
    let mut sprites = plan.layers.iter().flat_map(|layer| &layer.sprites);
    match atlas.output {
        ColorOutput::Color => Tint::Atlas,
        ColorOutput::Fraction if sprites.all(Sprite::has_one_color) => Tint::Middle,
        ColorOutput::Fraction => Tint::Ramp,
    }
}
