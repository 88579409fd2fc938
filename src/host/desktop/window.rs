//! The winit window, with its input for egui and its screen.

use super::adapters::Adapters;
use super::drivers::{Drivers, Loading};
use super::icon::with_icon;
use super::screen::Screen;
use super::{Signals, WindowOptions, WindowSize};
use crate::contain::contained;
use crate::error::{Error, Result};
use egui_winit::accesskit_winit::WindowEvent as ReaderEvent;
use std::sync::Arc;
use std::time::Duration;
use winit::dpi::{LogicalSize, PhysicalSize, Size};
use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;
use winit::raw_window_handle::{HasDisplayHandle, RawDisplayHandle};
use winit::window::{Fullscreen, Window};

/// A monitor that does not tell its refresh rate is taken to run at 60 Hz.
const USUAL_REFRESH: Duration = Duration::from_micros(16_667);
/// Every desktop adapter has textures of this size.
const LARGEST_SIDE: u32 = 8192;

pub struct OpenWindow {
    /// This field and the next come first, because they must be dropped before the window is.
    pub screen: Option<Screen>,
    pub input: egui_winit::State,
    pub window: Arc<Window>,
    pub adapters: Adapters,
    /// The time between two refreshes of the monitor that the window is on.
    pub refresh: Duration,
    pub is_hidden: bool,
    has_screen_reader: bool,
    title: String,
}

impl OpenWindow {
    /// The window has no screen until [`Self::open_screen`] is called.
    pub fn new(
        event_loop: &ActiveEventLoop,
        options: &WindowOptions,
        title: String,
        drivers: Loading,
        signals: &Signals,
    ) -> Result<Self> {
        // AccessKit must join the window before it is first shown.
        let attributes = with_icon(Window::default_attributes())
            .with_visible(false)
            .with_title(&title)
            .with_inner_size(first_size(event_loop, options.size));
        let window = event_loop.create_window(attributes);
        let drivers = Drivers::new(drivers, Box::new(event_loop.owned_display_handle()));
        let window =
            window.map_err(|why| Error::Graphics(format!("the window cannot be opened: {why}")))?;
        let mut input = new_input(&window);
        input.init_accesskit(event_loop, &window, signals.0.clone());
        window.set_visible(true);
        Ok(Self {
            screen: None,
            input,
            refresh: refresh_interval(&window),
            window: Arc::new(window),
            adapters: Adapters::new(drivers, options.adapter.clone()),
            is_hidden: false,
            has_screen_reader: false,
            title,
        })
    }

    /// Opens a device, in place of the old one if there is one.
    pub fn open_screen(&mut self, signals: &Signals) -> Result<&Screen> {
        if let Some(old) = self.screen.take() {
            // A window can have only one surface at a time.
            _ = contained(|| drop(old));
            // egui sends its fonts only to its first renderer, so it needs a new context too.
            let mut old_input = std::mem::replace(&mut self.input, new_input(&self.window));
            *self.input.egui_input_mut() = old_input.egui_input_mut().take();
            self.input.accesskit = old_input.accesskit.take();
            self.follow_screen_reader();
        }
        let screen = self.adapters.open(&self.window, self.refresh, signals)?;
        Ok(self.screen.insert(screen))
    }

    /// Passes an event on to egui. Returns whether it calls for a redraw.
    pub fn take_event(&mut self, event: &WindowEvent) -> bool {
        let earlier = self.input.egui_input().events.len();
        let needs_redraw = self.input.on_window_event(&self.window, event).repaint;
        match event {
            // egui marks repeated keys itself, but only after the viewer has taken its shortcuts out.
            WindowEvent::KeyboardInput { event, .. } if event.repeat => {
                for event in &mut self.input.egui_input_mut().events[earlier..] {
                    if let egui::Event::Key { repeat, .. } = event {
                        *repeat = true;
                    }
                }
            }
            WindowEvent::Occluded(is_hidden) => self.is_hidden = *is_hidden,
            WindowEvent::Moved(_) | WindowEvent::ScaleFactorChanged { .. } => self.follow_monitor(),
            // Wayland names the monitor only once a frame is on it, and sends no event for that or for a move.
            WindowEvent::RedrawRequested if is_wayland(&*self.window) => self.follow_monitor(),
            _ => {}
        }
        needs_redraw
    }

