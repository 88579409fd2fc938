//! Draws egui's shapes. Those beside the canvas seldom change, so they are kept as a picture and only copied.

use crate::error::Result;
use crate::plan::Region;
use crate::render::draw::Pass;
use crate::render::gpu::Gpu;
use crate::render::recorder::Recorder;
use crate::render::targets::{COLOR, Picture, size_of_view};
use egui::epaint::{ClippedPrimitive, Mesh, Primitive};
use egui::{Rect, TextureId, Vec2};
use egui_wgpu::ScreenDescriptor;
use rustc_hash::FxHashMap;
use wgpu::{TextureFormat, TextureView};

pub struct Panels {
    gpu: Gpu,
    format: TextureFormat,
    egui: egui_wgpu::Renderer,
    /// The changes to egui's textures since the last present, including those of skipped frames.
    texture_changes: egui::TexturesDelta,
    /// The copies of the insets and the thumbnails, and the fraction of each that its picture fills.
    pictures: FxHashMap<TextureId, (TextureView, Vec2)>,
    kept: Option<Kept>,
}

/// A picture of the whole window with only the shapes beside the canvas, and what it was drawn from.
struct Kept {
    picture: TextureView,
    meshes: Vec<ClippedPrimitive>,
    pixels_per_point: f32,
    fill: wgpu::Color,
}

/// A frame's shapes, each in the order of drawing.
pub struct Meshes {
    beside_canvas: Vec<ClippedPrimitive>,
    others: Vec<ClippedPrimitive>,
    screen: ScreenDescriptor,
}

fn mesh_of(clipped: &ClippedPrimitive) -> Option<&Mesh> {
    match &clipped.primitive {
        Primitive::Mesh(mesh) => Some(mesh),
        _ => None,
    }
}

impl Panels {
    /// `format` is that of the window's surface.
    pub fn new(gpu: &Gpu, format: TextureFormat) -> Self {
        let options = egui_wgpu::RendererOptions {
            dithering: false,
            ..Default::default()
        };
        Self {
            gpu: gpu.clone(),
            format,
            egui: egui_wgpu::Renderer::new(&gpu.device, format, options),
            texture_changes: Default::default(),
            pictures: FxHashMap::default(),
            kept: None,
        }
    }

    /// Records a copy of a picture for shapes to show. With `id`, it replaces the picture that has that id.
    ///
    /// The copy's sides are powers of two, as the font's are. Mesa's software driver would otherwise compile egui's
    /// shader again, in the middle of the motion that first shows the loupe.
    pub fn set_picture(
        &mut self,
        recorder: &mut Recorder,
        id: Option<TextureId>,
        picture: &Picture,
    ) -> TextureId {
        let size = size_of_view(picture);
        let padded = size.map(u32::next_power_of_two);
        let old = id
            .and_then(|id| self.pictures.remove(&id))
            .filter(|(copy, _)| size_of_view(copy) == padded);
        let copy = old.map_or_else(
            || self.gpu.target("panel picture", padded, COLOR),
            |(copy, _)| copy,
        );
        let [from, to] = [picture.texture(), copy.texture()];
        recorder.encoder().copy_texture_to_texture(
            from.as_image_copy(),
            to.as_image_copy(),
            from.size(),
        );
        let device = &self.gpu.device;
        let filter = wgpu::FilterMode::Linear;
        let id = match id {
            Some(id) => {
                self.egui
                    .update_egui_texture_from_wgpu_texture(device, &copy, filter, id);
                id
            }
            None => self.egui.register_native_texture(device, &copy, filter),
        };
        let filled = [0, 1].map(|axis| size[axis] as f32 / padded[axis] as f32);
        self.pictures.insert(id, (copy, filled.into()));
        id
    }

    pub fn queue_texture_changes(&mut self, changes: egui::TexturesDelta) {
        self.texture_changes.append(changes);
    }

