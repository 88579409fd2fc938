//! Converts between 3D indices and Morton codes, with a table that advances the state machine three levels at a time.

use super::morton::interleave_3d;
use super::states::{CurveKind, PerKind};

const LEVELS: u32 = 3;
const BITS: u32 = 3 * LEVELS;
const DIGIT_MASK: u64 = (1 << BITS) - 1;
const LOOKUPS: u32 = 7;
/// A table has room for 32 states. The size is a power of two, so that a mask replaces the bounds check.
const SIZE: usize = 32 << BITS;
/// Each look-up depends on the one before, so this many keys are interleaved to hide the latency.
const UNROLL: usize = 4;

/// Entry `state << BITS | digits` holds `next << BITS | translated digits`.
type TransitionTable = [u16; SIZE];

struct LookupTables {
    to_morton: Box<TransitionTable>,
    to_index: Box<TransitionTable>,
    /// The start `state << BITS` for each order. Keys are always read at full width, with leading zeros.
    starts: Vec<u64>,
}

fn tables(kind: CurveKind) -> &'static LookupTables {
    static TABLES: PerKind<LookupTables> = PerKind::new();
    TABLES.get(kind, || {
        let machine = kind.machine();
        let [mut to_morton, mut to_index] = [(); 2].map(|()| Box::new([0; SIZE]));
        for state in 0..machine.state_count() {
            for digits in 0..1 << BITS {
                let (cell, next) = machine.descend(state, digits.into(), LEVELS);
                let morton = interleave_3d(cell) as u32;
                to_morton[(state << BITS | digits) as usize] = (next << BITS | morton) as u16;
                to_index[(state << BITS | morton) as usize] = (next << BITS | digits) as u16;
            }
        }
        let start = |zeros| u64::from(machine.state_before_zeros(zeros)) << BITS;
        LookupTables {
            to_morton,
            to_index,
            starts: (0..=LEVELS * LOOKUPS).rev().map(start).collect(),
        }
    })
}

pub fn to_morton(kind: CurveKind, order: u32, keys: &mut [u64]) {
    let tables = tables(kind);
    translate(&tables.to_morton, tables.starts[order as usize], keys);
}

pub fn to_index(kind: CurveKind, order: u32, keys: &mut [u64]) {
    let tables = tables(kind);
    translate(&tables.to_index, tables.starts[order as usize], keys);
}

/// Inlining this into AVX2 code would turn the look-ups into gathers, which are slower.
#[inline(never)]
fn translate(table: &TransitionTable, start: u64, keys: &mut [u64]) {
    let (groups, rest) = keys.as_chunks_mut::<UNROLL>();
    groups
        .iter_mut()
        .for_each(|group| translate_unrolled(table, start, group));
    rest.iter_mut()
        .for_each(|key| translate_unrolled(table, start, std::array::from_mut(key)));
}

#[inline(always)]
fn translate_unrolled<const N: usize>(table: &TransitionTable, start: u64, keys: &mut [u64; N]) {
    let mut states = [start; N];
    let mut results = [0; N];
    for lookup in (0..LOOKUPS).rev() {
        for i in 0..N {
            let entry = u64::from(
                table[(states[i] | keys[i] >> (lookup * BITS) & DIGIT_MASK) as usize % SIZE],
            );
            states[i] = entry & (SIZE as u64 - 1 - DIGIT_MASK);
            results[i] = results[i] << BITS | entry & DIGIT_MASK;
        }
    }
    *keys = results;
}