    fn follow_monitor(&mut self) {
        let refresh = refresh_interval(&self.window);
        if std::mem::replace(&mut self.refresh, refresh) != refresh {
            log::debug!("the monitor refreshes every {refresh:.1?}");
            if let Some(screen) = &self.screen {
                screen.set_refresh(refresh);
            }
        }
    }

    pub fn take_reader_event(&mut self, event: ReaderEvent) {
        match event {
            ReaderEvent::InitialTreeRequested => self.has_screen_reader = true,
            ReaderEvent::AccessibilityDeactivated => self.has_screen_reader = false,
            ReaderEvent::ActionRequested(request) => {
                self.input.on_accesskit_action_request(request)
            }
        }
        self.follow_screen_reader();
    }

    /// Describing the widgets costs time in each frame, so egui does it only while a screen reader listens.
    fn follow_screen_reader(&self) {
        let context = self.input.egui_ctx();
        if self.has_screen_reader {
            context.enable_accesskit();
        } else {
            context.disable_accesskit();
        }
    }

    /// A minimised window on Windows has a size of zero.
    pub fn is_visible(&self) -> bool {
        let size = self.window.inner_size();
        !self.is_hidden && size.width > 0 && size.height > 0
    }

    /// The size in points, unless the window fills the screen.
    pub fn own_size(&self, pixels: PhysicalSize<u32>) -> Option<[u32; 2]> {
        let fills_screen = self.window.fullscreen().is_some() || self.window.is_maximized();
        (!fills_screen).then(|| pixels.to_logical::<u32>(self.window.scale_factor()).into())
    }

    pub fn set_title(&mut self, title: String) {
        if title != self.title {
            self.window.set_title(&title);
            self.title = title;
        }
    }

    pub fn toggle_full_screen(&self) {
        let is_windowed = self.window.fullscreen().is_none();
        self.window
            .set_fullscreen(is_windowed.then_some(Fullscreen::Borderless(None)));
    }

    /// Whether another program has destroyed the window. On X11, any question about it then panics.
    pub fn is_gone(&self) -> bool {
        contained(|| self.window.inner_size()).is_err()
    }
}

/// winit has no drag and drop on Wayland.
pub fn takes_drops(event_loop: &ActiveEventLoop) -> bool {
    !is_wayland(event_loop)
}

fn is_wayland(display: &impl HasDisplayHandle) -> bool {
    let display = display.display_handle().map(|handle| handle.as_raw());
    matches!(display, Ok(RawDisplayHandle::Wayland(_)))
}

fn first_size(event_loop: &ActiveEventLoop, size: WindowSize) -> Size {
    match size {
        WindowSize::Pixels(size) => {
            PhysicalSize::<u32>::from(size.map(|side| side.min(LARGEST_SIDE))).into()
        }
        WindowSize::Points([width, height]) => {
            // The size may be remembered from a larger monitor.
            let monitor = event_loop.primary_monitor();
            let room =
                monitor.map(|monitor| monitor.size().to_logical::<u32>(monitor.scale_factor()));
            let room = room.filter(|room| room.width.min(room.height) > 0);
            let [max_width, max_height] = room.map_or([LARGEST_SIDE; 2], Into::into);
            LogicalSize::new(width.min(max_width), height.min(max_height)).into()
        }
    }
}

fn refresh_interval(window: &Window) -> Duration {
    let millihertz = window
        .current_monitor()
        .and_then(|monitor| monitor.refresh_rate_millihertz());
    millihertz
        .and_then(|rate| Duration::from_secs(1000).checked_div(rate))
        .unwrap_or(USUAL_REFRESH)
}

fn new_input(window: &Window) -> egui_winit::State {
    egui_winit::State::new(
        egui::Context::default(),
        egui::ViewportId::ROOT,
        window,
        Some(window.scale_factor() as f32),
        None,
        None,
    )
}
