//! Paints scenes that no command line can name, such as one frame of a morph or of a drag.

use super::program::Picture;
use curvescope::unstable::{
    AdapterChoice, Canvas, Detail, Gpu, Painter, Plan, Planner, Quality, Scene,
};

pub struct ScenePainter {
    pub planner: Planner,
    painter: Painter,
}

impl ScenePainter {
    pub fn open() -> Self {
        let gpu =
            Gpu::headless(&AdapterChoice::default()).unwrap_or_else(|error| panic!("{error}"));
        Self {
            planner: Planner::new(gpu.abilities()),
            painter: Painter::new(gpu),
        }
    }

    pub fn paint(&mut self, scene: &Scene, side: u32, quality: Quality) -> Picture {
        let detail = if quality == Quality::MOVING {
            Detail::Moving { render_scale: 1.0 }
        } else {
            Detail::Finished
        };
        let plan = self.planner.plan(scene, &Canvas::whole([side; 2], detail));
        self.paint_plan(&plan, quality)
    }

    pub fn paint_plan(&mut self, plan: &Plan, quality: Quality) -> Picture {
        let picture = self.painter.paint(plan, quality).unwrap();
        let mut rgba = Vec::new();
        let read = self
            .painter
            .gpu()
            .read_rows(&picture, |row| rgba.extend_from_slice(row));
        pollster::block_on(read).unwrap();
        Picture::of(plan.viewport[0] as usize, &rgba)
    }
}
