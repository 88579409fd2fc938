//! The scenes of the gallery's thumbnails. The host draws them one by one, and only those that are in sight, because
//! each kind of figure has shaders to compile.

use super::panel::THUMBNAIL_POINTS;
use crate::dimensionality::Dimensionality;
use crate::error::Result;
use crate::figure::Figure;
use crate::grammar::Grammar;
use crate::view::scene::{Scene, View};
use crate::viewer::host_info::Rendered;
use crate::viewer::state::State;
use crate::viewer::task::{Task, take_finished};
use egui::{Context, Id, Ui};
use rustc_hash::FxHashMap;

/// More segments would not show at a thumbnail's size.
const MAX_SEGMENTS_2D: u128 = 900;
const MAX_SEGMENTS_3D: u128 = 400;

#[derive(Default)]
pub struct Thumbnails {
    building: Option<Task<(usize, Result<Scene>)>>,
    /// The scenes by the numbers of their presets.
    scenes: FxHashMap<usize, Result<Scene>>,
}

/// The numbers of the presets whose cards were laid out in sight without a thumbnail.
#[derive(Clone, Default)]
struct Missing(Vec<usize>);

pub fn note_missing(ui: &Ui, number: usize) {
    ui.data_mut(|data| {
        data.get_temp_mut_or_default::<Missing>(Id::NULL)
            .0
            .push(number)
    });
}

impl State {
    /// Call it after each frame's layout.
    pub fn next_thumbnail(
        &mut self,
        context: &Context,
        rendered: &Rendered,
    ) -> Option<(usize, View)> {
        let Missing(missing) = context.data_mut(|data| data.remove_temp(Id::NULL))?;
        // Thumbnails must not delay the first picture.
        if !rendered.has_presented {
            return None;
        }
        let thumbnails = &mut self.gallery.thumbnails;
        thumbnails
            .scenes
            .extend(take_finished(&mut thumbnails.building));
        // Each is a job of its own, one ahead of the drawing, because in a browser a job holds up the frames.
        let is_unbuilt = |number: &&usize| !thumbnails.scenes.contains_key(number);
        if thumbnails.building.is_none()
            && let Some(&number) = missing.iter().take(2).find(is_unbuilt)
            && let Some(name) = Grammar::preset_names().nth(number)
        {
            let task = self.run("Drawing the gallery…", move |_, _| {
                (number, scene_of(name))
            });
            self.gallery.thumbnails.building = Some(task);
        }
        let number = *missing.first()?;
        let scene = self
            .gallery
            .thumbnails
            .scenes
            .get(&number)?
            .as_ref()
            .ok()?
            .clone();
        let size = [(THUMBNAIL_POINTS * context.pixels_per_point()).round() as u32; 2];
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
