//! The gallery's pictures, made one after the other while it is open.

use super::studio::{Studio, View};
use super::task::{Task, Wake, finished};
use crate::error::Result;
use crate::figure::Figure;
use crate::grammar::Grammar;
use crate::view::scene::Scene;

/// More would not show at a thumbnail's size.
const MAX_SEGMENTS: u128 = 900;
const MAX_SEGMENTS_IN_SPACE: u128 = 400;

#[derive(Default)]
pub struct Thumbnails {
    started: usize,
    building: Option<Task<Result<View>>>,
}

impl Thumbnails {
    /// Starts another when all that were started are done, but only if a side is given.
    pub fn advance(&mut self, studio: &Studio, done: usize, side: Option<u32>, wake: &Wake) {
        if let Some(Ok(view)) = finished(&mut self.building) {
            studio.request_thumbnail(view);
        }
        if let Some((side, name)) = side.zip(Grammar::preset_names().nth(self.started))
            && self.started == done
        {
            self.started += 1;
            self.building = Some(Task::spawn(wake, move |_| view_of(name, side)));
        }
    }
}

fn view_of(name: &str, side: u32) -> Result<View> {
    let grammar = Grammar::preset(name)?;
    let most = if grammar.dimensionality().is_2d() {
        MAX_SEGMENTS
    } else {
        MAX_SEGMENTS_IN_SPACE
    };
    let mut figure = Figure::new(&grammar, grammar.default_order())?;
    while figure.segment_count() > most {
        figure = Figure::new(&grammar, figure.order() - 1)?;
    }
    Ok(View {
        scene: Scene::fitted(&figure, 1.0),
        size: [side; 2],
    })
}
