//! The program's icon, which each platform takes in a way of its own.

use super::embedded_png;
use winit::window::{Icon, WindowAttributes};

/// web/icon.svg, at 256 pixels a side.
const PNG: &[u8] = include_bytes!("../../../packaging/curvescope.png");

pub fn with_icon(attributes: WindowAttributes) -> WindowAttributes {
    let (rgba, [width, height]) = embedded_png::decode(PNG);
    let icon = Icon::from_rgba(rgba, width, height).ok();
    #[cfg(windows)]
    let attributes = winit::platform::windows::WindowAttributesExtWindows::with_taskbar_icon(
        attributes,
        icon.clone(),
    );
    // Wayland takes no picture from a window. It finds the icon through packaging/curvescope.desktop, by this name.
    #[cfg(target_os = "linux")]
    let attributes = winit::platform::wayland::WindowAttributesExtWayland::with_name(
        attributes,
        "curvescope",
        "curvescope",
    );
    #[cfg(target_os = "macos")]
    show_in_the_dock();
    attributes.with_window_icon(icon)
}

/// On macOS a window has no icon, and the application has one.
#[cfg(target_os = "macos")]
fn show_in_the_dock() {
    use objc2::{AnyThread, MainThreadMarker};
    use objc2_app_kit::{NSApplication, NSImage};
    let image = NSImage::initWithData(NSImage::alloc(), &objc2_foundation::NSData::with_bytes(PNG));
    if let (Some(main_thread), Some(image)) = (MainThreadMarker::new(), image) {
        // SAFETY: the image is not null, and this is the main thread.
        unsafe {
            NSApplication::sharedApplication(main_thread).setApplicationIconImage(Some(&image))
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_icon_is_the_pages() {
        let (rgba, [side, _]) = embedded_png::decode(PNG);
        let svg = include_str!("../../../web/icon.svg");
        let tree =
            resvg::usvg::Tree::from_str(svg, &Default::default(), &Default::default()).unwrap();
        let scale = side as f32 / tree.size().width();
        let mut drawn = resvg::tiny_skia::Pixmap::new(side, side).unwrap();
        resvg::render(
            &tree,
            resvg::tiny_skia::Transform::from_scale(scale, scale),
            &mut drawn.as_mut(),
        );
        let differences = rgba
            .iter()
            .zip(drawn.data())
            .map(|(a, b)| usize::from(a.abs_diff(*b)));
        assert!(differences.sum::<usize>() < rgba.len());
    }
}
