//! Recursion goes as deep as the order, which is more than a small thread's stack holds.

/// Runs `work`, on a new piece of stack if this one is nearly used up.
#[inline]
pub fn deeper<R>(work: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 2 << 20, work)
}
