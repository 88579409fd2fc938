//! Draws a subtree into the atlas, by a walk of the same kind as the picture's.
use super::atlas::{self, Atlas, AtlasSlot, SpriteKey};
use super::tile::Tiler;
use super::walk::{FlatWalk, LevelOfDetail, WholeSubtree};
use crate::figure::aabb::Aabb;
use crate::figure::tree::Placed;
use crate::plan::budget::Budget;
use crate::plan::coloring::Coloring;
use crate::plan::layer::{ALL_SEGMENTS, Layer};
use glam::{DAffine3, DMat3, DVec3};

pub fn sprite_key(layer: &Layer, layer_index: usize, subtree: &WholeSubtree) -> SpriteKey {
    /// With steps shorter than this, in pixels, a missing round start cannot be seen.
    const VISIBLE_STEP: f64 = 0.5;
    /// Scales and widths are rounded to steps too fine to see.
    const SCALES_PER_OCTAVE: f64 = 8.0;
    const WIDTHS_PER_PIXEL: f64 = 16.0;
    const YOUTH_STEPS: f32 = 24.0;
    let WholeSubtree {
        at,
        node,
        first,
        widest,
        ..
    } = *subtree;
    let coloring = &layer.brush.coloring;
    let stem = match coloring {
        Coloring::Natural(aging) => {
            (aging.youth(node.summary.widest(at.pen), at.pen) * YOUTH_STEPS) as u8
        }
        _ => 0,
    };
    SpriteKey {
        layer_index,
        node: at.node,
        scale: (at.scale.log2() * SCALES_PER_OCTAVE).floor() as i32,
        width: (widest * WIDTHS_PER_PIXEL) as u32,
        color: coloring
            .follows_the_pen()
            .then_some((at.pen.color, at.pen.is_floral(), stem)),
        joined: node.summary.mean_step() * at.scale > VISIBLE_STEP
            && layer.is_joined(&at.stroke(&node.summary.chord), first),
    }
}

/// Draws a subtree into a new slot. `None` if the atlas is full or its budget is spent.
pub fn draw_in_atlas(
    atlas: &mut Atlas,
    layer: &Layer,
    tiler: Option<Tiler>,
    subtree: &WholeSubtree,
    joined: bool,
) -> Option<AtlasSlot> {
    /// Room around a sprite's lines, in texels, for their soft edge, the blur and the filter.
    const MARGIN: f64 = 2.5;
    let WholeSubtree {
        at, node, widest, ..
    } = *subtree;
    let scale = at.scale * atlas::ZOOM;
    let bounds = node
        .bounds
        .grown((widest / 2.0 * atlas::ZOOM + MARGIN) / scale);
    let size = (bounds.size() * scale).truncate().ceil().as_uvec2().into();
    let corner = atlas.reserve(size).filter(|_| !atlas.budget.is_spent())?;
    let local_corner = bounds.min.with_z(0.0);
    let shift = DVec3::new(corner[0].into(), corner[1].into(), 0.0) - local_corner * scale;
    let in_slot = Placed {
        place: DAffine3::from_mat3_translation(DMat3::IDENTITY * scale, shift),
        scale,
        // Copies of the sprite continue different lines, so it tapers from none.
        pen: at.pen.with_joined(joined).after_step(0.0),
        ..at
    };
    let alone = Layer {
        brush: layer.brush.for_sprite(&node.summary, at.pen),
        range: ALL_SEGMENTS,
        tip: None,
        runs: None,
        ..layer.clone()
    };
    let everywhere = Aabb::around(DVec3::ZERO, DVec3::splat(atlas::SIDE.into()));
    let drawing = dots_to_try(atlas.lod_scale, widest).find_map(|(dot, budget)| {
        let detail = LevelOfDetail {
            dot_size: dot * atlas::ZOOM,
            tiler,
            atlas: None,
        };
        let mut walk = FlatWalk::new(&alone, everywhere, Some(detail), Budget::of(budget));
        walk.zoom = atlas::ZOOM;
        walk.node(in_slot, 0);
        atlas.budget.spend(budget - walk.budget.left);
        (!walk.budget.is_spent()).then(|| walk.into_instances())
    })?;
    atlas.add(drawing, node.summary.mean_step() * at.scale);
    Some(AtlasSlot {
        corner,
        size,
        local_corner,
        local_texel: scale.recip(),
    })
}

/// Pairs of a dot size in pixels and the budget that a sprite gets with it, finest first. A sparse subtree
/// fits at the finest size. A filled one does not, and needs less detail.
fn dots_to_try(lod_scale: f64, widest: f64) -> impl Iterator<Item = (f64, f64)> {
    const FINE: [(f64, f64); 2] = [(0.35, 1200.0), (0.7, 1800.0)];
    const FIRST_COARSE: (f64, f64) = (1.42, 30_000.0);
    /// Lines under a pixel wide do not merge, so their dots must be too fine to show as a pattern.
    const HAIRLINE_BUDGET_FACTOR: f64 = 5.0;
    /// Coarse dots double in size until the last is as large as any sprite.
    const COARSE_SIZES: u32 = 8;
    /// A dot under this size times the LOD scale is not worth trying.
    const MIN_DOT_SIZE: f64 = 0.25;
    let budget_factor = if widest < 1.0 {
        HAIRLINE_BUDGET_FACTOR
    } else {
        1.0
    };
    let (dot, budget) = FIRST_COARSE;
    let coarse = (0..COARSE_SIZES).map(move |doublings| (dot * f64::from(1 << doublings), budget));
    (FINE.into_iter().chain(coarse))
        .filter(move |&(dot, _)| dot >= MIN_DOT_SIZE * lod_scale)
        .map(move |(dot, budget)| (dot, budget * budget_factor))
}
