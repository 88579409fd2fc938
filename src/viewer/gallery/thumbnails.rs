//! The scenes of the gallery's thumbnails. The host draws them one by one while the gallery is open.

use super::panel::THUMBNAIL_POINTS;
use crate::dimensionality::Dimensionality;
use crate::error::Result;
use crate::figure::Figure;
use crate::grammar::Grammar;
use crate::view::scene::{Scene, View};
use crate::viewer::host_info::Rendered;
use crate::viewer::state::State;
use crate::viewer::tabs::Tab;
use crate::viewer::task::{Task, take_finished};

/// More segments would not show at a thumbnail's size.
const MAX_SEGMENTS_2D: u128 = 900;
const MAX_SEGMENTS_3D: u128 = 400;

#[derive(Default)]
pub struct Thumbnails {
    building: Option<Task<Result<Scene>>>,
    scenes: Vec<Scene>,
}

impl State {
    pub fn next_thumbnail(
        &mut self,
        rendered: &Rendered,
        pixels_per_point: f32,
    ) -> Option<(usize, View)> {
        // Thumbnails must not delay the first picture.
        if self.chrome.open_tab() != Some(Tab::Gallery) || !rendered.has_presented {
            return None;
        }
        let thumbnails = &mut self.gallery.thumbnails;
        if let Some(Ok(scene)) = take_finished(&mut thumbnails.building) {
            thumbnails.scenes.push(scene);
        }
        let number = rendered.thumbnails.len();
        // Each is a job of its own, one ahead of the drawing, because in a browser a job holds up the frames.
        let next = thumbnails.scenes.len();
        if thumbnails.building.is_none()
            && next <= number + 1
            && let Some(name) = Grammar::preset_names().nth(next)
        {
            let task = self.run("Drawing the gallery…", move |_, _| scene_of(name));
            self.gallery.thumbnails.building = Some(task);
        }
        let scene = self.gallery.thumbnails.scenes.get(number)?.clone();
        let size = [(THUMBNAIL_POINTS * pixels_per_point).round() as u32; 2];
        Some((number, View { scene, size }))
    }
}

fn scene_of(name: &str) -> Result<Scene> {
    let grammar = Grammar::preset(name)?;
    let max_segments = match grammar.dimensionality() {
        Dimensionality::Two => MAX_SEGMENTS_2D,
        Dimensionality::Three => MAX_SEGMENTS_3D,
    };
    let mut figure = Figure::new(&grammar, grammar.default_order())?;
    // A plant with organs is not itself until it has flowered.
    while figure.segment_count() > max_segments && !grammar.has_organs() {
        figure = Figure::new(&grammar, figure.order() - 1)?;
    }
    Ok(Scene::fitted(&figure, 1.0))
}
