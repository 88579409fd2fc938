//! Chooses the adapter that draws the window. When it fails, a new device is tried, then the next
//! adapter, and when none is left the error says what went wrong with each.

use super::Signals;
use super::drivers::Drivers;
use super::screen::{Fault, Screen};
use crate::contain::contained;
use crate::error::{Error, Result};
use crate::render::gpu::{AdapterChoice, Gpu, describe};
use std::sync::Arc;
use std::time::Duration;
use winit::window::Window;

pub const DEVICE_WAS_RESET: &str = "The graphics device was reset.";

/// An adapter is given up after more losses than this, with no frame presented in between.
const MAX_LOSSES: u32 = 5;
/// An adapter is given up after more failures than this, with no spell of good work in between.
const MAX_FAILURES: u32 = 2;
/// A device has done good work once it has painted this many views, which takes motion that a user has started.
/// Frames would not do: a device that fails at rest or on a thumbnail would then be opened again for ever.
const GOOD_VIEWS: u32 = 5;
/// A device has also done good work if it has lasted this long.
const GOOD_TIME: Duration = Duration::from_secs(60);

pub struct Adapters {
    drivers: Drivers,
    choice: AdapterChoice,
    /// The adapters that were given up, each with the reason.
    given_up: Vec<(wgpu::AdapterInfo, String)>,
    record: Record,
}

/// How the current adapter has done so far.
#[derive(Default)]
struct Record {
    has_presented: bool,
    losses: u32,
    failures: u32,
}

impl Adapters {
    pub fn new(drivers: Drivers, choice: AdapterChoice) -> Self {
        Self {
            drivers,
            choice,
            given_up: Vec::new(),
            record: Record::default(),
        }
    }

    /// Opens a screen on the best adapter that is left. The window must have no other screen.
    pub fn open(
        &mut self,
        window: &Arc<Window>,
        refresh: Duration,
        signals: &Signals,
    ) -> Result<Screen> {
        for adapter in self.drivers.candidates(&self.choice)? {
            let info = adapter.get_info();
            if self.given_up.iter().any(|(failed, _)| *failed == info) {
                continue;
            }
            let open = || {
                let surface = (self
                    .drivers
                    .instance(info.backend)
                    .create_surface(window.clone()))
                .ok()
                .filter(|surface| adapter.is_surface_supported(surface))
                .ok_or_else(|| Error::Graphics("it cannot draw to this window".into()))?;
                Screen::new(&Gpu::on(adapter, &self.choice)?, surface, refresh, signals)
            };
            match contained(|| open().map_err(|error| error.to_string())).flatten() {
                Ok(screen) => return Ok(screen),
                Err(reason) => self.give_up(info, reason),
            }
        }
        if self.drivers.load_gl() {
            return self.open(window, refresh, signals);
        }
        let reasons: String = (self.given_up.iter())
            .map(|(info, reason)| format!("\n  {}: {reason}", describe(info)))
            .collect();
        Err(Error::Graphics(format!(
            "no adapter can draw the window:{reasons}\n\
             Update the graphics driver, or choose another adapter with --adapter; `curvescope export` needs no window"
        )))
    }

    /// Counts a screen's fault against its adapter, and returns a message for the user.
    pub fn count_fault(&mut self, screen: &Screen, fault: Fault) -> String {
        let record = &mut self.record;
        if screen.has_presented() {
            record.has_presented = true;
            record.losses = 0;
            if screen.views_painted() >= GOOD_VIEWS || screen.opened.elapsed() >= GOOD_TIME {
                record.failures = 0;
            }
        }
        let (is_hopeless, reason) = match fault {
            Fault::Lost => {
                log::warn!("the graphics device was lost");
                record.losses += 1;
                (
                    record.losses > MAX_LOSSES,
                    "the device is lost again and again".into(),
                )
            }
            Fault::Failed(reason) => {
                log::warn!("the graphics device failed: {reason}");
                record.failures += 1;
                (
                    record.failures > MAX_FAILURES || !record.has_presented,
                    reason,
                )
            }
        };
        if !is_hopeless {
            return DEVICE_WAS_RESET.into();
        }
        let info = screen.gpu().adapter.get_info();
        let message = format!("{} has failed, so another adapter draws.", describe(&info));
        self.give_up(info, reason);
        message
    }

    fn give_up(&mut self, info: wgpu::AdapterInfo, reason: String) {
        log::warn!("giving up on {}: {reason}", describe(&info));
        self.given_up.push((info, reason));
        self.record = Record::default();
    }
}
