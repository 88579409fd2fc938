//! Morton codes: the bits of a cell's coordinates, interleaved with x lowest.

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
pub fn interleave<const D: usize>(cell: [u32; D]) -> u64 {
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
pub fn deinterleave<const D: usize>(code: u64) -> [u32; D] {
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
