//! Statistics of bytes: their classes, their sum and their entropy.

use std::ops::AddAssign;
use std::sync::LazyLock;

pub const CLASSES: [&str; 5] = ["zero", "255", "text", "control", "high"];
/// Entropy is measured over aligned blocks of this many bytes.
pub const ENTROPY_BLOCK: usize = 256;

/// The fraction of the bytes in each of the [`CLASSES`], out of 255.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ClassMix {
    pub fractions: [u8; 5],
    pub commonest: u8,
}

/// Statistics that can be summed over ranges of a file.
#[derive(Clone, Copy, Default)]
pub struct Totals {
    pub length: f64,
    pub classes: [f64; 5],
    pub sum: f64,
    /// Entropy times length.
    pub bits: f64,
}

impl AddAssign for Totals {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        self.length += other.length;
        (0..CLASSES.len()).for_each(|class| self.classes[class] += other.classes[class]);
        self.sum += other.sum;
        self.bits += other.bits;
    }
}

impl Totals {
    /// `bytes` must start at the boundary of an entropy block.
    pub fn of(bytes: &[u8]) -> Self {
        Self {
            bits: bytes.chunks(ENTROPY_BLOCK).map(bits_in).sum(),
            ..Self::without_entropy(bytes)
        }
    }

    #[inline]
    pub fn without_entropy(bytes: &[u8]) -> Self {
        let (blocks, rest) = bytes.as_chunks::<64>();
        let mut counts = match blocks {
            [] => [0; 5],
            _ => crate::simd::with_avx2(
                #[inline(always)]
                || {
                    let mut counts = [0; 5];
                    for block in blocks {
                        count(block, &mut counts);
                    }
                    counts
                },
            ),
        };
        rest.iter().for_each(|&byte| count(&[byte], &mut counts));
        Self::of_counts(bytes.len(), counts, 0.0)
    }

    /// `counts` holds the numbers of zeros, of 255s, of text bytes and of bytes from 128 up, and then the sum of all
    /// bytes.
    #[inline]
    pub fn of_counts(length: usize, counts: [u32; 5], bits: f64) -> Self {
        let (length, [zero, full, text, upper, sum]) = (length as f64, counts.map(f64::from));
        Self {
            length,
            classes: [zero, full, text, length - zero - text - upper, upper - full],
            sum,
            bits,
        }
    }

    /// Extrapolates to `length` bytes of the same make-up.
    pub fn scaled_to(self, length: f64) -> Self {
        let factor = length / self.length;
        Self {
            length,
            classes: self.classes.map(|count| count * factor),
            sum: self.sum * factor,
            bits: self.bits * factor,
        }
    }

    #[inline]
    pub fn mix(&self) -> ClassMix {
        let (classes, factor) = (self.classes, 255.0 / self.length);
        let commonest = (1..CLASSES.len()).fold(0, |best, class| {
            if classes[class] > classes[best] {
                class
            } else {
                best
            }
        });
        ClassMix {
            fractions: classes.map(|count| (count * factor + 0.5) as u8),
            commonest: commonest as u8,
        }
    }
}

#[inline(always)]
fn count<const N: usize>(bytes: &[u8; N], counts: &mut [u32; 5]) {
    let (mut classes, mut sum) = ([0u8; 4], 0u16);
    for &byte in bytes {
        let is_text = (byte.wrapping_sub(32) < 95) | (byte == 9) | (byte == 10) | (byte == 13);
        classes[0] += u8::from(byte == 0);
        classes[1] += u8::from(byte == 255);
        classes[2] += u8::from(is_text);
        classes[3] += byte >> 7;
        sum += u16::from(byte);
    }
    (0..4).for_each(|class| counts[class] += u32::from(classes[class]));
    counts[4] += u32::from(sum);
}

/// A block's Shannon entropy times its length n: `n log2(n) - sum(c log2(c))`, over the count c of each byte value.
pub fn bits_in(block: &[u8]) -> f64 {
    /// In fixed point, the steps from one c log c to the next add up exactly.
    const UNIT: f64 = (1u64 << 40) as f64;
    static TABLES: LazyLock<([u64; ENTROPY_BLOCK + 1], [u64; ENTROPY_BLOCK])> =
        LazyLock::new(|| {
            let terms: [u64; ENTROPY_BLOCK + 1] = std::array::from_fn(|c| {
                (c as f64 * (c.max(1) as f64).log2() * UNIT).round() as u64
            });
            (terms, std::array::from_fn(|c| terms[c + 1] - terms[c]))
        });
    let ((terms, steps), mut counts, mut sum) = (&*TABLES, [0u8; 256], 0);
    for &byte in block {
        let count = &mut counts[usize::from(byte)];
        sum += steps[usize::from(*count)];
        *count = count.wrapping_add(1);
    }
    (terms[block.len()] - sum) as f64 / UNIT
}
