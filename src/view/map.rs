//! Where a chart's positions lie in a scene, and which blocks of cells a view shows.
//!
//! A block of the curve is a range of positions. A view shows the smallest blocks that still
//! get a pixel each, with the value of all that lies in them, so nothing is ever left out.

use super::chart::{Chart, Shading};
use super::scene::Scene;
use crate::data::Positions;
use crate::data::scale::Scale;
use crate::figure::aabb::Aabb;
use crate::figure::grid::{Block, GridCurve};
use crate::figure::pick::Hit;
use glam::{DVec2, DVec3, I64Vec3};
use std::sync::Arc;

/// In the cube, blocks are shown up to this many spans from the view's centre.
const VISIBLE_RADIUS_3D: f64 = 0.7;
/// In the cube, larger blocks are shown if more than this many would lie across the visible range.
const MAX_BLOCKS_ACROSS: f64 = 80.0;
/// The visible range moves in steps of this many blocks, so that its voxels are seldom rebuilt.
const RANGE_STEP_3D: i64 = 8;

pub struct Map<'a> {
    pub scene: &'a Scene,
    pub chart: &'a Chart,
    pub grid: Arc<GridCurve>,
}

/// A box of blocks of one size, counted in such blocks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BlockRange {
    pub levels: u32,
    pub low: I64Vec3,
    /// Exclusive.
    pub end: I64Vec3,
}

impl BlockRange {
    pub fn size(&self) -> I64Vec3 {
        (self.end - self.low).max(I64Vec3::ZERO)
    }

    pub fn contains(&self, place: I64Vec3) -> bool {
        place.cmpge(self.low).all() && place.cmplt(self.end).all()
    }

    /// x varies fastest.
    #[inline]
    pub fn linear_index(&self, place: I64Vec3) -> usize {
        let offset = place - self.low;
        let size = self.size();
        (offset.x + size.x * (offset.y + size.y * offset.z)) as usize
    }
}

