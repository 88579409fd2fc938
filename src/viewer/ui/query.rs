//! The box query: its controls in the panel, and its outline over the figure.

use super::insets::place_in;
use super::theme::{note, row};
use crate::error::{brief, counted, grouped};
use crate::figure::Cells;
use crate::figure::aabb::Aabb;
use crate::viewer::action::Action;
use crate::viewer::query::{Answer, MAX_RUNS};
use crate::viewer::state::State;
use egui::{DragValue, Rect, Slider, Ui};

pub fn controls(ui: &mut Ui, state: &State) -> Option<Action> {
    let cells = Cells::of(&state.scene.figure).ok();
    let checkbox = &mut state.query.answer.is_some();
    let toggle = ui.add_enabled(
        cells.is_some(),
        egui::Checkbox::new(checkbox, "The runs that hold a box (X)"),
    );
    let mut action = toggle.changed().then_some(Action::ToggleQuery);
    let Some((answer, cells)) = state.query.answer.as_ref().zip(cells) else {
        return action;
    };
    let mut corners = answer.corners;
    for (axis, name) in ["x", "y", "z"]
        .into_iter()
        .enumerate()
        .take(state.scene.figure.dimensions())
    {
        let range = cells.low[axis]..=cells.high[axis];
        for (end, label) in ["from", "to"]
            .into_iter()
            .enumerate()
            .filter(|_| state.is_spatial())
        {
            let slider = Slider::new(&mut corners[end][axis], range.clone()).smart_aim(false);
            if row(ui, &format!("{name} {label}"), |ui| ui.add(slider)).changed() {
                // One end pushes the other along.
                let moved = corners[end][axis];
                corners[0][axis] = corners[0][axis].min(moved);
                corners[1][axis] = corners[1][axis].max(moved);
            }
        }
        if !state.is_spatial() {
            row(ui, name, |ui| {
                corners.iter_mut().for_each(|corner| {
                    _ = ui.add(DragValue::new(&mut corner[axis]).range(range.clone()))
                })
            });
        }
    }
    action = action.or((corners != answer.corners).then_some(Action::SetBox(corners)));
    let mut most = state.query.most;
    row(ui, "Read in", |ui| {
        if ui.checkbox(&mut most.is_some(), "at most").changed() {
            most = most.is_none().then_some(8);
        }
        most.iter_mut().for_each(|most| {
            _ = ui.add(DragValue::new(most).range(1..=MAX_RUNS / 8).suffix(" runs"))
        });
    });
    note(
        ui,
        format!(
            "In a single run, {} would be read in vain.",
            counted(answer.read_in_vain_at_once(), "cell")
        ),
    );
    let swap = ui
        .button("Z-order and back (Z)")
        .clicked()
        .then_some(Action::SwapZOrder);
    action
        .or(swap)
        .or((most != state.query.most).then_some(Action::LimitRuns(most)))
}

/// In a line.
pub fn summary(answer: &Answer) -> String {
    let (cells, runs) = (
        counted(answer.cells, "cell"),
        counted(answer.runs.len(), "run"),
    );
    let needed = match answer.exact_runs {
        Some(exact) if exact == answer.runs.len() => {
            return format!("{cells} in {runs}, none read in vain");
        }
        Some(exact) => grouped(exact),
        None => format!("over {}", grouped(MAX_RUNS)),
    };
    let fraction = brief(100.0 * answer.read_in_vain() as f64 / answer.cells as f64);
    format!(
        "{cells} in {runs} of {needed}, {} read in vain ({fraction}%)",
        grouped(answer.read_in_vain())
    )
}

pub fn outline(ui: &Ui, canvas: Rect, state: &State) {
    /// Each edge is drawn in pieces, of which those behind the eye are left out.
    const PIECES: u32 = 16;
    let Some(answer) = &state.query.answer else {
        return;
    };
    let (camera, painter) = (state.scene.camera, ui.painter_at(canvas));
    let bounds = Aabb::of(answer.corners.map(|cell| cell.as_dvec3())).grown(0.5);
    let near = camera
        .region(state.aspect(), state.scene.figure.dimensionality())
        .grown(4.0 * camera.span);
    let is_drawn = |ends: &[glam::DVec3; 2]| state.is_spatial() || ends[1].z == bounds.min.z;
    for [from, to] in bounds.edges().filter(is_drawn) {
        let Some((enter, leave)) = near.clip(from, to) else {
            continue;
        };
        let stops = (0..=PIECES).map(|piece| {
            from.lerp(
                to,
                enter + (leave - enter) * f64::from(piece) / f64::from(PIECES),
            )
        });
        let points = stops
            .filter_map(|point| camera.project(point))
            .map(|at| place_in(canvas, at));
        painter.add(egui::Shape::line(
            points.collect(),
            (1.5, ui.visuals().strong_text_color()),
        ));
    }
}
