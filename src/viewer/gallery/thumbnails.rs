//! The scenes of the gallery's thumbnails. The host draws them one by one while the gallery is open.

use super::panel::THUMBNAIL_POINTS;
use crate::dimensionality::Dimensionality;
use crate::error::Result;
use crate::figure::Figure;
use crate::grammar::Grammar;
use crate::view::scene::{Scene, View};
use crate::viewer::host_info::Rendered;
use crate::viewer::layout::Tab;
use crate::viewer::state::State;
use crate::viewer::task::Task;

/// More segments would not show at a thumbnail's size.
const MAX_SEGMENTS_2D: u128 = 900;
const MAX_SEGMENTS_3D: u128 = 400;

#[derive(Default)]
pub struct Thumbnails {
    building: Option<Task<Result<Vec<Scene>>>>,
    scenes: Vec<Scene>,
}

impl State {
    pub fn next_thumbnail(
        &mut self,
        rendered: &Rendered,
        pixels_per_point: f32,
    ) -> Option<(usize, View)> {
        // Thumbnails must not delay the first picture.
        if !self.chrome.shows(Tab::Gallery) || !rendered.has_presented {
            return None;
        }
        match &self.gallery.thumbnails.building {
            None => {
                let task = self.run(|_, _| Grammar::preset_names().map(scene_of).collect());
                self.gallery.thumbnails.building = Some(task);
            }
            Some(task) if let Some(Ok(scenes)) = task.poll() => {
                self.gallery.thumbnails.scenes = scenes
            }
            Some(_) => {}
        }
        let number = rendered.thumbnails.len();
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
    while figure.segment_count() > max_segments {
        figure = Figure::new(&grammar, figure.order() - 1)?;
    }
    Ok(Scene::fitted(&figure, 1.0))
}
