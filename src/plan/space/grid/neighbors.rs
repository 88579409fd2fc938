//! What a ray needs to know of the bricks around its face: their slots, links, ranges and palette coordinates.

use super::bricks::{Bricks, LINK_BITS, link_bits};
use super::{GridPiece, PlacedGrid};
use crate::figure::grid::Block;
use crate::primitive::lattice::{Neighbor, Neighborhood};
use glam::I64Vec3;
use rustc_hash::FxHashMap;

const SLOT_SHIFT: u32 = 16;
/// A range that ends this many segments outside a brick includes nothing of it, not even a link.
const WELL_OUTSIDE: f32 = 2.0;
/// The ramp is spread over the part in view, so the palette coordinate may rise unevenly within a brick. The
/// brick is then split into at most `MAX_RUNS` runs, until each is linear to within `MAX_PALETTE_ERROR`.
const MAX_RUNS: u128 = 1000;
const MAX_PALETTE_ERROR: f32 = 1.5;
/// A neighbour has 16 bits for its place in the palette coordinate table.
const MAX_PALETTE_COORDS: usize = 1 << 16;

#[derive(Default)]
pub struct Neighbors {
    pub neighborhoods: Vec<Neighborhood>,
    pub palette_coord_table: Vec<[f32; 2]>,
    /// The bricks described so far, by the first index of their piece and by their corner.
    known: FxHashMap<(u128, I64Vec3), Neighbor>,
}

impl Neighbors {
    /// Adds a brick's neighbourhood, and returns its index.
    pub fn add(
        &mut self,
        placed: &PlacedGrid,
        bricks: &Bricks,
        piece: &GridPiece,
        brick: &Block,
    ) -> usize {
        let absent = Neighbor {
            shown: [-WELL_OUTSIDE; 2],
            palette_coords: 1,
            ..Neighbor::default()
        };
        let mut neighborhood = [absent; 32];
        for (number, neighbor) in (0..27).zip(&mut neighborhood) {
            let offset = I64Vec3::new(number % 3, number / 3 % 3, number / 9) - 1;
            let corner = brick.corner + offset * i64::from(bricks.side());
            let key = (piece.block.first, corner);
            if let Some(&known) = self.known.get(&key) {
                *neighbor = known;
            } else if let Some(block) = placed.grid.block_at(piece.block, corner, brick.levels) {
                *neighbor = self.describe(placed, bricks, &block);
                self.known.insert(key, *neighbor);
            }
        }
        self.neighborhoods.push(neighborhood);
        self.neighborhoods.len() - 1
    }

    fn describe(&mut self, placed: &PlacedGrid, bricks: &Bricks, block: &Block) -> Neighbor {
        if bricks.path.is_some() {
            return self.describe_listed(placed, bricks, block);
        }
        let layer = placed.layer;
        let volume = placed.grid.volume(block.levels) as f32;
        let local = |segment: u128, along: f64| {
            let distance = segment.abs_diff(block.first) as f64;
            let signed = if segment < block.first {
                -distance
            } else {
                distance
            };
            ((signed + along) as f32).clamp(-WELL_OUTSIDE, volume + WELL_OUTSIDE)
        };
        let tip = layer
            .tip
            .map_or(f32::INFINITY, |tip| local(tip.segment, tip.along));
        let [back, ahead] = block.links.map(link_bits);
        Neighbor {
            links_and_slot: back | ahead << LINK_BITS | bricks.slot(block) << SLOT_SHIFT,
            shown: [
                local(layer.range.start, 0.0),
                local(layer.range.end, 0.0).min(tip),
            ],
            palette_coords: self.add_palette_coords(placed, block),
        }
    }

    /// The cells of a listed path hold all their links, and indices along the whole path. So its bricks share one
    /// list of runs.
    fn describe_listed(&mut self, placed: &PlacedGrid, bricks: &Bricks, block: &Block) -> Neighbor {
        const RUNS: u128 = 4096;
        let cells = placed.layer.figure.segment_count() + 1;
        let length = cells.div_ceil(RUNS);
        if self.palette_coord_table.is_empty() {
            let run = |number: u128| {
                placed
                    .layer
                    .brush
                    .palette_coord(placed.pen(), number * length, length)
            };
            self.palette_coord_table = (0..cells.div_ceil(length)).map(run).collect();
        }
        Neighbor {
            links_and_slot: bricks.slot(block) << SLOT_SHIFT,
            shown: [0.0, cells as f32],
            palette_coords: length as u32,
        }
    }

    fn add_palette_coords(&mut self, placed: &PlacedGrid, block: &Block) -> u32 {
        let volume = placed.grid.volume(block.levels);
        let digits = u128::from(placed.grid.digits());
        let runs_of = |length: u128| -> Vec<[f32; 2]> {
            let run = |number: u128| {
                placed.layer.brush.palette_coord(
                    placed.pen(),
                    block.first + number * length,
                    length,
                )
            };
            (0..volume / length).map(run).collect()
        };
        let mut length = volume;
        let mut runs = runs_of(length);
        while length > digits && runs.len() as u128 * digits <= MAX_RUNS && is_steep(&runs) {
            let finer = runs_of(length / digits);
            if !exceeds_error(&runs, &finer) {
                break;
            }
            length /= digits;
            runs = finer;
        }
        let start = self
            .palette_coord_table
            .len()
            .min(MAX_PALETTE_COORDS - runs.len());
        self.palette_coord_table.extend(runs);
        (start as u32) << 16 | length as u32
    }
}

/// Palette coordinates only rise, so a run that rises little cannot be far from linear.
fn is_steep(runs: &[[f32; 2]]) -> bool {
    runs.iter()
        .any(|[start, end]| end - start > MAX_PALETTE_ERROR)
}

/// Whether interpolating along `runs` misses the start of any of the `finer` runs by too much.
fn exceeds_error(runs: &[[f32; 2]], finer: &[[f32; 2]]) -> bool {
    let parts = finer.len() / runs.len();
    finer
        .iter()
        .enumerate()
        .any(|(number, [palette_coord, _])| {
            let [start, end] = runs[number / parts];
            (start + (end - start) * (number % parts) as f32 / parts as f32 - palette_coord).abs()
                > MAX_PALETTE_ERROR
        })
}
