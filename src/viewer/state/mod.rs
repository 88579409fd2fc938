//! The viewer's state. It knows no window. Actions change it in `apply`, and time in `clock`; the other files
//! here carry that out, each for one subject.

mod apply;
mod clock;
mod command_line;
mod data;
mod explore;
mod figures;
mod files;
mod loupe;
mod query;
mod reader;

use super::Launch;
use super::action::{Action, Tab};
use super::data::Data;
use super::drafts::Drafts;
use super::editor::Editor;
use super::files::Files;
use super::loader::{Loader, Prepared, Wish};
use super::loupe::Loupe;
use super::memory::Memory;
use super::playback::Playback;
use super::query::Query;
use super::reader::Reader;
use super::rig::Rig;
use super::task::Wake;
use crate::error::Error;
use crate::figure::check_draws;
use crate::grammar::MAX_ORDER;
use crate::grammar::recipe::Recipe;
use crate::view::camera::Camera;
use crate::view::morph::{Morph, ease};
use crate::view::scene::Scene;
use std::sync::Arc;

const NOTICE_SECONDS: f64 = 4.0;

/// What only the window can do.
#[derive(Default)]
pub struct Requests {
    pub quit: bool,
    pub toggle_full_screen: bool,
    pub reset_device: bool,
    /// For the clipboard.
    pub copy: Option<String>,
}

/// A morph in progress.
struct Transition {
    morph: Morph,
    upwards: bool,
    /// From 0 to 1.
    time: f64,
}

pub struct State {
    /// Settled: without the morph in progress. Its camera is the rig's.
    pub scene: Scene,
    /// Of the figure that is shown.
    pub prepared: Arc<Prepared>,
    shown_choice: u64,
    transition: Option<Transition>,
    pub loader: Loader,
    pub rig: Rig,
    pub playback: Playback,
    pub loupe: Loupe,
    pub query: Query,
    pub data: Data,
    pub reader: Reader,
    pub memory: Memory,
    pub editor: Editor,
    pub drafts: Drafts,
    pub files: Files,
    /// Of the canvas, in pixels.
    pub size: [u32; 2],
    /// A point picked out by its index.
    pub pin: Option<u128>,
    pub shows_panel: bool,
    pub shows_help: bool,
    /// Until another grammar is chosen.
    pub hides_warnings: bool,
    pub tab: Tab,
    /// Whether the tab's text field should take the cursor.
    pub wants_focus: bool,
    /// Why the last wish for a figure failed. The last good picture stays.
    pub error: Option<Error>,
    /// A message, and the seconds for which it still shows.
    pub notice: Option<(String, f64)>,
    /// An action that waits for a decision about unsaved text.
    pub held: Option<Action>,
    pub requests: Requests,
    pub wake: Wake,
}

impl State {
    pub fn new(launch: &Launch, wake: Wake) -> Self {
        let (scene, prepared) = (
            launch.scene.clone(),
            Prepared::of(launch.scene.figure.grammar().clone()),
        );
        let (order, order_key) = (Some(scene.figure.order()), prepared.grammar.order);
        let wish = Wish {
            recipe: launch.recipe.clone(),
            prepared: Some(prepared.clone()),
            order,
            order_key,
            steps: 0,
            ghost: launch.ghost,
            dataset: scene.content.chart().map(|chart| chart.dataset.clone()),
            choice: 0,
        };
        let mut state = Self {
            error: check_draws(&prepared.grammar).err(),
            prepared,
            shown_choice: 0,
            transition: None,
            loader: Loader::new(wish),
            rig: Rig::new(scene.camera, !launch.is_framed),
            playback: Playback::default(),
            loupe: Loupe::default(),
            query: Query::default(),
            data: Data::default(),
            reader: Reader::default(),
            memory: Memory::new(launch),
            editor: Editor::new(&launch.recipe.document, &wake),
            drafts: Drafts::new(launch.drafts_folder.clone()),
            files: Files::default(),
            scene,
            size: [0; 2],
            pin: None,
            shows_panel: true,
            shows_help: false,
            hides_warnings: false,
            tab: if launch.browse || launch.recipe.document.entry_names().next().is_some() {
                Tab::Gallery
            } else {
                Tab::Adjust
            },
            wants_focus: false,
            notice: (!launch.notes.is_empty())
                .then(|| (launch.notes.join("\n"), 2.0 * NOTICE_SECONDS)),
            held: None,
            requests: Requests::default(),
            wake,
        };
        state.data.request.clone_from(&launch.data);
        match launch.data.clone().zip(launch.unread.clone()) {
            Some((request, first)) => state.read_data(request, first),
            None => state.scan(),
        }
        state
    }

    pub fn title(&self) -> String {
        let figure = &self.scene.figure;
        let file = self
            .scene
            .content
            .chart()
            .map(|chart| format!("{} on ", chart.dataset.name));
        format!(
            "{}{} - order {} - curvescope",
            file.unwrap_or_default(),
            crate::error::printable(figure.grammar().name()),
            figure.order()
        )
    }

    pub fn recipe(&self) -> &Recipe {
        &self.loader.wish().recipe
    }

    pub fn aspect(&self) -> f64 {
        f64::from(self.size[0].max(1)) / f64::from(self.size[1].max(1))
    }

    pub fn is_spatial(&self) -> bool {
        self.scene.figure.dimensionality().is_3d()
    }

    pub fn highest_order(&self) -> u32 {
        let full = self
            .scene
            .content
            .chart()
            .map(|chart| chart.nesting.full_order);
        full.or(self.prepared.highest).unwrap_or(MAX_ORDER)
    }

    pub fn say(&mut self, message: impl ToString) {
        self.notice = Some((message.to_string(), NOTICE_SECONDS));
    }

    /// Whether the next frame will differ even if nothing is touched.
    pub fn is_animating(&self) -> bool {
        self.rig.is_moving()
            || self.transition.is_some()
            || self.loupe.is_changing()
            || self.playback.is_playing
            || self.playback.tours
    }

    /// What to draw now.
    pub fn picture(&self) -> Scene {
        self.picture_from(self.scene.camera)
    }

    fn picture_from(&self, camera: Camera) -> Scene {
        let mut scene = Scene {
            camera,
            ..self.scene.clone()
        };
        if let Some(Transition {
            morph,
            upwards,
            time,
        }) = &self.transition
        {
            morph.apply(&mut scene, ease(if *upwards { *time } else { 1.0 - time }));
            if !upwards {
                (scene.camera, scene.ghost) = (morph.overlay.camera(scene.camera), None);
            }
        }
        scene
    }

    pub fn resize(&mut self, size: [u32; 2]) {
        let before = std::mem::replace(&mut self.size, size);
        if before != size {
            self.refit();
        }
        if before == [0; 2] {
            (self.rig.camera, self.scene.camera) = (self.rig.goal, self.rig.goal);
        }
    }

    /// After a change to the figure's shape or the view's.
    fn refit(&mut self) {
        if self.rig.is_fitted {
            self.rig.fit(&self.scene.shape(), self.aspect());
        }
    }

    /// A span at which single steps show well.
    pub fn close_up(&self) -> f64 {
        let figure = &self.scene.figure;
        let whole = self.rig.goal.fitted(figure, self.aspect()).span;
        (18.0 * figure.tree.top().summary.mean_step())
            .min(whole * 0.8)
            .max(Camera::span_limits(figure).0)
    }
}
