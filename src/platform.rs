//! What differs in a browser, where there is one thread, at most 4 GiB of memory, and a stack that cannot grow.
//! docs/web.md lists the limits that follow from that.

pub const IS_BROWSER: bool = cfg!(target_arch = "wasm32");

/// Picks the limit for the platform that the program is built for.
pub const fn limit<T: Copy>(on_desktop: T, in_browser: T) -> T {
    if IS_BROWSER { in_browser } else { on_desktop }
}

/// Ends a message about a limit that is lower in a browser.
pub const LIMIT_REMARK: &str = limit("", " in a browser; the desktop program goes further");

/// A page is never told whether the browser has stored a download.
pub const SAVED: &str = limit("Saved", "Asked the browser to download");
