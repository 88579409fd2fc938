//! A display on the window, with its threads. It lives and dies with one graphics device.

use super::Signals;
use super::render_threads::RenderThreads;
use crate::display::{Display, Presented};
use crate::error::Result;
use crate::render::gpu::Gpu;
use crate::viewer::{Frame, Rendered};
use std::time::{Duration, Instant};
use winit::window::Window;

/// The pause before presenting is tried again.
const RETRY: Duration = Duration::from_millis(50);
/// A swapchain can be refused while the window changes size. After a second of tries at one size, it never will work.
const MAX_REFUSALS: u32 = 20;

/// Why a screen has to be replaced.
#[derive(Clone)]
pub enum Fault {
    /// The device or the surface is lost, as after a driver update or a sleep.
    Lost,
    Failed(String),
}

pub struct Screen {
    /// This field comes first, so that the threads have ended when the surface is dropped.
    threads: RenderThreads,
    display: Display,
    fault: Option<Fault>,
    pub opened: Instant,
    /// The window size at which the last swapchains were refused, and how many.
    refusals: ([u32; 2], u32),
}

impl Screen {
    pub fn new(
        gpu: &Gpu,
        surface: wgpu::Surface<'static>,
        refresh: Duration,
        signals: &Signals,
    ) -> Result<Self> {
        let display = Display::new(gpu, surface, refresh)?;
        Ok(Self {
            threads: RenderThreads::start(&display, signals),
            display,
            fault: None,
            opened: Instant::now(),
            refusals: Default::default(),
        })
    }

    pub fn gpu(&self) -> &Gpu {
        self.display.gpu()
    }

    pub fn has_presented(&self) -> bool {
        self.display.has_presented()
    }

    pub fn views_painted(&self) -> u32 {
        self.display.views_painted()
    }

    pub fn set_refresh(&self, refresh: Duration) {
        self.display.set_refresh(refresh);
    }

    pub fn keep_full_resolution(&self) {
        self.display.keep_full_resolution();
    }

    pub fn fault(&self) -> Option<Fault> {
        if self.gpu().is_lost() {
            return Some(Fault::Lost);
        }
        let in_a_worker = || {
            self.threads
                .failure()
                .map(|reason| Fault::Failed(reason.into()))
        };
        self.fault.clone().or_else(in_a_worker)
    }

    /// Takes in the finished pictures. Returns `None` if the device has failed.
    pub fn receive(&mut self) -> Option<&Rendered> {
        let note = |error: crate::error::Error| self.fault = Some(Fault::Failed(error.to_string()));
        self.display.receive().map_err(note).ok()
    }

    /// Asks for the frame's pictures, and presents it if it can. Returns when another frame is needed.
    pub fn show(
        &mut self,
        window: &Window,
        context: &egui::Context,
        mut frame: Frame,
    ) -> Option<Instant> {
        self.display.request(&mut frame);
        self.threads.wake();
        let size = window.inner_size().into();
        let is_first = !self.has_presented();
        // After this notice, Wayland holds back redraws while the window is hidden, when presenting would block.
        let presented = self
            .display
            .present(context, frame, size, || window.pre_present_notify());
        match presented {
            Ok(Presented::Yes) => {
                self.refusals = Default::default();
                // The viewer holds some work back until the first frame is shown, and starts it in the next.
                return is_first.then(Instant::now);
            }
            Ok(Presented::NotYet(due)) => return due,
            Ok(Presented::Hidden) => {}
            Ok(Presented::Outdated) => return Some(Instant::now() + RETRY),
            // Windows refuses a swapchain for a minimised window, and sends no `Occluded` event for it.
            Ok(Presented::Refused(_)) if window.is_minimized() == Some(true) => {}
            Ok(Presented::Refused(reason)) => {
                self.count_refusal(size, &reason);
                return Some(Instant::now() + RETRY);
            }
            Ok(Presented::Lost) => self.fault = Some(Fault::Lost),
            Err(error) => self.fault = Some(Fault::Failed(error.to_string())),
        }
        None
    }

    /// The paint worker waits during [`Self::show`], and goes on only after this call.
    pub fn resume(&self) {
        self.threads.wake();
    }

    fn count_refusal(&mut self, size: [u32; 2], reason: &str) {
        let (refused_size, count) = self.refusals;
        let count = if size == refused_size { count + 1 } else { 1 };
        self.refusals = (size, count);
        if count >= MAX_REFUSALS {
            let reason = format!("no swapchain can be made for the window ({reason})");
            self.fault = Some(Fault::Failed(reason));
        }
    }
}
