//! The help and the progress of long work, which float over everything.

use super::action::Action;
use super::keys::SHORTCUTS;
use super::state::State;
use super::widgets::{accent, dialog_frame};
use egui::{Align2, Area, Id, ProgressBar, Rect, RichText, Ui};

pub fn show(ui: &Ui, canvas: Rect, state: &State, actions: &mut Vec<Action>) {
    let frame = dialog_frame(ui);
    let centered = |name| {
        Area::new(Id::unique(name))
            .pivot(Align2::CENTER_CENTER)
            .fixed_pos(canvas.center())
    };
    if state.chrome.shows_help {
        centered("help")
            .order(egui::Order::Foreground)
            .show(ui, |ui| frame.show(ui, help));
    }
    let expanding = || {
        Some((
            "Expanding the whole word…".into(),
            state.slow_load_progress()?,
        ))
    };
    if let Some((what, fraction)) = state.reading_progress().or_else(expanding) {
        let contents = |ui: &mut Ui| {
            ui.label(what);
            ui.add(
                ProgressBar::new(fraction)
                    .desired_width(220.0)
                    .desired_height(6.0),
            );
            if ui.button("Cancel (Esc)").clicked() {
                actions.push(Action::Dismiss);
            }
        };
        centered("progress").show(ui, |ui| frame.show(ui, contents));
    }
}

fn help(ui: &mut Ui) {
    ui.spacing_mut().interact_size.y = 16.0;
    egui::Grid::new("keys").spacing([20.0, 3.0]).show(ui, |ui| {
        for shortcut in SHORTCUTS {
            ui.label(RichText::new(shortcut.label).color(accent(ui)));
            ui.label(shortcut.help);
            ui.end_row();
        }
    });
}
