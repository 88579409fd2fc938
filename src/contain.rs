//! Turns another crate's panic into an error.
//!
//! wgpu, egui and winit panic on faults that are nobody's bug: a lost device, a destroyed window.
//! Checking first cannot help, since the fault may come between the check and the call.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Once;

thread_local! {
    static IS_CONTAINED: Cell<bool> = const { Cell::new(false) };
}

/// Returns the work's result, or the message of its panic. A panic may leave the work's data half changed.
pub fn contained<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    static QUIETEN: Once = Once::new();
    // In the browser a panic cannot be caught, so its message must not be kept from the page.
    if cfg!(panic = "abort") {
        return Ok(work());
    }
    if !std::thread::panicking() {
        QUIETEN.call_once(|| {
            let report = std::panic::take_hook();
            std::panic::set_hook(Box::new(move |panic| {
                if !IS_CONTAINED.get()
                    || std::env::var_os("RUST_BACKTRACE").is_some_and(|on| on == "full")
                {
                    report(panic);
                }
            }));
        });
    }
    let was_contained = IS_CONTAINED.replace(true);
    let result = catch_unwind(AssertUnwindSafe(work));
    IS_CONTAINED.set(was_contained);
    result.map_err(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str);
        let message = message.or(panic.downcast_ref::<&str>().copied());
        one_line(message.unwrap_or("no reason was given"))
    })
}

/// Joins the lines over which wgpu spreads an error and its causes.
pub fn one_line(message: &str) -> String {
    let lines = message
        .lines()
        .map(|line| line.trim().trim_end_matches(':'));
    let telling = lines.filter(|line| !["", "Caused by", "Validation Error"].contains(line));
    telling.collect::<Vec<_>>().join(": ")
}
