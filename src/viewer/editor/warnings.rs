//! Warnings about the grammar's text, each with a button that applies its remedy.

use super::EditorAction;
use crate::error::{counted, printable};
use crate::grammar::warning::Warning;
use crate::viewer::action::Action;
use crate::viewer::state::State;
use crate::viewer::tabs::Tab;
use crate::viewer::widgets;
use egui::{Area, Frame, Id, Rect, Ui};

const LONGEST_LABEL: usize = 44;

/// The warnings are left out while the text is ahead of the figure, because their places may be wrong.
pub fn current(state: &State) -> &[Warning] {
    let grammar = state.figures.grammar();
    match state.error.is_none() && grammar.source.text == state.editor.text {
        true => &grammar.warnings,
        false => &[],
    }
}

pub fn one(ui: &mut Ui, warning: &Warning) -> Option<Action> {
    let fault = &warning.fault;
    if warning.is_note {
        widgets::note(ui, printable(&fault.message));
        return None;
    }
    let message = format!(
        "Line {}, column {}: {}",
        fault.place.line + 1,
        fault.place.column + 1,
        fault.message
    );
    ui.colored_label(ui.visuals().warn_fg_color, printable(&message));
    let Some(fix) = &warning.fix else {
        widgets::note(ui, printable(&fault.hint));
        return None;
    };
    let label: String = printable(&fix.label())
        .chars()
        .take(LONGEST_LABEL)
        .collect();
    let button = ui
        .add(widgets::main_button(ui, &label))
        .on_hover_text(printable(&fault.hint));
    button
        .clicked()
        .then(|| EditorAction::Fix(fix.clone()).into())
}

/// Shows the first warning over the figure.
pub fn card(ui: &Ui, canvas: Rect, state: &State, actions: &mut Vec<Action>) {
    let warnings = current(state);
    let Some(first) = warnings.first().filter(|_| !state.editor.hides_warnings) else {
        return;
    };
    // The card lies below the heading, and leaves the axes free.
    let corner = canvas.left_top() + egui::vec2(12.0, 38.0);
    let width = (canvas.width() - 130.0).clamp(120.0, 420.0);
    let contents = |ui: &mut Ui| {
        ui.set_max_width(width);
        let mut action = one(ui, first);
        ui.horizontal(|ui| {
            if warnings.len() > 1
                && ui
                    .small_button(counted(warnings.len(), "message"))
                    .clicked()
            {
                action = Some(Action::ShowTab(Tab::Edit));
            }
            widgets::note(ui, "Esc hides this");
        });
        action
    };
    let frame = Frame::window(ui.style())
        .inner_margin(10)
        .shadow(egui::Shadow::NONE);
    let area = Area::new(Id::unique("warning")).fixed_pos(corner);
    if let Some(action) = area.show(ui, |ui| frame.show(ui, contents).inner).inner {
        actions.push(action);
    }
}
