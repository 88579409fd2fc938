//! The least that a program with a wgpu window does.

use curvescope::unstable::{AdapterChoice, Gpu, Pass, instance};
use std::sync::Arc;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;
use winit::window::{Window, WindowId};

/// Opens a window of the viewer's size, clears it once, and quits.
pub struct BareWindow;

impl ApplicationHandler for BareWindow {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let window = Arc::new(
            event_loop
                .create_window(
                    Window::default_attributes()
                        .with_inner_size(winit::dpi::LogicalSize::new(1280, 800)),
                )
                .unwrap(),
        );
        let (instance, size) = (
            instance(
                wgpu::Backends::all(),
                Some(Box::new(event_loop.owned_display_handle())),
            ),
            window.inner_size(),
        );
        let surface = instance.create_surface(window).unwrap();
        let gpu = {
            let choice = AdapterChoice::default();
            let mut adapters = choice
                .candidates(std::slice::from_ref(&instance))
                .unwrap()
                .into_iter();
            let adapter = adapters.find(|adapter| adapter.is_surface_supported(&surface));
            Gpu::on(adapter.unwrap(), &choice).unwrap()
        };
        surface.configure(
            &gpu.device,
            &surface
                .get_default_config(&gpu.adapter, size.width, size.height)
                .unwrap(),
        );
        let wgpu::CurrentSurfaceTexture::Success(frame) = surface.get_current_texture() else {
            panic!("the surface gave no frame")
        };
        let view = frame.texture.create_view(&Default::default());
        let clear = Pass::over("bare", &view).cleared(wgpu::Color::BLACK);
        gpu.submit(|encoder| drop(clear.begin(encoder, None)));
        gpu.queue.present(frame);
        event_loop.exit();
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, _: WindowEvent) {}
}
