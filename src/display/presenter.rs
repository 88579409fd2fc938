//! Puts the newest picture and the panel on the window's surface.

use crate::contain::one_line;
use crate::error::{Error, Result};
use crate::grammar::color::Rgb;
use crate::render::blit::Blitter;
use crate::render::draw::Pass;
use crate::render::gpu::Gpu;
use crate::render::recorder::Recorder;
use crate::render::targets::Picture;
use crate::viewer::{Frame, Insets};
use egui::TextureId;
use std::task::{Context, Poll, Waker};
use web_time::Instant;
use wgpu::{CurrentSurfaceTexture as Acquired, FilterMode, TextureFormat};

#[derive(Clone, Debug, PartialEq)]
pub enum Presented {
    Yes,
    /// It is not the window's turn. Make another frame at this time, or else when a worker asks for one.
    NotYet(Option<Instant>),
    /// The surface was out of date, so another try may work.
    Outdated,
    /// No swapchain could be made, for this reason. That is normal while a window is resized or minimised.
    Refused(String),
    /// The window is covered. The system asks for a frame when it shows again.
    Hidden,
    /// The surface or the device is gone.
    Lost,
}

pub struct Presenter {
    gpu: Gpu,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    is_configured: bool,
    recorder: Recorder,
    egui: egui_wgpu::Renderer,
    /// The changes to egui's textures since the last present, including those of skipped frames.
    texture_changes: egui::TexturesDelta,
    blitter: Blitter,
    /// Pictures are held for as long as they are shown, so that their pool does not hand them out again.
    picture: Option<Picture>,
    insets: Insets<(TextureId, Picture)>,
    thumbnails: Vec<Picture>,
}

impl Presenter {
    pub fn new(gpu: &Gpu, surface: wgpu::Surface<'static>) -> Result<Self> {
        let mut config = surface
            .get_default_config(&gpu.adapter, 1, 1)
            .ok_or_else(|| Error::Graphics("it cannot draw to this window".into()))?;
        // egui blends in gamma space and wants a plain 8-bit format; given an sRGB one, it converts.
        let is_plain = |format: &TextureFormat| {
            matches!(
                format,
                TextureFormat::Bgra8Unorm | TextureFormat::Rgba8Unorm
            )
        };
        let formats = surface.get_capabilities(&gpu.adapter).formats;
        config.format = formats.into_iter().find(is_plain).unwrap_or(config.format);
        // This is the only mode that never tears and that every driver has.
        config.present_mode = wgpu::PresentMode::Fifo;
        let options = egui_wgpu::RendererOptions {
            dithering: false,
            ..Default::default()
        };
        let egui = egui_wgpu::Renderer::new(&gpu.device, config.format, options);
        Ok(Self {
            blitter: Blitter::new(gpu, config.format),
            gpu: gpu.clone(),
            surface,
            config,
            is_configured: false,
            recorder: Recorder::new(gpu),
            texture_changes: Default::default(),
            egui,
            picture: None,
            insets: Insets::default(),
            thumbnails: Vec::new(),
        })
    }

    pub fn set_picture(&mut self, picture: Picture) {
        self.picture = Some(picture);
    }

    /// An inset keeps its id from one picture to the next.
    pub fn set_inset(&mut self, number: usize, picture: Picture) -> TextureId {
        let device = &self.gpu.device;
        let filter = FilterMode::Linear;
        let id = match &self.insets[number] {
            Some((id, _)) => {
                (self.egui).update_egui_texture_from_wgpu_texture(device, &picture, filter, *id);
                *id
            }
            None => self.egui.register_native_texture(device, &picture, filter),
        };
        self.insets[number] = Some((id, picture));
        id
    }

    pub fn add_thumbnail(&mut self, thumbnail: Picture) -> TextureId {
        let id =
            self.egui
                .register_native_texture(&self.gpu.device, &thumbnail, FilterMode::Linear);
        self.thumbnails.push(thumbnail);
        id
    }

