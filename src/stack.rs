//! Stack growth. Recursion goes as deep as the order, which can overflow a small thread's stack.

/// The stack space, in bytes, that one level of recursion may rely on.
const RED_ZONE: usize = 128 << 10;
const SEGMENT_BYTES: usize = 2 << 20;

/// Runs `work`, on a new stack segment if the current one is nearly full.
#[inline]
pub fn grow_if_needed<R>(work: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(RED_ZONE, SEGMENT_BYTES, work)
}
