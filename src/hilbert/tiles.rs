//! Decodes runs of consecutive indices. The curves are self-similar, so a run is a series of stored tiles, each translated.

use super::states::{CurveKind, Machine, PerKind};
use crate::simd::{LANES, StreamWriter, lanes_at};

/// A stored tile has 4,096 cells. At one byte per coordinate, the tiles of all states stay in cache.
const fn stored_levels(dimensions: usize) -> u32 {
    if dimensions == 2 { 6 } else { 4 }
}

/// The coordinates of one tile for each state, padded with `LANES` zeros for [`lanes_at`].
fn stored_tiles(kind: CurveKind) -> &'static [Vec<u8>] {
    static TILES: PerKind<Vec<Vec<u8>>> = PerKind::new();
    TILES.get(kind, || {
        let machine = kind.machine();
        let dimensions = machine.dimensions as usize;
        let levels = stored_levels(dimensions);
        let tile = |state| {
            let cells = (0..1 << (levels * machine.dimensions))
                .map(|i| machine.descend(state, i, levels).0);
            cells
                .flat_map(|cell| {
                    cell.into_iter()
                        .take(dimensions)
                        .map(|coordinate| coordinate as u8)
                })
                .chain([0; LANES])
                .collect()
        };
        (0..machine.state_count()).map(tile).collect()
    })
}

/// The lowest corner and the state of the `number`th tile of `levels` levels.
pub fn resolve(machine: &Machine, order: u32, levels: u32, number: u64) -> ([u32; 3], u32) {
    match order.checked_sub(levels) {
        Some(top) => {
            let (cell, state) = machine.descend(0, number, top);
            (cell.map(|coordinate| coordinate << levels), state)
        }
        None => ([0; 3], machine.state_before_zeros(levels - order)),
    }
}

pub fn fill<const D: usize>(
    kind: CurveKind,
    order: u32,
    first: u64,
    out: &mut [[u32; D]],
    writer: StreamWriter,
) {
    crate::simd::with_avx2(
        #[inline(always)]
        || fill_portable(kind, order, first, out, writer),
    );
}

#[inline(always)]
pub fn fill_portable<const D: usize>(
    kind: CurveKind,
    order: u32,
    mut first: u64,
    mut out: &mut [[u32; D]],
    writer: StreamWriter,
) {
    let machine = kind.machine();
    let tiles = stored_tiles(kind);
    let levels = stored_levels(D);
    let bits = levels * D as u32;
    while !out.is_empty() {
        let (origin, state) = resolve(machine, order, levels, first >> bits);
        let source = &tiles[state as usize][(first & ((1 << bits) - 1)) as usize * D..];
        let (now, later) = out.split_at_mut(out.len().min((source.len() - LANES) / D));
        let offsets: [u32; LANES] = std::array::from_fn(|lane| origin[lane % D]);
        writer.write(
            now,
            #[inline(always)]
            |i| {
                let mut block = offsets;
                let source = lanes_at(source, i);
                (0..LANES).for_each(|lane| block[lane] += u32::from(source[lane]));
                block
            },
        );
        first = first.wrapping_add(now.len() as u64);
        out = later;
    }
}
