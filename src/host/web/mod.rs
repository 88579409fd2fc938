//! The browser host. It runs in a web worker, and draws on a canvas that the page has handed over.
//!
//! ```text
//!   the page (web/main.js)  -- input, files -->  web/worker.js  -->  App  -->  the viewer
//!                           <-- page::* calls ---------------------+
//! ```
//! A static host cannot give WebAssembly threads. So a job runs between two frames, and holds up
//! the worker. The page stays alive meanwhile, shows the job's progress, and can cancel it.

mod address;
mod app;
mod blocking;
mod downloads;
mod files;
mod input;
mod page;
mod screen;
mod storage;

use wasm_bindgen::prelude::wasm_bindgen;

/// Sends panics to the page, and the log to the console. `log_level` is `debug`, for example, or empty.
#[wasm_bindgen(js_name = connectDiagnostics)]
pub fn connect_diagnostics(log_level: &str) {
    std::panic::set_hook(Box::new(|panic| page::report_crash(&panic.to_string())));
    if log::set_logger(&Console).is_ok() {
        log::set_max_level(log_level.parse().unwrap_or(log::LevelFilter::Off));
    }
}

struct Console;

impl log::Log for Console {
    /// The shader compiler would fill the console with thousands of lines.
    fn enabled(&self, metadata: &log::Metadata) -> bool {
        metadata.target().starts_with("curvescope") || metadata.level() <= log::Level::Warn
    }

    fn log(&self, record: &log::Record) {
        if self.enabled(record.metadata()) {
            web_sys::console::log_1(&record.args().to_string().into());
        }
    }

    fn flush(&self) {}
}
