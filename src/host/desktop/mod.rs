//! The desktop host: a winit window, threads, the system's clock and the disk.

mod adapters;
mod app;
pub mod atomic;
mod debounced_writer;
pub mod disk;
pub mod drafts;
mod drivers;
pub mod embedded_png;
pub mod export;
mod export_queue;
mod icon;
pub mod messages;
mod mp4;
pub mod preferences;
mod render_threads;
mod screen;
mod services;
mod timer;
mod watcher;
mod window;

use crate::contain::contained;
use crate::error::{Error, Result};
use crate::render::gpu::AdapterChoice;
use crate::viewer::{Event, Launch};
use egui_winit::accesskit_winit;
use preferences::PreferencesFile;
use std::sync::{Mutex, MutexGuard, PoisonError};
use winit::event_loop::{EventLoop, EventLoopProxy};
use winit::platform::run_on_demand::EventLoopExtRunOnDemand;

pub struct WindowOptions {
    pub size: WindowSize,
    pub adapter: AdapterChoice,
    /// Whether to quit after the first frame, for timing the start.
    pub first_frame_only: bool,
    pub keeps_full_resolution: bool,
}

#[derive(Clone, Copy)]
pub enum WindowSize {
    Pixels([u32; 2]),
    /// Points are pixels divided by the monitor's scale factor.
    Points([u32; 2]),
}

/// What another thread can tell the window's thread.
enum Signal {
    /// There is something new to show.
    Redraw,
    Event(Event),
    WatchedFileChanged,
    ScreenReader(accesskit_winit::WindowEvent),
}

impl From<accesskit_winit::Event> for Signal {
    fn from(event: accesskit_winit::Event) -> Self {
        Self::ScreenReader(event.window_event)
    }
}

/// Wakes the window's thread from any other.
#[derive(Clone)]
struct Signals(EventLoopProxy<Signal>);

impl Signals {
    /// The signal is dropped if the window has closed.
    fn send(&self, signal: Signal) {
        _ = self.0.send_event(signal);
    }
}

/// Locks a mutex even if another thread has panicked, which is no reason to lose what it guards.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs the viewer in a window until it is closed.
pub fn run(launch: Launch, options: WindowOptions, preferences: PreferencesFile) -> Result<()> {
    let drivers = drivers::Loading::start();
    let mut event_loop = match event_loop() {
        Ok(event_loop) => event_loop,
        Err(error) => {
            drivers.wait();
            return Err(error);
        }
    };
    let mut app = app::App::new(
        launch,
        options,
        preferences,
        drivers,
        Signals(event_loop.create_proxy()),
    );
    // Run on demand, the loop survives a panic. The window's surface needs its display until it is dropped.
    let ran = contained(|| event_loop.run_app_on_demand(&mut app));
    let ended = match ran {
        Ok(ran) => ran.map_err(|why| format!("the connection to the display ended: {why}")),
        Err(reason) => Err(format!("the window has failed: {reason}")),
    };
    app.finish(ended.map_err(Error::Graphics))
}

fn event_loop() -> Result<EventLoop<Signal>> {
    let mut builder = EventLoop::with_user_event();
    // The default menu's Quit ends the program at once. Without it, Cmd+Q arrives as a key.
    #[cfg(target_os = "macos")]
    winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(&mut builder, false);
    let built = contained(|| builder.build().map_err(|why| why.to_string()));
    built.flatten().map_err(|why| {
        // winit starts its message with a place in its own source.
        let place_and_reason = (why.split_once(".rs:")).and_then(|(_, rest)| rest.split_once(": "));
        let why = place_and_reason.map_or(why.as_str(), |(_, reason)| reason);
        Error::Graphics(format!(
            "no display could be opened ({}). Run this on a desktop or under xvfb-run, or write a picture with `curvescope export FIGURE -o picture.png`",
            why.trim_end_matches('.')
        ))
    })
}
