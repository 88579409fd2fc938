//! Batch conversion between arbitrary indices and cells.
//!
//! Keys pass through each stage a block at a time, so that the compiler vectorizes the bit operations.

use super::morton::{deinterleave_2d, deinterleave_3d, interleave_2d, interleave_3d};
use super::states::CurveKind;
use super::{lookup, prefix};

/// Keys per block. The scratch arrays of a block stay in the L1 cache.
const BLOCK: usize = 128;

#[inline(always)]
pub fn cells_portable<const D: usize>(
    kind: CurveKind,
    order: u32,
    indices: &[u64],
    out: &mut [[u32; D]],
) {
    let out = out.as_flattened_mut();
    match D {
        2 => cells_2d(kind, order, indices, out.as_chunks_mut().0),
        _ => cells_3d(kind, order, indices, out.as_chunks_mut().0),
    }
}

#[inline(always)]
pub fn indices_portable<const D: usize>(
    kind: CurveKind,
    order: u32,
    cells: &[[u32; D]],
    out: &mut [u64],
) {
    let cells = cells.as_flattened();
    match D {
        2 => indices_2d(kind, order, cells.as_chunks().0, out),
        _ => indices_3d(kind, order, cells.as_chunks().0, out),
    }
}

#[inline(always)]
fn cells_2d(kind: CurveKind, order: u32, indices: &[u64], out: &mut [[u32; 2]]) {
    let mut columns = Columns::ZERO;
    for (indices, out) in indices.chunks(BLOCK).zip(out.chunks_mut(BLOCK)) {
        columns.load(indices, |&index| [index as u32, (index >> 32) as u32]);
        columns.convert(out.len(), deinterleave_2d);
        if kind == CurveKind::Hilbert2 {
            columns.convert(out.len(), |[low, high]| prefix::cell(order, low, high));
        }
        columns.store(out, |cell| cell);
    }
}

#[inline(always)]
fn indices_2d(kind: CurveKind, order: u32, cells: &[[u32; 2]], out: &mut [u64]) {
    let mut columns = Columns::ZERO;
    for (cells, out) in cells.chunks(BLOCK).zip(out.chunks_mut(BLOCK)) {
        columns.load(cells, |cell| [cell[0], cell[1]]);
        if kind == CurveKind::Hilbert2 {
            columns.convert(out.len(), |[x, y]| prefix::digits(order, x, y));
        }
        columns.convert(out.len(), interleave_2d);
        columns.store(out, |[low, high]| u64::from(high) << 32 | u64::from(low));
    }
}

#[inline(always)]
fn cells_3d(kind: CurveKind, order: u32, indices: &[u64], out: &mut [[u32; 3]]) {
    let mut scratch = [0; BLOCK];
    for (indices, out) in indices.chunks(BLOCK).zip(out.chunks_mut(BLOCK)) {
        let codes = if kind == CurveKind::Morton3 {
            indices
        } else {
            let codes = &mut scratch[..indices.len()];
            codes.copy_from_slice(indices);
            lookup::to_morton(kind, order, codes);
            codes
        };
        for (cell, &code) in out.iter_mut().zip(codes) {
            *cell = deinterleave_3d(code);
        }
    }
}

#[inline(always)]
fn indices_3d(kind: CurveKind, order: u32, cells: &[[u32; 3]], out: &mut [u64]) {
    for (cells, out) in cells.chunks(BLOCK).zip(out.chunks_mut(BLOCK)) {
        for (code, &cell) in out.iter_mut().zip(cells) {
            *code = interleave_3d(cell);
        }
        if kind != CurveKind::Morton3 {
            lookup::to_index(kind, order, out);
        }
    }
}

/// A block of 2D keys, as two columns of 32-bit words.
///
/// A vector holds twice as many such words as 64-bit keys, but the compiler fills it only in a loop that touches
/// nothing wider. So loading and storing have loops of their own. The alignment keeps each vector within one cache line.
#[repr(align(64))]
struct Columns([u32; BLOCK], [u32; BLOCK]);

impl Columns {
    const ZERO: Self = Self([0; BLOCK], [0; BLOCK]);

    #[inline(always)]
    fn load<T>(&mut self, keys: &[T], split: impl Fn(&T) -> [u32; 2]) {
        for ((first, second), key) in self.0.iter_mut().zip(&mut self.1).zip(keys) {
            [*first, *second] = split(key);
        }
    }

    /// Replaces each of the first `count` pairs of words.
    #[inline(always)]
    fn convert(&mut self, count: usize, convert: impl Fn([u32; 2]) -> [u32; 2]) {
        for (first, second) in self.0[..count].iter_mut().zip(&mut self.1) {
            [*first, *second] = convert([*first, *second]);
        }
    }

    #[inline(always)]
    fn store<T>(&self, out: &mut [T], join: impl Fn([u32; 2]) -> T) {
        for ((key, &first), &second) in out.iter_mut().zip(&self.0).zip(&self.1) {
            *key = join([first, second]);
        }
    }
}

pub fn cells<const D: usize>(kind: CurveKind, order: u32, indices: &[u64], out: &mut [[u32; D]]) {
    #[cfg(target_arch = "x86_64")]
    let done = super::avx512::cells(kind, order, indices, out.as_flattened_mut());
    #[cfg(not(target_arch = "x86_64"))]
    let done = 0;
    crate::simd::with_avx2(
        #[inline(always)]
        || cells_portable(kind, order, &indices[done..], &mut out[done..]),
    );
}

pub fn indices<const D: usize>(kind: CurveKind, order: u32, cells: &[[u32; D]], out: &mut [u64]) {
    #[cfg(target_arch = "x86_64")]
    let done = super::avx512::indices(kind, order, cells.as_flattened(), out);
    #[cfg(not(target_arch = "x86_64"))]
    let done = 0;
    crate::simd::with_avx2(
        #[inline(always)]
        || indices_portable(kind, order, &cells[done..], &mut out[done..]),
    );
}
