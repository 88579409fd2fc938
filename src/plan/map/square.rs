//! A map in the plane: one texel for each block in view.

use super::MapPlanner;
use super::close_up::{CURVE_FROM, MAX_LINK_CELLS, VisibleCell};
use super::marks::{MarkWriter, Marks};
use super::tiles::TileCache;
use crate::figure::aabb::Aabb;
use crate::figure::grid::Block;
use crate::plan::{Canvas, Region};
use crate::view::chart::{Texel, Trim};
use crate::view::map::{BlockRange, Map};
use glam::{DVec2, DVec3, UVec2};

/// The seams between blocks fade in between these two block sizes, in pixels.
const SEAM_FADE: [f64; 2] = [8.0, 24.0];
/// The fraction of a block's colour that a full seam takes away.
const SEAM_DARKENING: f64 = 0.45;
/// The opacity of the line around the whole square, chosen by eye.
const FRAME_OPACITY: f32 = 0.4;
/// Labels are traced this many points beyond the picture, so that no false edge shows where they are cut off.
const OUTLINE_MARGIN: f64 = 16.0;
/// Samples shift by this fraction of a block or pixel, so that one exactly on a border falls to the same side whatever
/// the rounding.
const NUDGE: f64 = 1e-3;

pub struct MosaicPlan {
    /// In rows from the top. There are never more texels than pixels.
    pub texels: Vec<Texel>,
    pub size: [u32; 2],
    /// `texel = viewport_pixel * scale + offset`
    pub scale: f32,
    pub offset: [f32; 2],
    pub seam: f32,
    pub scissor: Region,
    pub marks: Option<Marks>,
}

impl MapPlanner {
    pub fn plan_square(&mut self, map: &Map, canvas: &Canvas) -> MosaicPlan {
        let camera = map.scene.camera;
        let levels = map.levels_shown(canvas.height());
        let pixel = camera.span / canvas.height();
        let block = map.grid.side(levels) as f64 * map.grid.spacing;
        let [size, corner] =
            [canvas.size, canvas.corner].map(|pixels| UVec2::from(pixels).as_dvec2());
        // Maps pixels of the whole picture to points of the scene.
        let point = |pixels: DVec2| {
            camera.center + ((pixels - size / 2.0) * pixel + NUDGE * block.min(pixel)).extend(0.0)
        };
        let centers = [corner + 0.5, corner + canvas.viewport_size() - 0.5];
        let mut block_range = map.range_around(Aabb::of(centers.map(point)), levels);
        block_range.end = block_range
            .end
            .min(block_range.low + canvas.viewport_size().extend(1.0).as_i64vec3());

        let scale = pixel / block;
        let offset = (map.to_cells(point(corner)) / map.grid.side(levels) as f64
            - block_range.low.as_dvec3())
        .truncate();
        let [first, end] = [DVec2::ZERO, block_range.size().as_dvec3().truncate()].map(|blocks| {
            ((blocks - offset) / scale - 0.5)
                .ceil()
                .max(DVec2::ZERO)
                .as_uvec2()
        });
        let seam = ((scale.recip() - SEAM_FADE[0]) / (SEAM_FADE[1] - SEAM_FADE[0])).clamp(0.0, 1.0);

        let texels = self.tiles.colors(map, &block_range);
        let marks = self.typesetter.marks(map, canvas, |writer| {
            let around = |corners: [DVec2; 2], margin: f64| {
                map.range_around(Aabb::of(corners.map(point)).grown(margin), levels)
            };
            if levels == 0 && writer.cell_size() > CURVE_FROM * writer.scale {
                close_up(
                    writer,
                    &mut self.tiles,
                    &around(centers, f64::from(MAX_LINK_CELLS) * block),
                );
            }
            let frame = Vec::from_iter(
                writer
                    .area_of(map.grid.root)
                    .map(|area| area.expand(writer.scale.round())),
            );
            writer.outline(
                &frame,
                writer.label_colors.weak.gamma_multiply(FRAME_OPACITY),
            );
            writer.outlines(&around(
                [DVec2::ZERO, size],
                OUTLINE_MARGIN * f64::from(writer.scale) * pixel,
            ));
        });
        MosaicPlan {
            texels,
            size: block_range.size().truncate().as_uvec2().into(),
            scale: scale as f32,
            offset: offset.as_vec2().into(),
            seam: if map.chart.trim == Trim::Bare {
                0.0
            } else {
                (seam * SEAM_DARKENING) as f32
            },
            scissor: Region {
                corner: first.into(),
                size: end.saturating_sub(first).into(),
            }
            .within(canvas.viewport),
            marks,
        }
    }
}

fn close_up(writer: &mut MarkWriter, tiles: &mut TileCache, block_range: &BlockRange) {
    let map = writer.map;
    let colors = tiles.colors(map, block_range);
    let seen = |cell: Block| {
        let at = writer.place(map.point(cell.corner.as_dvec3() + DVec3::splat(0.5)))?;
        Some(VisibleCell {
            index: cell.first,
            at,
            color: *colors.get(block_range.linear_index(cell.corner))?,
        })
    };
    let cells: Vec<VisibleCell> = map
        .blocks_in(block_range, 0)
        .into_iter()
        .filter_map(seen)
        .collect();
    writer.close_up(tiles, &cells, writer.cell_size());
}