    /// Tessellates the shapes, and updates the textures that they use.
    pub fn prepare(
        &mut self,
        context: &egui::Context,
        ui: egui::FullOutput,
        size: [u32; 2],
        canvas: Region,
    ) -> Meshes {
        for (id, changes) in self.texture_changes.set.drain() {
            for change in &changes {
                self.egui
                    .update_texture(&self.gpu.device, &self.gpu.queue, id, change);
                // A change of a part only adds letters.
                self.kept.take_if(|_| change.is_whole());
            }
        }
        let pixels_per_point = ui.pixels_per_point;
        let points =
            |pixels: [u32; 2]| Vec2::from(pixels.map(|count| count as f32)) / pixels_per_point;
        // A shape can be kept only if nothing that changes lies beneath it. Touching the canvas does not count.
        let canvas = Rect::from_min_size(points(canvas.corner).to_pos2(), points(canvas.size));
        let mut changing = vec![canvas.shrink(0.5 / pixels_per_point)];
        let screen = ScreenDescriptor {
            size_in_pixels: size,
            pixels_per_point,
        };
        let mut meshes = Meshes {
            beside_canvas: Vec::new(),
            others: Vec::new(),
            screen,
        };
        for mut clipped in context.tessellate(ui.shapes, pixels_per_point) {
            let Primitive::Mesh(mesh) = &mut clipped.primitive else {
                continue;
            };
            if let Some((_, filled)) = self.pictures.get(&mesh.texture_id) {
                for vertex in &mut mesh.vertices {
                    vertex.uv = (vertex.uv.to_vec2() * *filled).to_pos2();
                }
            }
            let bounds = mesh.calc_bounds().intersect(clipped.clip_rect);
            if changing.iter().any(|area| area.intersects(bounds)) {
                changing.push(bounds.shrink(0.5 / pixels_per_point));
                meshes.others.push(clipped);
            } else {
                meshes.beside_canvas.push(clipped);
            }
        }
        meshes
    }

    /// A picture of the shapes beside the canvas, on `fill`. It is drawn again only if they have changed.
    pub fn beside_canvas(
        &mut self,
        recorder: &mut Recorder,
        meshes: &Meshes,
        fill: wgpu::Color,
    ) -> Result<TextureView> {
        let ScreenDescriptor {
            size_in_pixels,
            pixels_per_point,
        } = meshes.screen;
        let of_this_size = self
            .kept
            .take()
            .filter(|kept| size_of_view(&kept.picture) == size_in_pixels);
        let is_current = |kept: &Kept| {
            let is_same = |(a, b): (&ClippedPrimitive, &ClippedPrimitive)| {
                a.clip_rect == b.clip_rect && mesh_of(a) == mesh_of(b)
            };
            kept.pixels_per_point == pixels_per_point
                && kept.fill == fill
                && kept.meshes.len() == meshes.beside_canvas.len()
                && kept.meshes.iter().zip(&meshes.beside_canvas).all(is_same)
        };
        let kept = match of_this_size {
            Some(kept) if is_current(&kept) => kept,
            stale => {
                let create = || self.gpu.target("panels", size_in_pixels, self.format);
                let picture = stale.map_or_else(create, |stale| stale.picture);
                // On a software adapter, clearing to the panels' colour is far quicker than egui's fill.
                self.draw(
                    recorder,
                    Pass::over("panels", &picture).cleared(fill),
                    &meshes.beside_canvas,
                    &meshes.screen,
                )?;
                Kept {
                    picture,
                    meshes: meshes.beside_canvas.clone(),
                    pixels_per_point,
                    fill,
                }
            }
        };
        Ok(self.kept.insert(kept).picture.clone())
    }

    /// Draws all other shapes over the window, and submits the frame.
    pub fn draw_others(
        &mut self,
        recorder: &mut Recorder,
        meshes: &Meshes,
        window: &TextureView,
    ) -> Result<()> {
        self.draw(
            recorder,
            Pass::over("overlay", window),
            &meshes.others,
            &meshes.screen,
        )?;
        for id in self.texture_changes.free.drain() {
            self.egui.free_texture(&id);
        }
        Ok(())
    }

    /// Submits at once, because egui has only one set of buffers.
    fn draw(
        &mut self,
        recorder: &mut Recorder,
        pass: Pass,
        meshes: &[ClippedPrimitive],
        screen: &ScreenDescriptor,
    ) -> Result<()> {
        let Gpu { device, queue, .. } = &self.gpu;
        self.egui
            .update_buffers(device, queue, recorder.encoder(), meshes, screen);
        self.egui.render(&mut recorder.begin(&pass), meshes, screen);
        recorder.submit()
    }
}

impl Drop for Panels {
    /// egui panics in a debug build if changes are dropped unapplied, as they are when the device goes.
    fn drop(&mut self) {
        self.texture_changes.clear();
    }
}
