//! Converts all levels of the 2D curve at once. A word has one bit per level, with the coarsest level highest.
//!
//! A level's state is two bits: whether the axes are swapped, and whether both are flipped. It follows from the
//! levels above by a parallel prefix, as in chapter 16 of H. S. Warren, "Hacker's Delight".

/// Each bit becomes the sum, modulo 2, of the bits above it.
#[inline(always)]
fn parity_above(bits: u32) -> u32 {
    [1, 2, 4, 8, 16]
        .into_iter()
        .fold(bits >> 1, |sum, shift| sum ^ sum >> shift)
}

#[inline(always)]
fn level_mask(order: u32) -> u32 {
    ((1u64 << order) - 1) as u32
}

/// Decodes an index, given as the low bits and the high bits of its base-4 digits.
/// Digit 0 swaps the axes; digit 3 swaps and flips them.
#[inline(always)]
pub fn cell(order: u32, low: u32, high: u32) -> [u32; 2] {
    let change = low & parity_above(!(low ^ high) & level_mask(order)) ^ parity_above(low & high);
    [high ^ change, high ^ low ^ change]
}

/// Encodes a cell as the low bits and the high bits of its index's base-4 digits.
///
/// The digit depends on the state, but each level is still an affine map of the state, modulo 2.
/// The parallel prefix composes these maps:
///
/// ```text
/// (swap, flip) -> (swap + flip + x + 1, flip)    where x = y
/// (swap, flip) -> (flip + x, swap + x)           elsewhere
/// ```
#[inline(always)]
pub fn digits(order: u32, x: u32, y: u32) -> [u32; 2] {
    let low = x ^ y;
    let mut matrix = [[!low, !0], [low, !low]];
    let mut constant = [(x ^ !low) & level_mask(order), x & low];
    for shift in [1, 2, 4, 8, 16] {
        let times = |above: [u32; 2]| {
            [0, 1]
                .map(|row| matrix[row][0] & above[0] >> shift ^ matrix[row][1] & above[1] >> shift)
        };
        let added = times(constant);
        let first = times([matrix[0][0], matrix[1][0]]);
        let second = times([matrix[0][1], matrix[1][1]]);
        constant = [constant[0] ^ added[0], constant[1] ^ added[1]];
        matrix = [[first[0], second[0]], [first[1], second[1]]];
    }
    [low, x ^ constant[1] >> 1 ^ low & constant[0] >> 1]
}