    pub fn queue_texture_changes(&mut self, changes: egui::TexturesDelta) {
        self.texture_changes.append(changes);
    }

    /// This may wait for the monitor's next refresh.
    pub fn present(
        &mut self,
        context: &egui::Context,
        frame: Frame,
        size: [u32; 2],
        before_present: impl FnOnce(),
    ) -> Result<Presented> {
        let target = match self.configure(size).and_then(|()| self.acquire()) {
            Ok(target) => target,
            Err(outcome) => return Ok(outcome),
        };
        let Gpu { device, queue, .. } = &self.gpu;
        for (id, changes) in self.texture_changes.set.drain() {
            for change in &changes {
                self.egui.update_texture(device, queue, id, change);
            }
        }
        let view = target.texture.create_view(&Default::default());
        if let Some(picture) = &self.picture {
            // On a software adapter, clearing to the panels' colour is far quicker than egui's fill.
            let [r, g, b, _] = context.global_style().visuals.panel_fill.to_array();
            self.blitter.blit(
                &mut self.recorder,
                picture,
                &view,
                frame.canvas,
                Rgb([r, g, b]),
            );
        }
        let screen = egui_wgpu::ScreenDescriptor {
            size_in_pixels: [self.config.width, self.config.height],
            pixels_per_point: frame.ui.pixels_per_point,
        };
        let meshes = context.tessellate(frame.ui.shapes, screen.pixels_per_point);
        self.egui
            .update_buffers(device, queue, self.recorder.encoder(), &meshes, &screen);
        let mut pass = self.recorder.begin(&Pass::over("panels", &view));
        self.egui.render(&mut pass, &meshes, &screen);
        drop(pass);
        self.recorder.submit()?;
        before_present();
        queue.present(target);
        for id in self.texture_changes.free.drain() {
            self.egui.free_texture(&id);
        }
        self.gpu.check().map(|()| Presented::Yes)
    }

    /// The surface is configured only here, when none of its textures is alive.
    fn configure(&mut self, size: [u32; 2]) -> Result<(), Presented> {
        let size = size.map(|side| side.clamp(1, self.gpu.largest_texture()));
        if self.is_configured && size == [self.config.width, self.config.height] {
            return Ok(());
        }
        [self.config.width, self.config.height] = size;
        let scope = self
            .gpu
            .device
            .push_error_scope(wgpu::ErrorFilter::Validation);
        self.surface.configure(&self.gpu.device, &self.config);
        // Native back ends answer at once. WebGPU answers later, but has no swapchain to refuse.
        let answer = std::pin::pin!(scope.pop()).poll(&mut Context::from_waker(Waker::noop()));
        let refusal = match answer {
            Poll::Ready(refusal) => refusal,
            Poll::Pending => None,
        };
        self.is_configured = refusal.is_none();
        match refusal {
            _ if self.gpu.is_lost() => Err(Presented::Lost),
            Some(refusal) => Err(Presented::Refused(one_line(&refusal.to_string()))),
            None => Ok(()),
        }
    }

    fn acquire(&mut self) -> Result<wgpu::SurfaceTexture, Presented> {
        if self.gpu.is_lost() {
            return Err(Presented::Lost);
        }
        let acquired = self.surface.get_current_texture();
        self.is_configured = matches!(
            acquired,
            Acquired::Success(_) | Acquired::Timeout | Acquired::Occluded
        );
        match acquired {
            Acquired::Success(target) | Acquired::Suboptimal(target) => Ok(target),
            Acquired::Occluded => Err(Presented::Hidden),
            Acquired::Lost => Err(Presented::Lost),
            _ => Err(Presented::Outdated),
        }
    }
}

impl Drop for Presenter {
    /// egui panics in a debug build if changes are dropped unapplied, as they are when the device goes.
    fn drop(&mut self) {
        self.texture_changes.clear();
    }
}
