//! Times the frames of a moving camera.

use crate::error::Result;
use crate::plan::{Canvas, Detail, Planner};
use crate::render::painter::{Painter, Quality};
use crate::view::scene::Scene;
use std::time::{Duration, Instant};

/// The size at which the viewer's window opens.
pub const SIZE: [u32; 2] = crate::cli::view::WINDOW_SIZE;
const CAMERA_POSITIONS: u32 = 16;
/// Once its frames have taken this long, a figure is timed no further.
const TIME_FOR_A_FIGURE: Duration = Duration::from_millis(600);

/// The median time to plan a frame, draw it at full resolution and wait for the device.
pub fn moving_frame(
    planner: &mut Planner,
    painter: &mut Painter,
    scene: &Scene,
) -> Result<Duration> {
    let canvas = Canvas::whole(SIZE, Detail::Moving { render_scale: 1.0 });
    let mut time = |frame: u32| {
        let started = Instant::now();
        painter.paint(
            &planner.plan(&moved(scene, frame), &canvas),
            Quality::MOVING,
        )?;
        painter.gpu().wait().map(|()| started.elapsed())
    };
    // The first frame compiles shaders, so it is not counted.
    time(0)?;
    let mut times = Vec::new();
    for frame in 1..CAMERA_POSITIONS {
        times.push(time(frame)?);
        if times.iter().sum::<Duration>() > TIME_FOR_A_FIGURE {
            break;
        }
    }
    times.sort();
    Ok(times[times.len() / 2])
}

/// Moves the camera to one of its positions. A 3D figure turns, and a flat one is panned and zoomed.
pub fn moved(scene: &Scene, frame: u32) -> Scene {
    /// The steps from one position to the next: in degrees of yaw, and in fractions of the span.
    const TURN: f64 = 7.0;
    const TURN_WHEN_CLOSE: f64 = -2.0;
    const PAN: f64 = 1.3e-3;
    const ZOOM: f64 = 1e-3;
    let mut scene = scene.clone();
    let (min, max) = scene.figure.bounds();
    let is_close = scene.camera.span < (max[1] - min[1]) / 2.0;
    let camera = &mut scene.camera;
    let steps = f64::from(frame % CAMERA_POSITIONS);
    match scene.figure.dimensions() {
        // Close to a surface, a wide turn would take the camera behind it.
        3 if is_close => camera.yaw += TURN_WHEN_CLOSE * steps,
        3 => camera.yaw += TURN * steps,
        _ => {
            camera.center.x += camera.span * PAN * steps;
            camera.span *= 1.0 + ZOOM * steps;
        }
    }
    scene
}
