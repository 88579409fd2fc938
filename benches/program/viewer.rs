//! The viewer on a virtual screen.

use crate::screen::Screen;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

/// It is ended when this is dropped.
pub struct Viewer(Child);

impl Viewer {
    /// Starts the viewer, and waits until it uses the processor no more.
    pub fn at_rest(screen: &Screen, command: &mut Command) -> Self {
        let viewer = Self(screen.host(command).stdin(Stdio::null()).spawn().unwrap());
        screen.focus_window();
        let mut ticks = None;
        while ticks.replace(viewer.processor_ticks()) != ticks {
            std::thread::sleep(Duration::from_millis(200));
        }
        viewer
    }

    fn processor_ticks(&self) -> u64 {
        let stat = std::fs::read_to_string(format!("/proc/{}/stat", self.0.id())).unwrap();
        // These are the fields for the time in user mode and in the kernel.
        stat.split(' ')
            .skip(13)
            .take(2)
            .map(|ticks| ticks.parse::<u64>().unwrap())
            .sum()
    }
}

impl Drop for Viewer {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}
