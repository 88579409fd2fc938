//! Vector instructions chosen at run time, so that a stock build is as fast as a native one.

/// Runs `work`, compiled for AVX2 where the processor has it.
/// Only code inlined into `work` benefits, so mark it and its callees `#[inline(always)]`.
#[inline(always)]
pub fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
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

/// Setting `CURVESCOPE_NO_AVX512` disables the AVX-512 path, so that one machine can time both paths.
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

/// The values in a block. 24 is a whole number of 2D points, of 3D points and of 8-lane vectors.
pub const LANES: usize = 24;
/// A buffer this large is assumed not to fit in the cache.
const MIN_STREAMING_BYTES: usize = 16 << 20;

/// A four-byte type without padding.
pub trait Lane: Copy {}
impl Lane for u32 {}
impl Lane for f32 {}

/// Writes one thread's part of a buffer. A buffer too large for the cache gets non-temporal (streaming) stores,
/// which save the processor from reading each cache line before it overwrites it.
pub struct StreamWriter {
    streams: bool,
}

impl StreamWriter {
    /// `bytes` is the size of the whole buffer. Drop the writer, which fences its stores, before reading the output.
    pub fn for_buffer(bytes: usize) -> Self {
        Self {
            streams: bytes >= MIN_STREAMING_BYTES && has_avx2(),
        }
    }

    /// Fills `out` by blocks. `block(i)` returns the `LANES` values from flat index `i`, which is always the start of a point.
    /// Values past the end of `out` are ignored.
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

    /// Writes a few unaligned values. They are streamed too, because an ordinary store would fetch their cache line.
    #[inline(always)]
    pub fn copy<T: Lane>(&self, from: &[T], to: &mut [T]) {
        to.iter_mut()
            .zip(from)
            .for_each(|(to, &value)| put(std::array::from_mut(to), [value], self.streams));
    }
}

/// A block must be aligned to 32 bytes if `streams` is set.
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
            // SAFETY: every x86-64 processor has `sfence`.
            unsafe { std::arch::x86_64::_mm_sfence() };
        }
    }
}

/// The `LANES` values from `first` on. Sources are padded, so that a full block can be read at their end.
#[inline(always)]
pub fn lanes_at<T>(values: &[T], first: usize) -> &[T; LANES] {
    values[first..]
        .first_chunk()
        .expect("a source has a block to spare at its end")
}
