//! Asks for a redraw at a given time.
//!
//! The event loop's own timer stands still while a window is moved or resized on Windows; events
//! from other threads still arrive.

use super::{Signal, Signals};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::Instant;

pub struct Timer(Sender<Option<Instant>>);

impl Timer {
    pub fn new(signals: Signals) -> Self {
        let (sender, times) = channel::<Option<Instant>>();
        std::thread::spawn(move || {
            while let Ok(mut time) = times.recv() {
                while let Some(due) = time {
                    let next = times.recv_timeout(due.saturating_duration_since(Instant::now()));
                    if next == Err(RecvTimeoutError::Timeout) {
                        signals.send(Signal::Redraw);
                    }
                    time = next.ok().flatten();
                }
            }
        });
        Self(sender)
    }

    /// Replaces the time that was set before.
    pub fn set(&self, time: Option<Instant>) {
        _ = self.0.send(time);
    }
}
