//! A figure that grows from order 0, under a camera that stands still.
//!
//! Many plants double in size with each order, and would be a dot for most of the film if all orders took equally long.
//! So a part of the time is shared equally, and the rest by how much each order adds to the root of the figure's size.
use crate::error::Result;
use crate::figure::Figure;
use crate::figure::growth::Growth;
use crate::view::camera::Camera;
use crate::view::scene::Scene;
use glam::{DVec2, DVec3, FloatExt};
use std::sync::{Arc, Mutex};

/// The finished figure is shown for this fraction of the film.
const HOLD_FRACTION: f64 = 0.14;
/// The fraction of the remaining time that all orders share equally.
const EQUAL_FRACTION: f64 = 0.3;
/// A figure may swing out further between two orders than at either, so these stages must be in view too.
const CHECKED_STAGES: [f64; 3] = [0.25, 0.5, 0.75];
/// Every stage stays within this fraction of the way to the picture's edge.
const MAX_REACH: f64 = 0.97;

pub struct TimeLapse {
    /// When each order is reached, as a fraction of the time in which the figure grows.
    arrivals: Vec<f64>,
    /// Frames come in order, so only the latest step is kept.
    current: Mutex<Option<Arc<Growth>>>,
}

impl TimeLapse {
    /// Also returns the scene's camera, moved back if an earlier stage would not fit into its view.
    pub fn new(scene: &Scene, aspect: f64) -> Result<(Self, Camera)> {
        let mut camera = scene.camera;
        let size = |figure: &Figure| figure.tree.top().bounds.size().length().sqrt();
        let mut low = Figure::new(scene.figure.grammar(), 0)?;
        let mut gains = Vec::new();
        for order in 1..=scene.figure.order() {
            let high = Figure::new(low.grammar(), order)?;
            camera = holding(camera, low.hull(), aspect);
            let growth = Growth::new(&low, &high);
            for grown in CHECKED_STAGES {
                camera = holding(camera, growth.stage(grown).figure().hull(), aspect);
            }
            gains.push((size(&high) - size(&low)).abs());
            low = high;
        }
        let equal = (gains.len() as f64).recip();
        let total: f64 = gains.iter().sum();
        let durations = gains.iter().map(|gain| {
            if total > 0.0 {
                (gain / total).lerp(equal, EQUAL_FRACTION)
            } else {
                equal
            }
        });
        let later = durations.scan(0.0, |time, duration| {
            *time += duration;
            Some(*time)
        });
        let arrivals = [0.0].into_iter().chain(later).collect();
        Ok((
            Self {
                arrivals,
                current: Mutex::default(),
            },
            camera,
        ))
    }

    /// Makes the scene show the moment `time`, which runs from 0 to 1.
    pub fn apply(&self, scene: &mut Scene, time: f64) -> Result<()> {
        let time = time / (1.0 - HOLD_FRACTION);
        let order = self.arrivals.partition_point(|&arrival| arrival <= time);
        scene.ghost = None;
        let Some(&end) = self.arrivals.get(order) else {
            return Ok(());
        };
        let mut current = self
            .current
            .lock()
            .unwrap_or_else(|poisoned| poisoned.into_inner());
        let growth = match current
            .take()
            .filter(|growth| growth.high.order() == order as u32)
        {
            Some(growth) => growth,
            None => {
                let [low, high] = [order - 1, order]
                    .map(|order| Figure::new(scene.figure.grammar(), order as u32));
                Growth::new(&low?, &high?)
            }
        };
        scene.figure = growth.high.clone();
        scene.growth = Some(growth.stage(f64::inverse_lerp(self.arrivals[order - 1], end, time)));
        *current = Some(growth);
        Ok(())
    }
}

/// The camera, moved back until the points are in its view.
fn holding(mut camera: Camera, points: &[DVec3], aspect: f64) -> Camera {
    const STEP: f64 = 1.02;
    let half_view = DVec2::new(aspect, 1.0) / 2.0 * MAX_REACH;
    for &point in points {
        while point.is_finite()
            && !camera
                .project(point)
                .is_some_and(|at| at.abs().cmple(half_view).all())
        {
            camera.span *= STEP;
        }
    }
    camera
}
