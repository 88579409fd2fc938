//! Batch conversion for the Hilbert curves with AVX-512.
//!
//! In 3D a vector holds sixteen keys. The whole transition table fits in two registers, so a level is one byte shuffle.
//! In 2D a vector holds one byte from each of 64 keys, and a table that advances two levels fits in one register.

use super::morton::interleave_3d;
use super::states::{CurveKind, PerKind};
use std::arch::x86_64::*;

const LANES: usize = 16;
/// In 3D each level depends on the one before, so this many vectors are interleaved to hide the latency.
const UNROLL: usize = 4;
const GROUP: usize = LANES * UNROLL;

/// Truth tables for `ternarylogic(a, b, c)`: `SELECT` is `a & b | !a & c`, and `ANY` is `a | b | c`.
const SELECT: i32 = 0xca;
const ANY: i32 = 0xfe;

fn is_available() -> bool {
    crate::simd::allows_avx512()
        && is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512vbmi")
}

/// Decodes the leading whole groups of indices. Returns how many indices it did: 0 for another curve or processor.
pub fn cells(kind: CurveKind, order: u32, indices: &[u64], out: &mut [u32]) -> usize {
    let groups = indices.as_chunks::<GROUP>().0;
    // SAFETY: the processor has the features.
    match kind {
        CurveKind::Hilbert2 if is_available() => unsafe {
            plane_cells(Shuffles::of(kind), order, groups, out)
        },
        CurveKind::Hilbert3 if is_available() => unsafe {
            cube_cells(Shuffles::of(kind), order, groups, out)
        },
        _ => return 0,
    }
    groups.len() * GROUP
}

/// Encodes the leading whole groups of cells. Returns how many cells it did: 0 for another curve or processor.
pub fn indices(kind: CurveKind, order: u32, cells: &[u32], out: &mut [u64]) -> usize {
    let groups = out.as_chunks_mut::<GROUP>().0;
    // SAFETY: the processor has the features.
    match kind {
        CurveKind::Hilbert2 if is_available() => unsafe {
            plane_indices(Shuffles::of(kind), order, cells, groups)
        },
        CurveKind::Hilbert3 if is_available() => unsafe {
            cube_indices(Shuffles::of(kind), order, cells, groups)
        },
        _ => return 0,
    }
    groups.len() * GROUP
}

/// Transition tables for byte shuffles. Entry `state << bits | input` holds `next << bits | output`.
///
/// In 3D `bits` is 3: one digit, or one bit of each coordinate. In 2D it is 4: two digits, or two bits each of x and y.
struct Shuffles {
    to_cell: [u8; 128],
    to_index: [u8; 128],
    /// The start `state << bits` for each order. Keys are always read at full width, with leading zeros.
    starts: Vec<i32>,
}

