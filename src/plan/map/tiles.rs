//! The colours of blocks, computed a tile of a few thousand at a time and kept in an LRU cache.

use crate::data::scale::Look;
use crate::data::{Dataset, Positions, Show, Value};
use crate::figure::grid::{Block, GridCurve, GridState};
use crate::figure::tree::Tree;
use crate::grammar::color::{Rgb, Scheme};
use crate::plan::memo::{Identity, Memo};
use crate::view::chart::Texel;
use crate::view::map::{BlockRange, Map};
use glam::I64Vec3;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::sync::Arc;

const MAX_TILE_BLOCKS: u128 = 8192;
/// The tiles in use are kept even if they exceed this budget.
const MAX_CACHED_TEXELS: usize = 4 << 20;

/// Everything that decides the colour of a block. The cache is cleared when it changes.
#[derive(PartialEq)]
pub struct ColorKey {
    dataset: Identity<Dataset>,
    fraction_read: f64,
    figure: Identity<Tree>,
    look: Look,
    only: Option<Positions>,
    scheme: Option<Scheme>,
    background: Rgb,
}

impl ColorKey {
    pub fn of(map: &Map) -> Self {
        Self {
            dataset: Identity::of(&map.chart.dataset),
            fraction_read: map.chart.fraction_read,
            figure: Identity::of(&map.scene.figure.tree),
            look: map.chart.look,
            only: map.chart.only.clone(),
            scheme: map.scene.style.scheme,
            background: map.scene.style.background,
        }
    }
}

struct Tile {
    /// x varies fastest. Empty if the tile has no data.
    texels: Vec<Texel>,
    last_used: u64,
}

#[derive(Default)]
pub struct TileCache {
    key: Option<ColorKey>,
    /// Keyed by the levels of the tile's blocks, and its first index.
    cached: FxHashMap<(u32, u128), Tile>,
    /// The texel index of each block of a tile, in the curve's order. Keyed by the tile's state and its blocks' levels.
    places: FxHashMap<(GridState, u32), Vec<u16>>,
    /// The values to write in single cells, for a few tiles.
    captions: [Memo<u128, Vec<Value>>; 8],
    clock: u64,
}

/// The number of levels between a tile and its blocks.
fn depth(grid: &GridCurve, levels: u32) -> u32 {
    MAX_TILE_BLOCKS
        .ilog(grid.digits().into())
        .min(grid.root.levels - levels)
}

fn places(grid: &GridCurve, tile: Block, levels: u32) -> Vec<u16> {
    let mut places = Vec::new();
    let side = grid.side(tile.levels - levels);
    grid.walk(tile, &mut |block| {
        if block.levels == levels {
            let place = (block.corner - tile.corner) / grid.side(levels);
            places.push((place.x + side * (place.y + side * place.z)) as u16);
        }
        block.levels > levels
    });
    places
}

fn values(map: &Map, show: Show, tile: Block, levels: u32) -> Vec<Value> {
    let mut values = vec![Value::None; map.grid.volume(tile.levels - levels) as usize];
    let (first, width) = (map.positions(tile).start, map.width(levels));
    map.chart.dataset.values(show, first, width, &mut values);
    for (number, value) in (0..)
        .zip(&mut values)
        .take_while(|_| map.chart.only.is_some())
    {
        let start = first + number * width;
        if !map.chart.shows_any_of(&(start..start + width)) {
            *value = Value::None;
        }
    }
    values
}

impl TileCache {
    fn clear_if_stale(&mut self, map: &Map) {
        let key = Some(ColorKey::of(map));
        if self.key != key {
            *self = Self {
                key,
                ..Self::default()
            };
        }
    }

