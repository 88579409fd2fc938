//! Drops the facets and hairlines that nearer facets hide, as most leaves of a crown are hidden.
//!
//! Facets are rasterised front to back into one bit a pixel, after Andersson, Hasselgren and Akenine-Möller's masked
//! occlusion culling. The optical depths of `occlusion.rs` were rejected for single shapes: they are only a mean,
//! and would cut pieces out of the leaves on a silhouette.

use super::Branches;
use crate::plan::space::frustum::Frustum;
use crate::view::camera::NEAR;
use glam::{UVec2, Vec2, Vec3};

/// Fewer facets are drawn faster than they are tested.
const MIN_FACETS: usize = 10_000;
/// A tile has one bit of a `u64` for each of its pixels.
const TILE: u32 = 8;
/// A shape is tested with this margin, in pixels, because samples lie off the pixels' centres.
const MARGIN: f32 = 1.0;
/// A larger facet, in pixels, hides nothing here. That bounds the time for each.
const MAX_SIDE: f32 = 256.0;

pub fn drop_hidden(branches: &mut Branches, frustum: &Frustum) {
    if branches.facets.len() < MIN_FACETS {
        return;
    }
    let mut coverage = Coverage::new(frustum.viewport.as_uvec2());
    let project = |point: Vec3| {
        frustum
            .project(point.into())
            .extend(frustum.depth(point.into()))
            .as_vec3()
    };
    branches.facets.retain(|facet| {
        let corners = [
            facet.a.into(),
            Vec3::from_slice(&facet.b),
            Vec3::from_slice(&facet.c),
        ]
        .map(project);
        let is_seen = !coverage.hides(corners);
        if is_seen {
            coverage.add(corners);
        }
        is_seen
    });
    (branches.hairlines)
        .retain(|line| !coverage.hides([line.start, line.end].map(|end| project(end.into()))));
}

#[derive(Clone, Copy, Default)]
struct Tile {
    /// The pixels whose centres are covered, a byte for each row.
    bits: u64,
    /// None of those is covered further away than this.
    furthest: f32,
}

/// Its points have x and y in pixels, and their depth as z.
struct Coverage {
    /// The number of tiles across and up.
    size: UVec2,
    tiles: Vec<Tile>,
}

fn bounds<const N: usize>(points: [Vec3; N]) -> [Vec3; 2] {
    [Vec3::min, Vec3::max].map(|pick| points.into_iter().fold(points[0], pick))
}

impl Coverage {
    fn new(viewport: UVec2) -> Self {
        let size = viewport.map(|side| side.div_ceil(TILE));
        Self {
            size,
            tiles: vec![Tile::default(); size.element_product() as usize],
        }
    }

    fn hides<const N: usize>(&self, points: [Vec3; N]) -> bool {
        let [min, max] = bounds(points);
        let tile_at = |pixel: Vec2| (pixel.as_uvec2() / TILE).min(self.size - 1);
        let first = tile_at(min.truncate() - MARGIN);
        let last = tile_at(max.truncate() + MARGIN);
        let hides = |tile: &Tile| tile.bits == u64::MAX && tile.furthest <= min.z;
        (first.y..=last.y).all(|y| {
            self.tiles[(y * self.size.x) as usize..][first.x as usize..=last.x as usize]
                .iter()
                .all(hides)
        })
    }

    fn add(&mut self, mut corners: [Vec3; 3]) {
        let [min, max] = bounds(corners);
        if min.z <= NEAR as f32 || (max - min).truncate().max_element() > MAX_SIDE {
            return;
        }
        corners.sort_unstable_by(|a, b| a.y.total_cmp(&b.y));
        let [bottom, middle, top] = corners;
        let edge = |from: Vec3, to: Vec3| {
            let slope = (to.x - from.x) / (to.y - from.y);
            move |y: f32| from.x + slope * (y - from.y)
        };
        let [long, lower, upper] = [edge(bottom, top), edge(bottom, middle), edge(middle, top)];
        let pixels = self.size * TILE;
        // This is the first pixel whose centre lies beyond a coordinate.
        let pixel_after = |coordinate: f32, end: u32| ((coordinate + 0.5) as u32).min(end);
        for row in pixel_after(bottom.y, pixels.y)..pixel_after(top.y, pixels.y) {
            let y = row as f32 + 0.5;
            let short = if y < middle.y { lower(y) } else { upper(y) };
            let [a, b] = [long(y), short].map(|x| pixel_after(x.clamp(min.x, max.x), pixels.x));
            self.cover(row, a.min(b), a.max(b), max.z);
        }
    }

    /// Covers the pixels `start..end` of a row.
    fn cover(&mut self, row: u32, start: u32, end: u32, depth: f32) {
        for column in start / TILE..end.div_ceil(TILE) {
            let bits_before =
                |pixel: u32| (1u64 << pixel.saturating_sub(column * TILE).min(TILE)) - 1;
            let bits = (bits_before(end) & !bits_before(start)) << (row % TILE * TILE);
            let tile = &mut self.tiles[(row / TILE * self.size.x + column) as usize];
            if bits & !tile.bits != 0 {
                tile.bits |= bits;
                tile.furthest = tile.furthest.max(depth);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_lies_wholly_behind_covered_pixels_is_hidden() {
        let mut coverage = Coverage::new(UVec2::splat(64));
        let at = |x: f32, y: f32, depth: f32| Vec3::new(x, y, depth);
        let line = [at(20.0, 20.0, 2.0), at(36.0, 36.0, 3.0)];
        coverage.add([at(8.0, 8.0, 1.0), at(48.0, 8.0, 1.0), at(48.0, 48.0, 1.5)]);
        assert!(!coverage.hides(line), "half of the square is still open");
        coverage.add([at(8.0, 8.0, 1.0), at(8.0, 48.0, 1.0), at(48.0, 48.0, 1.5)]);
        assert!(coverage.hides(line));
        assert!(
            !coverage.hides([line[0], at(36.0, 36.0, 1.4)]),
            "it may come through"
        );
        assert!(
            !coverage.hides([line[0], at(47.5, 36.0, 3.0)]),
            "a sample may see its end"
        );
    }
}