impl Shuffles {
    fn of(kind: CurveKind) -> &'static Self {
        static TABLES: PerKind<Shuffles> = PerKind::new();
        TABLES.get(kind, || {
            let machine = kind.machine();
            let levels = if kind == CurveKind::Hilbert2 { 2 } else { 1 };
            let bits = levels * machine.dimensions;
            let mut to_cell = [0; 128];
            let mut to_index = [0; 128];
            for entry in 0..machine.state_count() << bits {
                let state = entry >> bits;
                let digits = entry % (1 << bits);
                let ([x, y, z], next) = machine.descend(state, digits.into(), levels);
                let corner = x | y << levels | z << 2;
                to_cell[entry as usize] = (next << bits | corner) as u8;
                to_index[(state << bits | corner) as usize] = (next << bits | digits) as u8;
            }
            let start = |zeros| (machine.state_before_zeros(zeros) << bits) as i32;
            let starts = (0..=64 / machine.dimensions).rev().map(start).collect();
            Self {
                to_cell,
                to_index,
                starts,
            }
        })
    }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn load<T>(values: &[T], vector: usize) -> __m512i {
    let count = 64 / size_of::<T>();
    // SAFETY: the slice has 64 bytes.
    unsafe { _mm512_loadu_si512(values[vector * count..][..count].as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn store<T>(values: &mut [T], vector: usize, value: __m512i) {
    let count = 64 / size_of::<T>();
    // SAFETY: the slice has 64 bytes, and `T` is an integer.
    unsafe { _mm512_storeu_si512(values[vector * count..][..count].as_mut_ptr().cast(), value) }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn lanes(value: impl Fn(u32) -> u32) -> __m512i {
    load(
        &std::array::from_fn::<u32, LANES, _>(|lane| value(lane as u32)),
        0,
    )
}

/// Loads sixteen pairs of 32-bit words from two vectors, and returns their first words and their second words.
#[inline]
#[target_feature(enable = "avx512f")]
fn load_pairs<T>(values: &[T], vector: usize) -> [__m512i; 2] {
    let (a, b) = (load(values, vector), load(values, vector + 1));
    [
        _mm512_permutex2var_epi32(a, lanes(|i| 2 * i), b),
        _mm512_permutex2var_epi32(a, lanes(|i| 2 * i + 1), b),
    ]
}

#[inline]
#[target_feature(enable = "avx512f")]
fn store_pairs<T>(values: &mut [T], vector: usize, [first, second]: [__m512i; 2]) {
    for half in 0..2 {
        let order = lanes(|i| 8 * half + i / 2 + 16 * (i % 2));
        store(
            values,
            vector + half as usize,
            _mm512_permutex2var_epi32(first, order, second),
        );
    }
}

/// Takes `bits` where the mask is set, and `rest` elsewhere.
#[inline]
#[target_feature(enable = "avx512f")]
fn merge(mask: u32, bits: __m512i, rest: __m512i) -> __m512i {
    _mm512_ternarylogic_epi32::<SELECT>(_mm512_set1_epi32(mask as i32), bits, rest)
}

/// The count is a variable here, but becomes a constant once the caller's loop is unrolled.
#[inline]
#[target_feature(enable = "avx512f")]
fn rotate_right(value: __m512i, bits: u32) -> __m512i {
    _mm512_rorv_epi32(value, _mm512_set1_epi32(bits as i32))
}

/// Swaps runs of `SPAN` bytes between rows that lie `SPAN` apart. It is one of the three stages of a transpose.
#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn swap_across<const SPAN: usize>(rows: &mut [__m512i; 8], upper_runs: u8) {
    let byte_numbers =
        lanes(|lane| u32::from_le_bytes([0, 1, 2, 3]) + lane * u32::from_le_bytes([4; 4]));
    let across = _mm512_xor_si512(byte_numbers, _mm512_set1_epi8(SPAN as i8));
    let upper = u64::from_ne_bytes([upper_runs; 8]);
    for pair in 0..4 {
        let first = pair / SPAN * 2 * SPAN + pair % SPAN;
        let (a, b) = (rows[first], rows[first + SPAN]);
        rows[first] = _mm512_mask_shuffle_epi8(a, upper, b, across);
        rows[first + SPAN] = _mm512_mask_shuffle_epi8(b, !upper, a, across);
    }
}

/// Turns eight vectors of whole keys into eight that each hold one byte of all 64 keys. It is its own inverse.
#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn transposed(mut rows: [__m512i; 8]) -> [__m512i; 8] {
    swap_across::<1>(&mut rows, 0b1010_1010);
    swap_across::<2>(&mut rows, 0b1100_1100);
    swap_across::<4>(&mut rows, 0b1111_0000);
    rows
}

const LOW_NIBBLES: u32 = 0x0f0f_0f0f;

/// Within each nibble, gathers the low two bits of `a` and `b` in the first result and the high two in the second.
/// It is its own inverse.
#[inline]
#[target_feature(enable = "avx512f")]
fn transpose_bit_pairs([a, b]: [__m512i; 2]) -> [__m512i; 2] {
    const LOW_PAIRS: u32 = 0x3333_3333;
    [
        merge(LOW_PAIRS, a, _mm512_slli_epi32::<2>(b)),
        merge(LOW_PAIRS, _mm512_srli_epi32::<2>(a), b),
    ]
}

/// Packs the low nibbles of `low` and `high` into one byte.
#[inline]
#[target_feature(enable = "avx512f")]
fn pack_nibbles(low: __m512i, high: __m512i) -> __m512i {
    merge(LOW_NIBBLES, low, _mm512_slli_epi32::<4>(high))
}

/// Advances `entry` through four transitions, fed by the low nibbles of `inputs`. Returns the entry after each.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
fn four_steps(table: __m512i, entry: &mut __m512i, mut inputs: [__m512i; 4]) -> [__m512i; 4] {
    for input in &mut inputs {
        *entry = _mm512_permutexvar_epi8(merge(LOW_NIBBLES, *input, *entry), table);
        *input = *entry;
    }
    inputs
}

#[inline]
#[target_feature(enable = "avx512f")]
fn load_group<T>(values: &[T]) -> [__m512i; 8] {
    let mut rows = [_mm512_setzero_si512(); 8];
    (0..8).for_each(|i| rows[i] = load(values, i));
    rows
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
fn plane_cells(shuffles: &Shuffles, order: u32, groups: &[[u64; GROUP]], out: &mut [u32]) {
    let table = load(&shuffles.to_cell, 0);
    let start = _mm512_set1_epi8(shuffles.starts[order as usize] as i8);
    let upper = |bytes| _mm512_srli_epi32::<4>(bytes);
    for (keys, out) in groups.iter().zip(out.as_chunks_mut::<{ 2 * GROUP }>().0) {
        let keys = transposed(load_group(keys));
        let mut entry = start;
        let mut cells = keys;
        for byte in [3, 2, 1, 0] {
            let (high, low) = (keys[2 * byte + 1], keys[2 * byte]);
            let [a, b, c, d] = four_steps(table, &mut entry, [upper(high), high, upper(low), low]);
            [cells[byte], cells[4 + byte]] =
                transpose_bit_pairs([pack_nibbles(d, b), pack_nibbles(c, a)]);
        }
        let cells = transposed(cells);
        (0..8).for_each(|i| store(out, i, cells[i]));
    }
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
fn plane_indices(shuffles: &Shuffles, order: u32, cells: &[u32], groups: &mut [[u64; GROUP]]) {
    let table = load(&shuffles.to_index, 0);
    let start = _mm512_set1_epi8(shuffles.starts[order as usize] as i8);
    let upper = |bytes| _mm512_srli_epi32::<4>(bytes);
    for (cells, out) in cells.as_chunks::<{ 2 * GROUP }>().0.iter().zip(groups) {
        let cells = transposed(load_group(cells));
        let mut entry = start;
        let mut keys = cells;
        for byte in [3, 2, 1, 0] {
            let [even, odd] = transpose_bit_pairs([cells[byte], cells[4 + byte]]);
            let [a, b, c, d] = four_steps(table, &mut entry, [upper(odd), upper(even), odd, even]);
            keys[2 * byte + 1] = pack_nibbles(b, a);
            keys[2 * byte] = pack_nibbles(d, c);
        }
        let keys = transposed(keys);
        (0..8).for_each(|i| store(out, i, keys[i]));
    }
}

/// A 63-bit key is handled as three parts of this many levels, so that each part fits in a 32-bit lane.
const PART_LEVELS: u32 = 7;

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
fn cube_cells(shuffles: &Shuffles, order: u32, groups: &[[u64; GROUP]], out: &mut [u32]) {
    let table = [load(&shuffles.to_cell, 0), load(&shuffles.to_cell, 1)];
    // This table spreads a corner's three bits to one byte per axis.
    let spread = lanes(|corner| corner & 1 | (corner >> 1 & 1) << 8 | (corner >> 2 & 1) << 16);
    for (keys, out) in groups.iter().zip(out.as_chunks_mut::<{ 3 * GROUP }>().0) {
        let mut entries = [_mm512_set1_epi32(shuffles.starts[order as usize]); UNROLL];
        let mut axes = [[_mm512_setzero_si512(); 3]; UNROLL];
        for part in [2, 1, 0] {
            // A part's top digit is in bits 18 to 20. After this rotation, each left rotation by 3 brings the next digit to bit 0.
            let mut digits = [_mm512_setzero_si512(); UNROLL];
            let mut bytes = [_mm512_setzero_si512(); UNROLL];
            for (i, digits) in digits.iter_mut().enumerate() {
                let [low, high] = load_pairs(keys, 2 * i);
                let word = match part {
                    0 => low,
                    1 => {
                        _mm512_or_si512(_mm512_srli_epi32::<21>(low), _mm512_slli_epi32::<11>(high))
                    }
                    _ => _mm512_srli_epi32::<10>(high),
                };
                *digits = rotate_right(word, 3 * PART_LEVELS);
            }
            for _ in 0..PART_LEVELS {
                for i in 0..UNROLL {
                    digits[i] = _mm512_rol_epi32::<3>(digits[i]);
                    entries[i] = _mm512_permutex2var_epi8(
                        table[0],
                        merge(7, digits[i], entries[i]),
                        table[1],
                    );
                    let bits = _mm512_permutexvar_epi32(entries[i], spread);
                    bytes[i] = _mm512_add_epi32(_mm512_add_epi32(bytes[i], bytes[i]), bits);
                }
            }
            for (axes, bytes) in axes.iter_mut().zip(bytes) {
                for (number, axis) in (0..).zip(axes) {
                    *axis = merge(
                        0x7f,
                        rotate_right(bytes, 8 * number),
                        _mm512_slli_epi32::<7>(*axis),
                    );
                }
            }
        }
        // Interleave the three axis vectors into x, y, z triples.
        for (i, [x, y, z]) in axes.into_iter().enumerate() {
            for third in 0..3 {
                let place = |lane: u32| 16 * third + lane;
                let with_y = _mm512_permutex2var_epi32(
                    x,
                    lanes(|lane| place(lane) / 3 + 16 * (place(lane) % 3 % 2)),
                    y,
                );
                let order = lanes(|lane| {
                    if place(lane) % 3 == 2 {
                        16 + place(lane) / 3
                    } else {
                        lane
                    }
                });
                store(
                    out,
                    3 * i + third as usize,
                    _mm512_permutex2var_epi32(with_y, order, z),
                );
            }
        }
    }
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
fn cube_indices(shuffles: &Shuffles, order: u32, cells: &[u32], groups: &mut [[u64; GROUP]]) {
    let table = [load(&shuffles.to_index, 0), load(&shuffles.to_index, 1)];
    // These tables spread four bits of an axis to their places in twelve bits of Morton code.
    let mut spreads = [_mm512_setzero_si512(); 3];
    (0..3).for_each(|axis| {
        spreads[axis] = lanes(|bits| (interleave_3d([bits, 0, 0]) as u32) << axis)
    });
    for (cells, out) in cells.as_chunks::<{ 3 * GROUP }>().0.iter().zip(groups) {
        let mut entries = [_mm512_set1_epi32(shuffles.starts[order as usize]); UNROLL];
        let mut axes = [[_mm512_setzero_si512(); 3]; UNROLL];
        for (i, axes) in axes.iter_mut().enumerate() {
            let [a, b, c] = [
                load(cells, 3 * i),
                load(cells, 3 * i + 1),
                load(cells, 3 * i + 2),
            ];
            for (number, axis) in (0..).zip(axes) {
                let place = |lane: u32| 3 * lane + number;
                let early = _mm512_permutex2var_epi32(a, lanes(|lane| place(lane) % 32), b);
                let order = lanes(|lane| {
                    if place(lane) < 32 {
                        lane
                    } else {
                        place(lane) - 16
                    }
                });
                *axis = _mm512_permutex2var_epi32(early, order, c);
            }
        }
        let mut parts = [[_mm512_setzero_si512(); 3]; UNROLL];
        for part in [2, 1, 0] {
            let mut corners = [_mm512_setzero_si512(); UNROLL];
            for (corners, axes) in corners.iter_mut().zip(&axes) {
                let four_levels = |first: u32| {
                    let of = |axis: usize| {
                        _mm512_permutexvar_epi32(rotate_right(axes[axis], first), spreads[axis])
                    };
                    _mm512_ternarylogic_epi32::<ANY>(of(0), of(1), of(2))
                };
                let upper = _mm512_slli_epi32::<12>(four_levels(PART_LEVELS * part + 4));
                *corners = rotate_right(
                    _mm512_or_si512(upper, four_levels(PART_LEVELS * part)),
                    3 * PART_LEVELS,
                );
            }
            for _ in 0..PART_LEVELS {
                for i in 0..UNROLL {
                    corners[i] = _mm512_rol_epi32::<3>(corners[i]);
                    entries[i] = _mm512_permutex2var_epi8(
                        table[0],
                        merge(7, corners[i], entries[i]),
                        table[1],
                    );
                    let digits = &mut parts[i][part as usize];
                    *digits = merge(7, entries[i], _mm512_slli_epi32::<3>(*digits));
                }
            }
        }
        for (i, [low, middle, high]) in parts.into_iter().enumerate() {
            let first = _mm512_or_si512(low, _mm512_slli_epi32::<21>(middle));
            let second = _mm512_or_si512(
                _mm512_srli_epi32::<11>(middle),
                _mm512_slli_epi32::<10>(high),
            );
            store_pairs(out, 2 * i, [first, second]);
        }
    }
}
