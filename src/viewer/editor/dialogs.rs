//! The questions about unsaved text and about drafts from an earlier run.

use super::{Draft, EditorAction};
use crate::file_system::file_label;
use crate::grammar::document::Origin;
use crate::viewer::action::Action;
use crate::viewer::host_info::HostInfo;
use crate::viewer::state::State;
use crate::viewer::widgets::{dialog_frame, main_button};
use egui::{Align2, Area, Id, Key, Rect, RichText, Ui};

const WIDTH: f32 = 330.0;
/// The offer of a draft lies this far down the canvas, below the heading.
const OFFER_TOP: f32 = 44.0;

pub fn show(ui: &Ui, canvas: Rect, state: &State, actions: &mut Vec<Action>, host: &HostInfo) {
    let frame = dialog_frame(ui);
    if state.editor.is_asking() {
        egui::Modal::new(Id::unique("unsaved"))
            .frame(frame)
            .show(ui, |ui| ask_to_save(ui, state, actions, host));
    } else if let Some(draft) = state.editor.offered_draft()
        && !state.chrome.is_bare()
    {
        Area::new(Id::unique("draft"))
            .pivot(Align2::CENTER_TOP)
            .fixed_pos(canvas.center_top() + egui::vec2(0.0, OFFER_TOP))
            .show(ui, |ui| frame.show(ui, |ui| offer(ui, draft, actions)));
    }
}

fn set_width(ui: &mut Ui) {
    let margins = dialog_frame(ui).total_margin().sum().x;
    ui.set_width(WIDTH.min(ui.content_rect().width() - margins));
}

fn offer(ui: &mut Ui, draft: &Draft, actions: &mut Vec<Action>) {
    let what = match &draft.origin {
        Origin::File(path) => format!("Your text for {}", file_label(path)),
        Origin::Preset(name) => format!("Your text for {name}"),
        Origin::Typed => "A grammar of yours".into(),
    };
    set_width(ui);
    ui.label(RichText::new("Unsaved text was kept").strong());
    ui.label(format!("{what} may be stored nowhere else."));
    ui.add_space(4.0);
    ui.horizontal_wrapped(|ui| {
        if ui.add(main_button(ui, "Restore (Enter)")).clicked() {
            actions.push(EditorAction::RestoreDraft.into());
        }
        if ui.button("Discard").clicked() {
            actions.push(EditorAction::DiscardDraft.into());
        }
        if ui.button("Later (Esc)").clicked() {
            actions.push(Action::Dismiss);
        }
    });
}

fn ask_to_save(ui: &mut Ui, state: &State, actions: &mut Vec<Action>, host: &HostInfo) {
    set_width(ui);
    let question = if state.editor.has_conflict {
        "Replace the newer file?"
    } else {
        "Save your changes?"
    };
    ui.label(RichText::new(question).heading().strong());
    let overwrites = if state.editor.has_conflict {
        " That replaces what another program wrote there."
    } else {
        ""
    };
    ui.label(format!(
        "The text would be saved as {}.{overwrites}",
        state.save_target().path(host.is_file).display()
    ));
    ui.add_space(8.0);
    ui.horizontal_wrapped(|ui| {
        let pressed = |ui: &Ui, key| ui.input(|input| input.key_pressed(key));
        if ui.add(main_button(ui, "Save (Enter)")).clicked() || pressed(ui, Key::Enter) {
            actions.push(EditorAction::SaveAnyway.into());
        }
        if ui.button("Discard (D)").clicked() || pressed(ui, Key::D) {
            actions.push(EditorAction::DiscardAndGoOn.into());
        }
        if ui.button("Cancel (Esc)").clicked() {
            actions.push(Action::Dismiss);
        }
    });
}
