//! Batch conversion between arbitrary indices and cells.
//!
//! Keys pass through each stage a block at a time, so that the compiler vectorizes the bit operations.

use super::morton::{deinterleave, interleave};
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
    let mut codes = [0; BLOCK];
    let (mut low, mut high) = ([0; BLOCK], [0; BLOCK]);
    for (indices, out) in indices.chunks(BLOCK).zip(out.chunks_mut(BLOCK)) {
        if matches!(kind, CurveKind::Morton2 | CurveKind::Morton3) {
            out.iter_mut()
                .zip(indices)
                .for_each(|(cell, &index)| *cell = deinterleave(index));
        } else if D == 2 {
            for ((low, high), &index) in low.iter_mut().zip(&mut high).zip(indices) {
                [*low, *high] = deinterleave(index);
            }
            for ((cell, &low), &high) in out.iter_mut().zip(&low).zip(&high) {
                [cell[0], cell[1]] = prefix::cell(order, low, high);
            }
        } else {
            codes[..indices.len()].copy_from_slice(indices);
            lookup::to_morton(kind, order, &mut codes[..indices.len()]);
            for (cell, &code) in out.iter_mut().zip(&codes) {
                *cell = deinterleave(code);
            }
        }
    }
}

#[inline(always)]
pub fn indices_portable<const D: usize>(
    kind: CurveKind,
    order: u32,
    cells: &[[u32; D]],
    out: &mut [u64],
) {
    let (mut low, mut high) = ([0; BLOCK], [0; BLOCK]);
    for (cells, out) in cells.chunks(BLOCK).zip(out.chunks_mut(BLOCK)) {
        if matches!(kind, CurveKind::Morton2 | CurveKind::Morton3) {
            out.iter_mut()
                .zip(cells)
                .for_each(|(index, &cell)| *index = interleave(cell));
        } else if D == 2 {
            for ((low, high), cell) in low.iter_mut().zip(&mut high).zip(cells) {
                [*low, *high] = prefix::digits(order, cell[0], cell[1]);
            }
            for ((index, &low), &high) in out.iter_mut().zip(&low).zip(&high) {
                *index = interleave([low, high]);
            }
        } else {
            for (code, &cell) in out.iter_mut().zip(cells) {
                *code = interleave(cell);
            }
            lookup::to_index(kind, order, out);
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
