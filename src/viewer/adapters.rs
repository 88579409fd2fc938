//! Which adapter draws the window, and what follows when it fails: a new device, the next adapter,
//! and at last a message that says what became of each.

use super::drivers::Drivers;
use super::screen::Screen;
use super::studio::Status;
use super::task::Wake;
use crate::contain::contained;
use crate::error::{Error, Result};
use crate::render::gpu::{AdapterChoice, Gpu, describe};
use std::sync::Arc;
use std::time::Duration;
use winit::window::Window;

/// Before an adapter is given up: losses with no frame in between, and other failures in all.
const MAX_LOSSES: u32 = 5;
const MAX_FAILURES: u32 = 2;

pub struct Adapters {
    drivers: Drivers,
    choice: AdapterChoice,
    /// With the reason.
    given_up: Vec<(wgpu::AdapterInfo, String)>,
    has_presented: bool,
    losses: u32,
    failures: u32,
}

#[derive(PartialEq)]
pub enum Health {
    Starting,
    Running,
    /// It needs a new screen. With what to tell.
    Broken(String),
}

impl Adapters {
    pub fn new(drivers: Drivers, choice: AdapterChoice) -> Self {
        Self {
            drivers,
            choice,
            given_up: Vec::new(),
            has_presented: false,
            losses: 0,
            failures: 0,
        }
    }

    /// On the best adapter that is left. The window must have no other screen.
    pub fn open(&mut self, window: &Arc<Window>, refresh: Duration, wake: &Wake) -> Result<Screen> {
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
                Screen::new(Gpu::on(adapter, &self.choice)?, surface, refresh, wake)
            };
            match contained(|| open().map_err(|error| error.to_string())).flatten() {
                Ok(screen) => return Ok(screen),
                Err(reason) => self.give_up(info, reason),
            }
        }
        if self.drivers.load_gl() {
            return self.open(window, refresh, wake);
        }
        let reasons: String = (self.given_up.iter())
            .map(|(info, reason)| format!("\n  {}: {reason}", describe(info)))
            .collect();
        Err(Error::Graphics(format!(
            "no adapter can draw the window:{reasons}\n\
             Update the graphics driver, or choose another adapter with --adapter; `curvescope export` needs no window"
        )))
    }

    pub fn examine(&mut self, screen: &Screen) -> Health {
        let failure = match screen.studio.status() {
            _ if screen.gpu.is_lost() => None,
            Status::Starting => return Health::Starting,
            Status::Running => {
                (self.has_presented, self.losses) = (true, 0);
                return Health::Running;
            }
            Status::Lost | Status::Closed => None,
            Status::Failed(reason) => Some(reason),
        };
        let reason = match failure {
            None => {
                self.losses += 1;
                (self.losses > MAX_LOSSES).then(|| "the device is lost again and again".into())
            }
            Some(reason) => {
                self.failures += 1;
                (self.failures > MAX_FAILURES || !self.has_presented).then_some(reason)
            }
        };
        let Some(reason) = reason else {
            return Health::Broken("The graphics device was reset.".into());
        };
        let info = screen.gpu.adapter.get_info();
        let message = format!("{} has failed, so another adapter draws.", describe(&info));
        self.give_up(info, reason);
        Health::Broken(message)
    }

    fn give_up(&mut self, info: wgpu::AdapterInfo, reason: String) {
        self.given_up.push((info, reason));
        (self.has_presented, self.losses, self.failures) = (false, 0, 0);
    }
}
