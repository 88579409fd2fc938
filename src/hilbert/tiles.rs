//! Runs of consecutive cells. The curves nest, so a run is a few stored tiles, each copied with an offset.

use super::states::Machine;
use std::sync::LazyLock;

/// A whole number of cells in 2D and 3D, and of vectors.
const LANES: usize = 24;
#[cfg(target_arch = "x86_64")]
const LARGER_THAN_CACHE: usize = 16 << 20;

/// Levels in a stored tile: 1,024 or 512 cells, so that the tiles of all states stay in cache.
const fn stored_levels(dimensions: usize) -> u32 {
    if dimensions == 2 { 5 } else { 3 }
}

/// The coordinates of one tile for each state.
fn stored(dimensions: usize) -> &'static [Vec<u32>] {
    fn build(dimensions: usize) -> Vec<Vec<u32>> {
        let (machine, levels) = (Machine::of(dimensions), stored_levels(dimensions));
        let tile = |state| {
            let cells = (0..1 << (levels * machine.dimensions)).map(|i| machine.descend(state, i, levels).0);
            cells.flat_map(|cell| cell.into_iter().take(dimensions)).collect()
        };
        (0..machine.state_count()).map(tile).collect()
    }
    static PLANE: LazyLock<Vec<Vec<u32>>> = LazyLock::new(|| build(2));
    static SPACE: LazyLock<Vec<Vec<u32>>> = LazyLock::new(|| build(3));
    if dimensions == 2 { &PLANE } else { &SPACE }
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

/// `whole` is the size in bytes of the buffer that `out` is part of.
pub fn fill<const D: usize>(order: u32, first: u64, out: &mut [[u32; D]], whole: usize) {
    #[cfg(target_arch = "x86_64")]
    if whole >= LARGER_THAN_CACHE && crate::simd::has_avx2() {
        // SAFETY: the processor has AVX2, and the fence follows before anyone can read.
        unsafe {
            for_each_tile(order, first, out, |from, origin, to| stream::<D>(from, origin, to));
            return std::arch::x86_64::_mm_sfence();
        }
    }
    let _ = whole;
    crate::simd::widest(
        #[inline(always)]
        || fill_portable(order, first, out),
    );
}

#[inline(always)]
pub fn fill_portable<const D: usize>(order: u32, first: u64, out: &mut [[u32; D]]) {
    for_each_tile(
        order,
        first,
        out,
        #[inline(always)]
        |from, origin, to| {
            let offsets: [u32; LANES] = std::array::from_fn(|lane| origin[lane % D]);
            let (blocks, tail) = to.as_chunks_mut::<LANES>();
            for (to, from) in blocks.iter_mut().zip(from.as_chunks::<LANES>().0) {
                *to = std::array::from_fn(|lane| from[lane] + offsets[lane]);
            }
            for ((to, from), offset) in tail.iter_mut().zip(&from[blocks.len() * LANES..]).zip(offsets) {
                *to = from + offset;
            }
        },
    );
}

/// Gives `copy` each tile's stored coordinates, its origin, and as many coordinates of `out`.
#[inline(always)]
fn for_each_tile<const D: usize>(
    order: u32,
    mut first: u64,
    mut out: &mut [[u32; D]],
    copy: impl Fn(&[u32], [u32; 3], &mut [u32]),
) {
    let (machine, tiles, levels) = (Machine::of(D), stored(D), stored_levels(D));
    let bits = levels * D as u32;
    while !out.is_empty() {
        let (origin, state) = resolve(machine, order, levels, first >> bits);
        let source = &tiles[state as usize][(first & ((1 << bits) - 1)) as usize * D..];
        let (now, later) = out.split_at_mut(out.len().min(source.len() / D));
        copy(&source[..now.len() * D], origin, now.as_flattened_mut());
        first = first.wrapping_add(now.len() as u64);
        out = later;
    }
}

/// Copies past the cache, which spares the processor from reading each line of memory before it overwrites it.
///
/// # Safety
/// The caller must fence before `to` is read.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
unsafe fn stream<const D: usize>(from: &[u32], origin: [u32; 3], to: &mut [u32]) {
    use std::arch::x86_64::{__m256i, _mm_stream_si32, _mm256_add_epi32, _mm256_stream_si256};
    // SAFETY: a vector and eight integers are the same size and take any bits.
    let (vector, (head, middle, tail)) =
        (|lanes: [u32; 8]| unsafe { std::mem::transmute::<_, __m256i>(lanes) }, unsafe {
            to.align_to_mut::<__m256i>()
        });
    let singly = |to: &mut [u32], start: usize| {
        for (to, i) in to.iter_mut().zip(start..) {
            // SAFETY: the pointer comes from a reference.
            unsafe { _mm_stream_si32(std::ptr::from_mut(to).cast(), (from[i] + origin[i % D]).cast_signed()) };
        }
    };
    singly(head, 0);
    let mut offsets =
        [0, 8, 16].map(|start| vector(std::array::from_fn(|lane| origin[(head.len() + start + lane) % D])));
    for (to, &from) in middle.iter_mut().zip(from[head.len()..].as_chunks().0) {
        // SAFETY: the pointer comes from a reference, so it is aligned.
        unsafe { _mm256_stream_si256(to, _mm256_add_epi32(vector(from), offsets[0])) };
        offsets = [offsets[1], offsets[2], offsets[0]];
    }
    singly(tail, head.len() + 8 * middle.len());
}
