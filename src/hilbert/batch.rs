//! Scattered indices to cells and back: the state machine read several levels at a time.
//!
//! The machine turns an index into a Morton code (the coordinates' bits interleaved) and back.
//! Keys go through each stage in blocks, so that the bit shuffling becomes vector code
//! and the table look-ups of neighbouring keys overlap.

use super::states::Machine;
use std::sync::LazyLock;

const BLOCK: usize = 64;
const TABLE_SIZE: usize = 1 << 14;

/// Entry `state << bits | digits` holds `next << bits | translated digits`.
type Table = [u16; TABLE_SIZE];

struct Tables {
    to_morton: Box<Table>,
    to_index: Box<Table>,
    /// The first state for each order.
    starts: Vec<u16>,
}

const fn bits_per_lookup(dimensions: usize) -> u32 {
    if dimensions == 2 { 12 } else { 9 }
}

const fn lookups(dimensions: usize) -> u32 {
    if dimensions == 2 { 6 } else { 7 }
}

impl Tables {
    fn of<const D: usize>() -> &'static Self {
        static PLANE: LazyLock<Tables> = LazyLock::new(Tables::build::<2>);
        static SPACE: LazyLock<Tables> = LazyLock::new(Tables::build::<3>);
        if D == 2 { &PLANE } else { &SPACE }
    }

    fn build<const D: usize>() -> Self {
        let (machine, bits) = (Machine::of(D), bits_per_lookup(D));
        let levels = bits / D as u32;
        let (mut to_morton, mut to_index) = (Box::new([0; TABLE_SIZE]), Box::new([0; TABLE_SIZE]));
        for state in 0..machine.state_count() {
            for digits in 0..1 << bits {
                let (cell, next) = machine.descend(state, digits.into(), levels);
                let morton = interleave::<D>(std::array::from_fn(|axis| cell[axis])) as u32;
                to_morton[(state << bits | digits) as usize] = (next << bits | morton) as u16;
                to_index[(state << bits | morton) as usize] = (next << bits | digits) as u16;
            }
        }
        let starts = (0..=levels * lookups(D)).rev().map(|zeros| (machine.state_before_zeros(zeros) << bits) as u16);
        Self { to_morton, to_index, starts: starts.collect() }
    }
}

#[inline(always)]
fn translate<const D: usize>(table: &Table, start: u16, key: u64) -> u64 {
    let bits = bits_per_lookup(D);
    let digits = (1 << bits) - 1;
    let (mut entry, mut result) = (u64::from(start), 0);
    for lookup in (0..lookups(D)).rev() {
        let state = entry & (TABLE_SIZE as u64 - 1 - digits);
        entry = table[(state | key >> (lookup * bits) & digits) as usize].into();
        result = result << bits | entry & digits;
    }
    result
}

/// Shifts and masks that move a coordinate's bits `dimensions` apart, coarsest first.
const fn spreading(dimensions: usize) -> [(u32, u64); 5] {
    if dimensions == 2 {
        [
            (16, 0x0000_ffff_0000_ffff),
            (8, 0x00ff_00ff_00ff_00ff),
            (4, 0x0f0f_0f0f_0f0f_0f0f),
            (2, 0x3333_3333_3333_3333),
            (1, 0x5555_5555_5555_5555),
        ]
    } else {
        [
            (32, 0x001f_0000_0000_ffff),
            (16, 0x001f_0000_ff00_00ff),
            (8, 0x100f_00f0_0f00_f00f),
            (4, 0x10c3_0c30_c30c_30c3),
            (2, 0x1249_2492_4924_9249),
        ]
    }
}

#[inline(always)]
fn interleave<const D: usize>(cell: [u32; D]) -> u64 {
    let mut code = 0;
    for (axis, coordinate) in cell.into_iter().enumerate() {
        let mut bits = u64::from(coordinate);
        for (shift, mask) in spreading(D) {
            bits = (bits | bits << shift) & mask;
        }
        code |= bits << axis;
    }
    code
}

#[inline(always)]
fn separate<const D: usize>(code: u64) -> [u32; D] {
    let mut cell = [0; D];
    for (axis, coordinate) in cell.iter_mut().enumerate() {
        let mut bits = code >> axis;
        for stage in (0..5).rev() {
            let (shift, mask) = spreading(D)[stage];
            bits &= mask;
            bits |= bits >> shift;
        }
        *coordinate = bits as u32 & (u64::MAX >> (64 - 64 / D)) as u32;
    }
    cell
}

#[inline(always)]
pub fn cells_portable<const D: usize>(order: u32, indices: &[u64], out: &mut [[u32; D]]) {
    let tables = Tables::of::<D>();
    let start = tables.starts[order as usize];
    let mut codes = [0; BLOCK];
    for (indices, out) in indices.chunks(BLOCK).zip(out.chunks_mut(BLOCK)) {
        for (code, &index) in codes.iter_mut().zip(indices) {
            *code = translate::<D>(&tables.to_morton, start, index);
        }
        for (cell, &code) in out.iter_mut().zip(&codes) {
            *cell = separate(code);
        }
    }
}

#[inline(always)]
pub fn indices_portable<const D: usize>(order: u32, cells: &[[u32; D]], out: &mut [u64]) {
    let tables = Tables::of::<D>();
    let start = tables.starts[order as usize];
    for (cells, out) in cells.chunks(BLOCK).zip(out.chunks_mut(BLOCK)) {
        for (code, &cell) in out.iter_mut().zip(cells) {
            *code = interleave(cell);
        }
        for code in out {
            *code = translate::<D>(&tables.to_index, start, *code);
        }
    }
}

pub fn cells<const D: usize>(order: u32, indices: &[u64], out: &mut [[u32; D]]) {
    crate::simd::widest(
        #[inline(always)]
        || cells_portable(order, indices, out),
    );
}

pub fn indices<const D: usize>(order: u32, cells: &[[u32; D]], out: &mut [u64]) {
    crate::simd::widest(
        #[inline(always)]
        || indices_portable(order, cells, out),
    );
}
