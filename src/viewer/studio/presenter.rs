//! Puts the newest picture and the panel on the window's surface.

use crate::contain::one_line;
use crate::error::{Error, Result};
use crate::grammar::color::Rgb;
use crate::plan::Region;
use crate::render::blit::Blitter;
use crate::render::draw::begin_pass;
use crate::render::gpu::Gpu;
use crate::render::targets::Picture;
use egui::TextureId;
use wgpu::{CurrentSurfaceTexture as Acquired, FilterMode, TextureFormat};

/// A swapchain can fail while the window changes size. After so many tries at one size, it never will work.
const MAX_REFUSALS: u32 = 20;

/// One for each of the small pictures that lie over the large one.
pub type Insets<T> = [Option<T>; 2];

/// What egui has laid out.
pub struct Frame {
    pub meshes: Vec<egui::ClippedPrimitive>,
    pub textures: egui::TexturesDelta,
    pub pixels_per_point: f32,
    /// The window's, in pixels.
    pub size: [u32; 2],
    /// Where the figure goes, beneath all else.
    pub canvas: Region,
    /// Of the rest of the window. On a software adapter, clearing is far quicker than egui's fill.
    pub panel_color: Rgb,
}

impl Frame {
    /// Takes the place of one that was never presented, whose changes to textures still count.
    pub fn succeed(&mut self, mut skipped: Self) {
        skipped.textures.append(std::mem::take(&mut self.textures));
        std::mem::swap(&mut self.textures, &mut skipped.textures);
    }
}

impl Drop for Frame {
    /// egui objects to changes that are dropped unseen, as they are when the device goes.
    fn drop(&mut self) {
        self.textures.clear();
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Presented {
    Yes,
    /// The surface was out of date. The next try may work.
    Later,
    /// The window will send another frame when it shows again.
    Hidden,
    /// The surface is gone.
    Lost,
}

pub struct Presenter {
    gpu: Gpu,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    is_configured: bool,
    /// Of a swapchain, in a row and at this size.
    refusals: u32,
    egui: egui_wgpu::Renderer,
    blitter: Blitter,
    /// All held for as long as they are shown, so that nothing draws into them.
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
        // The only mode that never tears and that every driver has.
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
            refusals: 0,
            egui,
            picture: None,
            insets: Insets::default(),
            thumbnails: Vec::new(),
        })
    }

    pub fn set_picture(&mut self, picture: Picture) {
        self.picture = Some(picture);
    }

    /// Each inset keeps its id.
    pub fn set_inset(&mut self, number: usize, picture: Picture) -> TextureId {
        let (device, filter) = (&self.gpu.device, FilterMode::Linear);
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

    /// It may wait for the display, and for the device.
    pub fn present(&mut self, frame: &mut Frame) -> Result<Presented> {
        for (id, changes) in frame.textures.set.drain() {
            for change in &changes {
                self.egui
                    .update_texture(&self.gpu.device, &self.gpu.queue, id, change);
            }
        }
        self.configure(frame.size)?;
        let target = match self.acquire() {
            Ok(target) => target,
            Err(outcome) => return Ok(outcome),
        };
        let view = target.texture.create_view(&Default::default());
        if let Some(picture) = &self.picture {
            self.blitter
                .blit(&self.gpu, picture, &view, frame.canvas, frame.panel_color)?;
        }
        let screen = egui_wgpu::ScreenDescriptor {
            size_in_pixels: [self.config.width, self.config.height],
            pixels_per_point: frame.pixels_per_point,
        };
        let Gpu { device, queue, .. } = &self.gpu;
        self.gpu.submit(|encoder| {
            self.egui
                .update_buffers(device, queue, encoder, &frame.meshes, &screen);
            let pass = begin_pass(encoder, "window", &view, None, None);
            self.egui
                .render(&mut pass.forget_lifetime(), &frame.meshes, &screen);
        });
        queue.present(target);
        frame
            .textures
            .free
            .drain()
            .for_each(|id| self.egui.free_texture(&id));
        Ok(Presented::Yes)
    }

    /// The surface is configured only here, when none of its textures is alive.
    fn configure(&mut self, size: [u32; 2]) -> Result<()> {
        let size = size.map(|side| side.clamp(1, self.gpu.largest_texture()));
        if size != [self.config.width, self.config.height] {
            [self.config.width, self.config.height] = size;
            (self.is_configured, self.refusals) = (false, 0);
        }
        if self.is_configured {
            return Ok(());
        }
        let device = &self.gpu.device;
        let scope = device.push_error_scope(wgpu::ErrorFilter::Validation);
        // It would fail if an export submitted meanwhile.
        (self.gpu).undisturbed(|| self.surface.configure(device, &self.config));
        let Some(refusal) = pollster::block_on(scope.pop()) else {
            (self.is_configured, self.refusals) = (true, 0);
            return Ok(());
        };
        self.refusals += 1;
        match self.refusals < MAX_REFUSALS {
            true => Ok(()),
            false => Err(Error::Graphics(format!(
                "no swapchain can be made for the window ({})",
                one_line(&refusal.to_string())
            ))),
        }
    }

    fn acquire(&mut self) -> Result<wgpu::SurfaceTexture, Presented> {
        if self.gpu.is_lost() {
            return Err(Presented::Lost);
        }
        if !self.is_configured {
            return Err(Presented::Later);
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
            _ => Err(Presented::Later),
        }
    }
}
