//! Recursion goes as deep as the order, which is more than a small thread's stack holds.

/// The stack space, in bytes, that one level of recursion may rely on.
const RED_ZONE: usize = 128 << 10;
const SEGMENT_BYTES: usize = 2 << 20;

/// Runs `work`, on a new piece of stack if this one is nearly used up.
#[inline]
pub fn deeper<R>(work: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(RED_ZONE, SEGMENT_BYTES, work)
}