impl Map<'_> {
    pub fn is_flat(&self) -> bool {
        self.grid.dimensionality.is_2d()
    }

    /// The number of positions in a block of `levels` levels.
    pub fn width(&self, levels: u32) -> u128 {
        self.chart.nesting.capacity / self.grid.volume(self.grid.root.levels - levels)
    }

    pub fn positions(&self, block: Block) -> Positions {
        let start = block.first * self.width(0);
        start..start + self.width(block.levels)
    }

    /// The scale of the blocks that are shown in a picture `height` pixels high.
    pub fn scale(&self, height: f64) -> Scale {
        let chart = self.chart;
        chart.dataset.scale(
            chart.show(),
            chart.look,
            self.width(self.levels_shown(height)),
        )
    }

    pub fn shading(&self, levels: u32) -> Shading {
        self.chart.shading(&self.scene.style, self.width(levels))
    }

    /// Converts a place in cells, counted from the grid's lowest corner, to a point of the scene.
    pub fn point(&self, cells: DVec3) -> DVec3 {
        let point = self.grid.origin + (cells - 0.5) * self.grid.spacing;
        if self.is_flat() {
            point.with_z(0.0)
        } else {
            point
        }
    }

    pub fn to_cells(&self, point: DVec3) -> DVec3 {
        (point - self.grid.origin) / self.grid.spacing + 0.5
    }

    pub fn bounds(&self, block: Block) -> Aabb {
        let corners = [block.corner, block.corner + self.grid.side(block.levels)];
        Aabb::of(corners.map(|corner| self.point(corner.as_dvec3())))
    }

    /// The block of `levels` levels that holds a position.
    pub fn block_of(&self, position: u128, levels: u32) -> Block {
        self.grid.block_of_index(
            (position / self.width(0)).min(self.scene.figure.segment_count()),
            levels,
        )
    }

    /// Visits the fewest blocks of at least `min_levels` levels that cover the positions.
    /// A block that is not `wanted` is skipped with all its children.
    pub fn blocks_of(
        &self,
        positions: &Positions,
        min_levels: u32,
        wanted: &impl Fn(Block) -> bool,
        visit: &mut impl FnMut(Block),
    ) {
        let width = self.width(0);
        let cells = positions.start / width..positions.end.div_ceil(width);
        self.grid.walk(self.grid.root, &mut |block| {
            let end = block.first + self.grid.volume(block.levels);
            let meets = block.first < cells.end && cells.start < end && wanted(block);
            let is_last =
                block.levels <= min_levels || cells.start <= block.first && end <= cells.end;
            if meets && is_last {
                visit(block);
            }
            meets && !is_last
        });
    }

    /// The blocks of `levels` levels that overlap the range, in the curve's order.
    pub fn blocks_in(&self, block_range: &BlockRange, levels: u32) -> Vec<Block> {
        let mut found = Vec::new();
        self.grid.walk(self.grid.root, &mut |block| {
            let meets = self.meets(block_range, block);
            if meets && block.levels == levels {
                found.push(block);
            }
            meets && block.levels > levels
        });
        found
    }

    pub fn meets(&self, block_range: &BlockRange, block: Block) -> bool {
        let side = self.grid.side(block_range.levels);
        block.corner.cmplt(block_range.end * side).all()
            && (block.corner + self.grid.side(block.levels))
                .cmpgt(block_range.low * side)
                .all()
    }

    /// The range of blocks of `levels` levels that covers a region of the scene.
    pub fn range_around(&self, region: Aabb, levels: u32) -> BlockRange {
        let count = self.grid.side(self.grid.root.levels - levels);
        let limit = I64Vec3::new(count, count, if self.is_flat() { 1 } else { count });
        let place = |point: DVec3| (self.to_cells(point) / self.grid.side(levels) as f64).floor();
        let [low, end] = [place(region.min), place(region.max) + 1.0]
            .map(|place| place.as_i64vec3().clamp(I64Vec3::ZERO, limit));
        BlockRange { levels, low, end }
    }

    /// The levels of the blocks that are shown in a picture `height` pixels high.
    pub fn levels_shown(&self, height: f64) -> u32 {
        /// Keeps rounding from rejecting a block that is exactly one pixel wide.
        const SLACK: f64 = 1.0 - 1e-9;
        let top = self.grid.root.levels;
        let cells_in_view = self.scene.camera.span / self.grid.spacing;
        let min_side = if self.is_flat() {
            cells_in_view / height * SLACK
        } else {
            (2.0 * VISIBLE_RADIUS_3D * cells_in_view).min(self.grid.side(top) as f64)
                / MAX_BLOCKS_ACROSS
        };
        (0..top)
            .find(|&levels| self.grid.side(levels) as f64 >= min_side)
            .unwrap_or(top)
    }

    /// The blocks of the cube that are near the view's centre and not cut away.
    pub fn visible_range_3d(&self) -> BlockRange {
        let camera = self.scene.camera;
        let levels = self.levels_shown(1.0);
        let near = self.range_around(
            Aabb::around(camera.center, DVec3::splat(VISIBLE_RADIUS_3D * camera.span)),
            levels,
        );
        let kept = self.range_around(self.scene.kept(&self.scene.figure), levels);
        let stepped = |place: I64Vec3| place / RANGE_STEP_3D * RANGE_STEP_3D;
        BlockRange {
            levels,
            low: stepped(near.low),
            end: stepped(near.end + (RANGE_STEP_3D - 1)).min(kept.end),
        }
    }

    /// The block that is shown at a screen position, and the point there. In the cube, empty blocks are skipped.
    pub fn block_under(&self, screen: DVec2, height: f64) -> Option<(Block, DVec3)> {
        let camera = self.scene.camera;
        if self.is_flat() {
            let point = camera.unproject(screen);
            let cell = self.to_cells(point).floor().as_i64vec3();
            return Some((
                self.grid
                    .block_at(self.grid.root, cell, self.levels_shown(height))?,
                point,
            ));
        }
        let (origin, direction) = camera.ray(screen);
        let block_range = self.visible_range_3d();
        let end = origin + direction * 3.0 * camera.distance();
        let mut nearest: Option<(Block, f64)> = None;
        self.grid.walk(self.grid.root, &mut |block| {
            let enter = self.bounds(block).clip(origin, end).map(|(enter, _)| enter);
            let enter = enter.filter(|&enter| {
                nearest.is_none_or(|(_, best)| enter < best)
                    && self.meets(&block_range, block)
                    && self.has_data(block)
            });
            if let Some(enter) = enter.filter(|_| block.levels == block_range.levels) {
                nearest = Some((block, enter));
            }
            enter.is_some() && block.levels > block_range.levels
        });
        nearest.map(|(block, enter)| (block, origin.lerp(end, enter)))
    }

    pub fn has_data(&self, block: Block) -> bool {
        let positions = self.positions(block);
        self.chart.shows_any_of(&positions) && self.chart.dataset.has_data(positions)
    }

    /// The cell at a screen position. A cell with data is preferred, within a block about `reach` view heights wide.
    pub fn pick(&self, screen: DVec2, reach: f64) -> Option<Hit> {
        let (mut block, point) = self.block_under(screen, reach.recip())?;
        let away = |block: &Block| {
            let Aabb { min, max } = self.bounds(*block);
            point.distance_squared(point.clamp(min, max))
        };
        while block.levels > 0 {
            let ranked = self
                .grid
                .children(block)
                .map(|child| ((!self.has_data(child), away(&child).to_bits()), child));
            block = ranked.min_by_key(|&(rank, _)| rank)?.1;
        }
        Some(Hit {
            segment: block.first,
            along: 0.0,
            point: self.bounds(block).center(),
        })
    }
}
