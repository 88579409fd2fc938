//! The panel and the overlay, in egui. A frame of it runs without a window, as the tests do.
//!
//! Its parts only read the state. What they want changed, they ask for as an [`Action`].

mod adjust;
mod axes;
mod data;
mod derivation;
mod dialogs;
mod edit;
mod explore;
mod export;
mod gallery;
mod insets;
mod overlay;
mod plots;
mod query;
mod theme;
mod timeline;
mod warnings;
mod word;

pub use gallery::THUMBNAIL_POINTS;

use super::action::{Action, Tab};
use super::input::Input;
use super::state::State;
use super::studio::{Insets, View};
use crate::plan::Region;
use egui::{Frame, Margin, Panel, Rect, RichText, TextureId};
use overlay::Pointed;
use std::time::Duration;

const PANEL_WIDTH: f32 = 316.0;
/// In a narrower window the panel would leave the figure no room.
const NARROWEST_WITH_PANEL: f32 = 480.0;
/// Animation after a long pause starts with a step no longer than this.
const FIRST_STEP: f64 = 1.0 / 60.0;

/// What the graphics device has made for the panel.
#[derive(Default)]
pub struct Rendered {
    /// Of the first presets, in order.
    pub thumbnails: Vec<TextureId>,
    pub insets: Insets<TextureId>,
    pub adapter: String,
    pub can_decode: bool,
    /// The last picture's time, and whether it was a coarse one.
    pub took: (Duration, bool),
}

#[derive(Default)]
pub struct Ui {
    input: Input,
    gallery: gallery::Gallery,
    explore: explore::Explore,
    export: export::Export,
    plots: plots::Plots,
    /// The index under the pointer, on the figure or on the plots.
    pub hovered: Option<u128>,
    /// The part of the window that is left for the figure.
    pub canvas: Region,
    /// What the insets are to show.
    pub insets: Insets<View>,
    was_animating: bool,
}

impl Ui {
    pub fn shows_gallery(&self, state: &State) -> bool {
        state.shows_panel && state.tab == Tab::Gallery
    }

    /// Takes in the input, moves the state on by `seconds`, and lays out the frame.
    pub fn frame(
        &mut self,
        context: &egui::Context,
        mut input: egui::RawInput,
        seconds: f64,
        state: &mut State,
        rendered: &Rendered,
    ) -> egui::FullOutput {
        state.age_notice(seconds);
        self.input.draws_boxes = state.query.answer.is_some() && !state.is_spatial();
        for action in self.input.read(context, &mut input.events) {
            if state.held.is_none() || action == Action::Dismiss {
                state.apply(action);
            }
        }
        if let Some(file) = input.dropped_files.last() {
            state.apply(Action::OpenFile(file.path().to_owned()));
        }
        // Time that passed at rest must not swallow the animation that this input starts.
        state.tick(if self.was_animating {
            seconds
        } else {
            seconds.min(FIRST_STEP)
        });
        if let Some(chart) = state.scene.content.chart_mut() {
            chart.text_scale = Some(context.pixels_per_point().into());
        }
        theme::apply(context, state.scene.style.background);
        let output = context.run_ui(input, |ui| {
            let mut actions = Vec::new();
            self.lay_out(ui, state, &mut actions, rendered);
            for action in actions {
                state.apply(action);
                ui.request_repaint();
            }
            if let Some(text) = state.requests.copy.take() {
                ui.copy_text(text);
            }
            self.ask_for_frames(ui, state);
        });
        state.keep_draft();
        self.was_animating = state.is_animating();
        output
    }

    fn ask_for_frames(&self, context: &egui::Context, state: &State) {
        if state.is_animating() || self.input.has_more() || state.loader.has_news() {
            context.request_repaint();
        } else if state.loader.is_busy() || state.files.export.is_some() || state.data.is_busy() {
            context.request_repaint_after(Duration::from_millis(100));
        } else if let Some((_, seconds)) = state.notice {
            context.request_repaint_after_secs(seconds as f32 + 0.05);
        }
    }

