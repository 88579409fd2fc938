//! Writes to the disk a moment after a change, away from the window's thread.

use std::sync::mpsc::{Sender, channel};
use std::time::Duration;

/// Changes within this time share one write. It keeps the promise that a draft is on disk within a second.
const DELAY: Duration = Duration::from_millis(300);

pub struct DebouncedWriter(Sender<()>);

impl DebouncedWriter {
    pub fn new(write: impl Fn() + Send + 'static) -> Self {
        let (changes, changed) = channel();
        std::thread::spawn(move || {
            while changed.recv().is_ok() {
                std::thread::sleep(DELAY);
                changed.try_iter().for_each(drop);
                write();
            }
        });
        Self(changes)
    }

    pub fn note_a_change(&self) {
        _ = self.0.send(());
    }
}
