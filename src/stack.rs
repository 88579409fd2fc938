//! Stack growth. Recursion goes as deep as the order, which can overflow a small thread's stack.

/// Runs `work`, on a new stack segment if the current one is nearly full.
#[cfg(not(target_arch = "wasm32"))]
#[inline]
pub fn grow_if_needed<R>(work: impl FnOnce() -> R) -> R {
    /// The stack space, in bytes, that one level of recursion may rely on.
    const RED_ZONE: usize = 128 << 10;
    const SEGMENT_BYTES: usize = 2 << 20;
    stacker::maybe_grow(RED_ZONE, SEGMENT_BYTES, work)
}

/// A browser's stack cannot grow, so the highest order is lower there.
#[cfg(target_arch = "wasm32")]
#[inline]
pub fn grow_if_needed<R>(work: impl FnOnce() -> R) -> R {
    work()
}
