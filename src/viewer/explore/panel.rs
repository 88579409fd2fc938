//! The Explore tab: ways to understand a curve.

use super::ExploreAction;
use crate::data::Kind;
use crate::dimensionality::Dimensionality;
use crate::error::grouped;
use crate::options::view::APART;
use crate::view::scene::Cut;
use crate::viewer::action::Action;
use crate::viewer::figure::FigureAction;
use crate::viewer::loupe::LoupeAction;
use crate::viewer::query;
use crate::viewer::state::State;
use crate::viewer::style::panel::option_slider;
use crate::viewer::widgets::{self, choice, note, section, slider};
use crate::viewer::word::WordAction;
use egui::Ui;
use std::ops::Range;

/// A newly marked range covers this part of what is in view, and a new cut keeps this fraction.
const FIRST_RANGE: Range<f64> = 0.3..0.55;
const FIRST_CUT: f64 = 0.6;

#[derive(Default)]
pub struct ExplorePanel {
    destination: String,
    complaint: Option<String>,
    /// The ends of the marked range, as typed.
    ends: [String; 2],
    pub shows_plots: bool,
}

impl ExplorePanel {
    pub fn show(&mut self, ui: &mut Ui, state: &State, actions: &mut Vec<Action>) {
        if !state.scene.content.has_lines() {
            note(
                ui,
                "Point at the map to read it. A click copies the position.",
            );
            section(ui, "Go to");
            self.go_to(ui, state, actions);
            return cut(ui, state, actions);
        }
        note(ui, "Point at the figure to read an index and its place.");
        section(ui, "Go to");
        self.go_to(ui, state, actions);
        section(ui, "Mark a range of indices");
        let mut range = state.scene.aids.range.clone();
        self.range(ui, state, &mut range);
        actions.extend(
            (range != state.scene.aids.range).then_some(ExploreAction::SetRange(range).into()),
        );
        section(ui, "Show");
        for (is_on, label, action) in [
            (
                state.figures.request().ghost,
                "The order before, as a ghost",
                FigureAction::ToggleGhost.into(),
            ),
            (
                state.word.is_open(),
                "The word, symbol by symbol (W)",
                WordAction::Toggle.into(),
            ),
            (
                state.loupe.is_enabled(),
                "A loupe, when steps are tiny (L)",
                LoupeAction::Toggle.into(),
            ),
            (
                state.scene.aids.grid,
                "The grid",
                ExploreAction::ToggleGrid.into(),
            ),
        ] {
            if ui.checkbox(&mut { is_on }, label).changed() {
                actions.push(action);
            }
        }
        ui.checkbox(
            &mut self.shows_plots,
            "Coordinates against distance travelled",
        );
        section(ui, "Box query");
        actions.extend(query::panel::controls(ui, state).map(Action::from));
        section(ui, "Open it up");
        actions.extend(option_slider(ui, state, &APART, state.scene.aids.apart));
        cut(ui, state, actions);
    }

    fn go_to(&mut self, ui: &mut Ui, state: &State, actions: &mut Vec<Action>) {
        let figure = &state.scene.figure;
        let hint = if let Some(chart) = state.scene.content.chart() {
            match chart.dataset.kind {
                Kind::Bytes => "An offset, like 4096 or 0x1000",
                Kind::Ipv4 => "An address, or 192.0.2.0/24",
                Kind::Ipv6 => "An address, or 2001:db8::/32",
                Kind::Bed => "A chromosome, or chr1:12,345",
                Kind::Table => "A position, or 100-200",
            }
        } else if figure.visits_cells() {
            match figure.dimensionality() {
                Dimensionality::Two => "An index, or a cell x, y",
                Dimensionality::Three => "An index, or a cell x, y, z",
            }
        } else {
            "An index"
        };
        ui.horizontal(|ui| {
            let field = widgets::field(
                ui,
                &mut self.destination,
                hint,
                ui.available_width() - 42.0,
                state.chrome.wants_focus,
            );
            if ui.button("Fly").clicked() || widgets::was_entered(&field) {
                let found = state.find(&self.destination);
                self.complaint = found.as_ref().err().map(ToString::to_string);
                actions.extend(found.map(|place| ExploreAction::GoTo(place).into()));
                self.destination.retain(|_| self.complaint.is_some());
            }
        });
        if let Some(complaint) = &self.complaint {
            ui.colored_label(ui.visuals().error_fg_color, complaint);
        }
    }

    fn range(&mut self, ui: &mut Ui, state: &State, range: &mut Option<Range<u128>>) {
        let count = state.scene.figure.segment_count();
        let in_view = state.scene.in_view(&state.scene.figure, state.aspect());
        let index = |fraction: f64| in_view.position(fraction).advanced(0.5).segment.min(count);
        let mut is_marked = range.is_some();
        if ui
            .add_enabled(
                count > 0,
                egui::Checkbox::new(&mut is_marked, "Only a stretch in full colour"),
            )
            .changed()
        {
            *range = is_marked.then(|| index(FIRST_RANGE.start)..index(FIRST_RANGE.end));
        }
        let Some(range) = range else { return };
        let fraction = |segment| {
            in_view.fraction(crate::view::spread::Position {
                segment,
                along: 0.0,
            })
        };
        let mut start = fraction(range.start);
        let mut length = fraction(range.end) - start;
        let bare = |ui: &mut Ui, label, value: &mut f64| {
            widgets::row(ui, label, |ui| {
                ui.spacing_mut().slider_width = ui.available_width();
                ui.add(
                    egui::Slider::new(value, 0.0..=1.0)
                        .show_value(false)
                        .smart_aim(false),
                )
                .changed()
            })
        };
        if bare(ui, "Start", &mut start) | bare(ui, "Length", &mut length) {
            let start = start.min(1.0 - length);
            *range = index(start)..index(start + length);
        }
        for ((text, end), label) in self
            .ends
            .iter_mut()
            .zip([&mut range.start, &mut range.end])
            .zip(["From", "To"])
        {
            let field = widgets::row(ui, label, |ui| {
                widgets::field(ui, text, "", f32::INFINITY, false)
            });
            if field.lost_focus() {
                *end = text.replace([',', ' '], "").parse().unwrap_or(*end);
            }
            if !field.has_focus() {
                *text = end.to_string();
            }
        }
        range.start = range.start.min(count.saturating_sub(1));
        range.end = range.end.min(count).max(range.start + 1);
        note(
            ui,
            format!(
                "{} points in a row. Slide it along, and see how close together they stay.",
                grouped(range.end - range.start + 1)
            ),
        );
    }
}

fn cut(ui: &mut Ui, state: &State, actions: &mut Vec<Action>) {
    if state.is_3d() {
        let mut cut = state.scene.aids.cut;
        let mut axis = cut.map(|cut| cut.axis);
        if choice(
            ui,
            "Cut across",
            &mut axis,
            &[
                (None, "off"),
                (Some(0), "x"),
                (Some(1), "y"),
                (Some(2), "z"),
            ],
        ) {
            cut = axis.map(|axis| Cut {
                axis,
                fraction: cut.map_or(FIRST_CUT, |cut| cut.fraction),
            });
        }
        if let Some(cut) = &mut cut {
            slider(ui, "Keep", &mut cut.fraction, 0.0..=1.0);
        }
        actions.extend((cut != state.scene.aids.cut).then_some(ExploreAction::SetCut(cut).into()));
    }
}
