//! Morton codes: the bits of a cell's coordinates, interleaved with x lowest.

/// Shifts and masks of the block swaps that turn the two halves of a 2D code into x and y.
const SWAPS_2D: [(u32, u32); 5] = [
    (16, 0x0000_ffff),
    (8, 0x00ff_00ff),
    (4, 0x0f0f_0f0f),
    (2, 0x3333_3333),
    (1, 0x5555_5555),
];

/// Shifts and masks that move a coordinate's bits three apart, coarsest first.
const SPREADS_3D: [(u32, u64); 5] = [
    (32, 0x001f_0000_0000_ffff),
    (16, 0x001f_0000_ff00_00ff),
    (8, 0x100f_00f0_0f00_f00f),
    (4, 0x10c3_0c30_c30c_30c3),
    (2, 0x1249_2492_4924_9249),
];

/// A 3D code has 21 bits for each coordinate.
const COORDINATE_MASK_3D: u32 = (1 << 21) - 1;

/// Returns the low and the high half of the cell's code.
#[inline(always)]
pub fn interleave_2d(cell: [u32; 2]) -> [u32; 2] {
    SWAPS_2D.into_iter().rfold(cell, swap_blocks)
}

/// Takes the low and the high half of a code, and returns its cell.
#[inline(always)]
pub fn deinterleave_2d(halves: [u32; 2]) -> [u32; 2] {
    SWAPS_2D.into_iter().fold(halves, swap_blocks)
}

/// Cuts both words into blocks of `shift` bits, and swaps the odd blocks of the first with the even blocks of the second.
#[inline(always)]
fn swap_blocks([first, second]: [u32; 2], (shift, mask): (u32, u32)) -> [u32; 2] {
    let difference = (first >> shift ^ second) & mask;
    [first ^ difference << shift, second ^ difference]
}

#[inline(always)]
pub fn interleave_3d(cell: [u32; 3]) -> u64 {
    let mut code = 0;
    for (axis, coordinate) in cell.into_iter().enumerate() {
        let mut bits = u64::from(coordinate);
        for (shift, mask) in SPREADS_3D {
            bits = (bits | bits << shift) & mask;
        }
        code |= bits << axis;
    }
    code
}

#[inline(always)]
pub fn deinterleave_3d(code: u64) -> [u32; 3] {
    let mut cell = [0; 3];
    for (axis, coordinate) in cell.iter_mut().enumerate() {
        let mut bits = code >> axis;
        for stage in (0..SPREADS_3D.len()).rev() {
            let (shift, mask) = SPREADS_3D[stage];
            bits &= mask;
            bits |= bits >> shift;
        }
        *coordinate = bits as u32 & COORDINATE_MASK_3D;
    }
    cell
}
