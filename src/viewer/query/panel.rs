//! The box query: its controls in the panel, and its outline over the figure.

use super::QueryAction;
use super::answer::{MAX_COVER_RUNS, MAX_RUNS};
use crate::error::{brief, counted, grouped};
use crate::figure::Cells;
use crate::figure::aabb::Aabb;
use crate::viewer::state::State;
use crate::viewer::widgets::{note, place_in, row};
use egui::{DragValue, Rect, Slider, Ui};

pub fn controls(ui: &mut Ui, state: &State) -> Option<QueryAction> {
    let cells = Cells::of(&state.scene.figure).ok();
    let checkbox = &mut state.query.answer.is_some();
    let toggle = ui.add_enabled(
        cells.is_some(),
        egui::Checkbox::new(checkbox, "The runs that hold a box (X)"),
    );
    let mut action = toggle.changed().then_some(QueryAction::Toggle);
    let Some((answer, cells)) = state.query.answer.as_ref().zip(cells) else {
        return action;
    };
    let mut corners = answer.corners;
    for (axis, name) in state
        .scene
        .figure
        .dimensionality()
        .axis_names()
        .iter()
        .enumerate()
    {
        let range = cells.low[axis]..=cells.high[axis];
        for (end, label) in ["from", "to"]
            .into_iter()
            .enumerate()
            .filter(|_| state.is_3d())
        {
            let slider = Slider::new(&mut corners[end][axis], range.clone()).smart_aim(false);
            if row(ui, &format!("{name} {label}"), |ui| ui.add(slider)).changed() {
                // One end pushes the other along.
                let moved = corners[end][axis];
                corners[0][axis] = corners[0][axis].min(moved);
                corners[1][axis] = corners[1][axis].max(moved);
            }
        }
        if !state.is_3d() {
            row(ui, name, |ui| {
                for corner in &mut corners {
                    ui.add(DragValue::new(&mut corner[axis]).range(range.clone()));
                }
            });
        }
    }
    action = action.or((corners != answer.corners).then_some(QueryAction::SetBox(corners)));
    let mut max_runs = state.query.max_runs;
    row(ui, "Read in", |ui| {
        if ui.checkbox(&mut max_runs.is_some(), "at most").changed() {
            max_runs = max_runs.is_none().then_some(8);
        }
        if let Some(max_runs) = &mut max_runs {
            ui.add(
                DragValue::new(max_runs)
                    .range(1..=MAX_COVER_RUNS)
                    .suffix(" runs"),
            );
        }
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
        .then_some(QueryAction::SwapZOrder);
    action
        .or(swap)
        .or((max_runs != state.query.max_runs).then_some(QueryAction::LimitRuns(max_runs)))
}

/// One line for the overlay, while there is a query.
pub fn summary(state: &State) -> Option<String> {
    let answer = state.query.answer.as_ref()?;
    let cells = counted(answer.cells, "cell");
    let runs = counted(answer.runs.len(), "run");
    let needed = match answer.exact_runs {
        Some(exact) if exact == answer.runs.len() => {
            return Some(format!("{cells} in {runs}, none read in vain"));
        }
        Some(exact) => grouped(exact),
        None => format!("over {}", grouped(MAX_RUNS)),
    };
    let in_vain = answer.read_in_vain();
    let percent = brief(100.0 * in_vain as f64 / answer.cells as f64);
    Some(format!(
        "{cells} in {runs} of {needed}, {} read in vain ({percent}%)",
        grouped(in_vain)
    ))
}

pub fn outline(ui: &Ui, canvas: Rect, state: &State) {
    /// Each edge is drawn in pieces, of which those behind the eye are left out.
    const PIECES: u32 = 16;
    let Some(answer) = &state.query.answer else {
        return;
    };
    let camera = state.scene.camera;
    let painter = ui.painter_at(canvas);
    let bounds = Aabb::of(answer.corners.map(|cell| cell.as_dvec3())).grown(0.5);
    let near = camera
        .region(state.aspect(), state.scene.figure.dimensionality())
        .grown(4.0 * camera.span);
    let is_drawn = |ends: &[glam::DVec3; 2]| state.is_3d() || ends[1].z == bounds.min.z;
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