    /// It tells the state only the canvas's size and where the pointer is.
    fn lay_out(
        &mut self,
        ui: &mut egui::Ui,
        state: &mut State,
        actions: &mut Vec<Action>,
        rendered: &Rendered,
    ) {
        let window = ui.max_rect().size();
        let mut on_plots = None;
        let has_panel = state.shows_panel && window.x >= NARROWEST_WITH_PANEL && window.y >= 200.0;
        // The window is cleared to the panels' colour.
        let frame = Frame::new().inner_margin(Margin::symmetric(14, 10));
        if has_panel {
            let width = if state.tab == Tab::Edit {
                (window.x * 0.36).clamp(PANEL_WIDTH, 520.0)
            } else {
                PANEL_WIDTH
            };
            Panel::left("panel")
                .exact_size(width)
                .resizable(false)
                .frame(frame)
                .show(ui, |ui| self.panel(ui, state, actions, rendered));
            state.wants_focus = false;
        }
        if let Some(map) = state
            .scene
            .map()
            .filter(|_| !state.awaits_data() && window.y >= 200.0)
        {
            let legend = Panel::bottom("legend")
                .exact_size(data::LEGEND_HEIGHT)
                .resizable(false);
            legend
                .frame(frame.inner_margin(Margin::symmetric(14, 0)))
                .show(ui, |ui| data::legend(ui, state, &map));
        } else if has_panel && state.scene.content.chart().is_none() {
            Panel::bottom("timeline")
                .resizable(false)
                .frame(frame.inner_margin(Margin::symmetric(12, 8)))
                .show(ui, |ui| timeline::show(ui, state, actions));
            if self.explore.shows_plots {
                let plots = Panel::bottom("plots")
                    .exact_size((window.y * 0.28).min(260.0))
                    .resizable(false)
                    .frame(frame);
                on_plots = plots
                    .show(ui, |ui| self.plots.show(ui, state, self.hovered))
                    .inner;
            }
        }
        if state.reader.is_open && window.y >= 2.5 * word::HEIGHT {
            let frame = frame.inner_margin(Margin::symmetric(12, 8));
            let strip = Panel::bottom("word")
                .exact_size(word::HEIGHT)
                .resizable(false)
                .frame(frame);
            strip.show(ui, |ui| word::show(ui, state, actions));
        }
        // On whole pixels, so that the picture is not resampled.
        let scale = ui.pixels_per_point();
        let free = ui.available_rect_before_wrap() * scale;
        let pixels = Rect::from_min_max(free.min.round(), free.max.round());
        let canvas = pixels / scale;
        self.input.canvas = canvas;
        state.resize([pixels.width(), pixels.height()].map(|side| side.max(1.0) as u32));
        self.canvas = Region {
            corner: [pixels.left() as u32, pixels.top() as u32],
            size: state.size,
        };

        let pointer = (self.input.pointer)
            .filter(|&at| self.input.is_on_canvas(ui, at) && !self.input.is_dragging());
        state.aim_loupe(pointer.map(|at| self.input.on_screen(at)));
        let pointer = pointer.filter(|_| !state.is_animating());
        // Curves on a grid are always read; other figures when the tab for it is open.
        let reads = state.scene.figure.visits_cells()
            || state.scene.figure.grid.is_some()
            || has_panel && (state.tab == Tab::Explore || self.explore.shows_plots);
        let reads = reads && state.scene.content.chart().is_none();
        let hovered =
            on_plots.or_else(|| state.index_at(self.input.on_screen(pointer.filter(|_| reads)?)));
        if std::mem::replace(&mut self.hovered, hovered) != hovered && self.explore.shows_plots {
            ui.request_repaint();
        }
        word::turtle(ui, canvas, state);
        overlay::show(
            ui,
            canvas,
            state,
            rendered,
            Pointed {
                index: hovered,
                block: pointer.and_then(|at| state.block_under(self.input.on_screen(at))),
            },
            has_panel && state.tab == Tab::Edit,
        );
        query::outline(ui, canvas, state);
        axes::show(ui, canvas, state, actions);
        self.insets = insets::show(ui, canvas, state, actions, rendered.insets);
        if !(has_panel && state.tab == Tab::Edit) {
            let corner = canvas.left_top() + egui::vec2(12.0, 38.0);
            warnings::card(
                ui,
                corner,
                (canvas.width() - 130.0).clamp(120.0, 420.0),
                state,
                actions,
            );
        }
        dialogs::show(ui, canvas, state, actions);
    }

    fn panel(
        &mut self,
        ui: &mut egui::Ui,
        state: &State,
        actions: &mut Vec<Action>,
        rendered: &Rendered,
    ) {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            for tab in Tab::ALL {
                let (text, is_open) = (RichText::new(format!("{tab:?}")), state.tab == tab);
                let button = ui.add(
                    egui::Button::new(if is_open { text.strong() } else { text.weak() })
                        .frame_when_inactive(false),
                );
                if is_open {
                    ui.painter().hline(
                        button.rect.shrink(5.0).x_range(),
                        button.rect.bottom() + 2.0,
                        (2.0, theme::accent(ui)),
                    );
                }
                actions.extend(button.clicked().then_some(Action::ShowTab(tab)));
            }
        });
        ui.add_space(6.0);
        let focus = state.wants_focus;
        let scrolled = egui::ScrollArea::vertical()
            .id_salt(state.tab as u8)
            .auto_shrink(false);
        match state.tab {
            Tab::Gallery => self.gallery.show(ui, state, actions, rendered, focus),
            Tab::Edit => edit::show(ui, state, actions, focus),
            Tab::Adjust => _ = scrolled.show(ui, |ui| adjust::show(ui, state, actions, rendered)),
            Tab::Explore => {
                _ = scrolled.show(ui, |ui| self.explore.show(ui, state, actions, focus))
            }
            Tab::Export => _ = scrolled.show(ui, |ui| self.export.show(ui, state, actions)),
        }
    }
}
