//! The Explore tab: ways to understand a curve.

use super::theme::{self, choice, note, section, slider};
use crate::data::Kind;
use crate::error::grouped;
use crate::view::scene::Cut;
use crate::viewer::action::Action;
use crate::viewer::state::State;
use egui::Ui;
use std::ops::Range;

#[derive(Default)]
pub struct Explore {
    destination: String,
    complaint: Option<String>,
    /// The ends of the marked range, as typed.
    ends: [String; 2],
    pub shows_plots: bool,
}

impl Explore {
    pub fn show(&mut self, ui: &mut Ui, state: &State, actions: &mut Vec<Action>, focus: bool) {
        if state.scene.content.chart().is_some() {
            note(
                ui,
                "Point at the map to read it. A click copies the position.",
            );
            section(ui, "Go to");
            self.go_to(ui, state, actions, focus);
            return cut(ui, state, actions);
        }
        note(ui, "Point at the figure to read an index and its place.");
        section(ui, "Go to");
        self.go_to(ui, state, actions, focus);
        section(ui, "Mark a range of indices");
        let mut range = state.scene.aids.range.clone();
        self.range(ui, state, &mut range);
        actions.extend((range != state.scene.aids.range).then_some(Action::SetRange(range)));
        section(ui, "Show");
        for (is_on, label, action) in [
            (
                state.loader.wish().ghost,
                "The order before, as a ghost",
                Action::ToggleGhost,
            ),
            (
                state.reader.is_open,
                "The word, symbol by symbol (W)",
                Action::ToggleWord,
            ),
            (
                !state.loupe.is_hidden,
                "A loupe, when steps are tiny (L)",
                Action::ToggleLoupe,
            ),
            (state.scene.aids.grid, "The grid", Action::ToggleGrid),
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
        actions.extend(super::query::controls(ui, state));
        section(ui, "Open it up");
        open_up(ui, state, actions);
    }

    fn go_to(&mut self, ui: &mut Ui, state: &State, actions: &mut Vec<Action>, focus: bool) {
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
            ["An index, or a cell x, y", "An index, or a cell x, y, z"][figure.dimensions() - 2]
        } else {
            "An index"
        };
        ui.horizontal(|ui| {
            let field = theme::field(
                ui,
                &mut self.destination,
                hint,
                ui.available_width() - 42.0,
                focus,
            );
            if ui.button("Fly").clicked() || theme::was_entered(&field) {
                let found = state.find(&self.destination);
                self.complaint = found.as_ref().err().map(ToString::to_string);
                actions.extend(found.map(Action::GoTo));
                self.destination.retain(|_| self.complaint.is_some());
            }
        });
        if let Some(complaint) = &self.complaint {
            ui.colored_label(ui.visuals().error_fg_color, complaint);
        }
    }

    fn range(&mut self, ui: &mut Ui, state: &State, range: &mut Option<Range<u128>>) {
        let (count, in_view) = (
            state.scene.figure.segment_count(),
            state.scene.in_view(&state.scene.figure, state.aspect()),
        );
        let index = |fraction: f64| in_view.position(fraction).advanced(0.5).segment.min(count);
        let mut is_marked = range.is_some();
        if ui
            .add_enabled(
                count > 0,
                egui::Checkbox::new(&mut is_marked, "Only a stretch in full colour"),
            )
            .changed()
        {
            *range = is_marked.then(|| index(0.3)..index(0.55));
        }
        let Some(range) = range else { return };
        let fraction = |segment| {
            in_view.fraction(crate::view::spread::Position {
                segment,
                along: 0.0,
            })
        };
        let (mut start, mut length) = (
            fraction(range.start),
            fraction(range.end) - fraction(range.start),
        );
        let bare = |ui: &mut Ui, label, value: &mut f64| {
            theme::row(ui, label, |ui| {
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
            let field = theme::row(ui, label, |ui| {
                theme::field(ui, text, "", f32::INFINITY, false)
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

fn open_up(ui: &mut Ui, state: &State, actions: &mut Vec<Action>) {
    let (can_part, mut apart) = (state.scene.figure.traits.is_shared, state.scene.aids.apart);
    if ui
        .add_enabled_ui(can_part, |ui| {
            slider(ui, "Pull apart", &mut apart, 0.0..=1.5)
        })
        .inner
        .changed()
    {
        actions.push(Action::PullApart(apart));
    }
    cut(ui, state, actions);
}

fn cut(ui: &mut Ui, state: &State, actions: &mut Vec<Action>) {
    if state.is_spatial() {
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
                fraction: cut.map_or(0.6, |cut| cut.fraction),
            });
        }
        if let Some(cut) = &mut cut {
            slider(ui, "Keep", &mut cut.fraction, 0.0..=1.0);
        }
        actions.extend((cut != state.scene.aids.cut).then_some(Action::SetCut(cut)));
    }
}
