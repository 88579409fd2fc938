//! Vector instructions chosen at run time, so that a stock build is as fast as a native one.

/// Runs `work`, compiled for AVX2 where the processor has it.
/// Only what is inlined into `work` gains: mark it and its callees `#[inline(always)]`.
#[inline(always)]
pub fn widest<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if has_avx2() {
        #[target_feature(enable = "avx2,bmi2")]
        fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: the processor has both features.
        return unsafe { with_avx2(work) };
    }
    work()
}

/// `CURVESCOPE_NO_AVX512` turns it off, so that one machine can time both paths.
#[cfg(target_arch = "x86_64")]
pub fn allows_avx512() -> bool {
    static IS_ALLOWED: std::sync::LazyLock<bool> =
        std::sync::LazyLock::new(|| std::env::var_os("CURVESCOPE_NO_AVX512").is_none());
    *IS_ALLOWED
}

fn has_avx2() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi2");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

/// Values in a block: a whole number of points in 2D and 3D, and of vectors.
pub const LANES: usize = 24;
const MIN_STREAMING_BYTES: usize = 16 << 20;

/// Any four bytes, with none to spare.
pub trait Lane: Copy {}
impl Lane for u32 {}
impl Lane for f32 {}

/// Writes one thread's share of a buffer. If the buffer is too large to stay in cache, it writes past the cache,
/// which spares the processor from reading each line of memory before it overwrites it.
pub struct StreamWriter {
    streams: bool,
}

impl StreamWriter {
    /// What was written may be read only once the writer is dropped.
    pub fn for_buffer(bytes: usize) -> Self {
        Self {
            streams: bytes >= MIN_STREAMING_BYTES && has_avx2(),
        }
    }

    /// `block(i)` gives the values from `i` on, where a point starts. Those past the end are not used.
    #[inline(always)]
    pub fn write<T: Lane, const D: usize>(
        &self,
        out: &mut [[T; D]],
        block: impl Fn(usize) -> [T; LANES],
    ) {
        const VECTOR_BYTES: usize = 32;
        let is_aligned = |points: &usize| {
            out.as_ptr()
                .wrapping_add(*points)
                .addr()
                .is_multiple_of(VECTOR_BYTES)
        };
        let aligned = (0..LANES / D).find(is_aligned).filter(|_| self.streams);
        let first = D * aligned.unwrap_or(0).min(out.len());
        let (head, rest) = out.as_flattened_mut().split_at_mut(first);
        let (middle, tail) = rest.as_chunks_mut::<LANES>();
        self.copy(&block(0), head);
        for (to, i) in middle.iter_mut().zip(0..) {
            put(to, block(first + LANES * i), aligned.is_some());
        }
        self.copy(&block(first + LANES * middle.len()), tail);
    }

    /// For a few values between the blocks: an ordinary store there would fetch their line after all.
    #[inline(always)]
    pub fn copy<T: Lane>(&self, from: &[T], to: &mut [T]) {
        to.iter_mut()
            .zip(from)
            .for_each(|(to, &value)| put(std::array::from_mut(to), [value], self.streams));
    }
}

/// While streaming, a block must be aligned to 32 bytes.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
fn put<T: Lane, const N: usize>(to: &mut [T; N], values: [T; N], streams: bool) {
    #[cfg(target_arch = "x86_64")]
    if streams {
        use std::arch::x86_64::{_mm_stream_si32, _mm256_loadu_si256, _mm256_stream_si256};
        // SAFETY: a writer streams only with AVX2. All pointers stay within the two arrays, `write` aligns
        // the blocks, and the fence comes when the writer is dropped.
        unsafe {
            if N == 1 {
                _mm_stream_si32(to.as_mut_ptr().cast(), values.as_ptr().cast::<i32>().read());
            }
            for i in 0..N / 8 {
                _mm256_stream_si256(
                    to.as_mut_ptr().add(8 * i).cast(),
                    _mm256_loadu_si256(values.as_ptr().add(8 * i).cast()),
                );
            }
        }
        return;
    }
    *to = values;
}

impl Drop for StreamWriter {
    fn drop(&mut self) {
        #[cfg(target_arch = "x86_64")]
        if self.streams {
            // SAFETY: every x86-64 processor has it.
            unsafe { std::arch::x86_64::_mm_sfence() };
        }
    }
}

/// The block of `values` that starts at `first`.
#[inline(always)]
pub fn lanes_at<T>(values: &[T], first: usize) -> &[T; LANES] {
    values[first..]
        .first_chunk()
        .expect("a source has a block to spare at its end")
}