    /// The colours of the blocks in the range, with x varying fastest.
    pub fn colors(&mut self, map: &Map, block_range: &BlockRange) -> Vec<Texel> {
        let grid = &*map.grid;
        let levels = block_range.levels;
        let mut colors = vec![[0; 4]; block_range.size().element_product() as usize];
        if colors.is_empty() {
            return colors;
        }
        let tiles = map.blocks_in(block_range, levels + depth(grid, levels));
        self.prepare(map, &tiles, levels);
        let side = grid.side(depth(grid, levels));
        for tile in tiles {
            let texels = &self.cached[&(levels, tile.first)].texels;
            let low = tile.corner / grid.side(levels);
            let whole = BlockRange {
                levels,
                low,
                end: low + side,
            };
            let [from, to] = [low.max(block_range.low), whole.end.min(block_range.end)];
            let length = (to.x - from.x) as usize;
            let rows = (from.z..to.z)
                .flat_map(|z| (from.y..to.y).map(move |y| I64Vec3::new(from.x, y, z)));
            for start in rows.take_while(|_| !texels.is_empty()) {
                colors[block_range.linear_index(start)..][..length]
                    .copy_from_slice(&texels[whole.linear_index(start)..][..length]);
            }
        }
        self.evict();
        colors
    }

    fn prepare(&mut self, map: &Map, tiles: &[Block], levels: u32) {
        self.clear_if_stale(map);
        self.clock += 1;
        let mut missing = Vec::new();
        for &tile in tiles {
            let blank = || {
                missing.extend(map.has_data(tile).then_some(tile));
                Tile {
                    texels: Vec::new(),
                    last_used: 0,
                }
            };
            self.cached
                .entry((levels, tile.first))
                .or_insert_with(blank)
                .last_used = self.clock;
        }
        if missing.is_empty() {
            return;
        }
        for &tile in &missing {
            self.places
                .entry((tile.state, levels))
                .or_insert_with(|| places(&map.grid, tile, levels));
        }
        let shading = map.shading(levels);
        let show = map.chart.show();
        let shaded = |&tile: &Block| {
            let places = &self.places[&(tile.state, levels)];
            let mut texels = vec![[0; 4]; places.len()];
            for (&place, value) in places.iter().zip(values(map, show, tile, levels)) {
                texels[usize::from(place)] = shading.color(value);
            }
            (
                (levels, tile.first),
                Tile {
                    texels,
                    last_used: self.clock,
                },
            )
        };
        let made: Vec<_> = missing.par_iter().map(shaded).collect();
        self.cached.extend(made);
    }

    fn evict(&mut self) {
        /// The cost of a cache entry in texels, so that empty tiles count too.
        const ENTRY_OVERHEAD: usize = 32;
        let mut ages: Vec<_> = self
            .cached
            .values()
            .map(|tile| (tile.last_used, tile.texels.len() + ENTRY_OVERHEAD))
            .collect();
        ages.sort_unstable_by_key(|&(last_used, _)| std::cmp::Reverse(last_used));
        let mut total = 0;
        let too_old = ages.into_iter().find(|&(last_used, size)| {
            total += size;
            total > MAX_CACHED_TEXELS && last_used < self.clock
        });
        if let Some((too_old, _)) = too_old {
            self.cached.retain(|_, tile| tile.last_used > too_old);
        }
    }

    /// The text for a single cell: a byte in hex, or the value.
    pub fn caption(&mut self, map: &Map, cell: u128) -> String {
        self.clear_if_stale(map);
        let is_a_byte = map.chart.dataset.bytes().is_some() && map.width(0) == 1;
        let show = if is_a_byte {
            Show::Value
        } else {
            map.chart.show()
        };
        let levels = depth(&map.grid, 0);
        let number = cell / map.grid.volume(levels);
        let within = cell % map.grid.volume(levels);
        let make = || values(map, show, map.grid.block_of_index(cell, levels), 0);
        let values: Arc<Vec<Value>> =
            self.captions[number as usize % self.captions.len()].get(number, make);
        match values[within as usize] {
            Value::Number(byte) if is_a_byte => format!("{:02x}", byte as u8),
            value => map.chart.dataset.caption(value),
        }
    }
}
