//! The panel's part for data, and the legend under the map.

use super::theme::{self, choice, note, row, section};
use crate::data::Kind;
use crate::data::scale::{Look, Spacing};
use crate::plan::map::label_colors::LabelColors;
use crate::plan::map::legend;
use crate::view::map::Map;
use crate::viewer::action::Action;
use crate::viewer::data::CURVES;
use crate::viewer::state::State;
use egui::{ComboBox, DragValue, RichText, Slider, Ui};
use std::fmt::Display;

pub use legend::HEIGHT as LEGEND_HEIGHT;

/// Gives another option, if one is picked.
fn menu<T: Copy + Display>(
    ui: &mut Ui,
    label: &str,
    current: impl Display,
    options: &[T],
) -> Option<T> {
    let current = current.to_string();
    let list = |ui: &mut Ui| {
        let is_picked = |option: &&T| {
            ui.selectable_label(option.to_string() == current, option.to_string())
                .clicked()
        };
        options.iter().filter(is_picked).last().copied()
    };
    let picked = row(ui, label, |ui| {
        ComboBox::from_id_salt(label)
            .selected_text(&current)
            .width(ui.available_width())
            .height(420.0)
            .show_ui(ui, list)
            .inner
    });
    picked
        .flatten()
        .filter(|picked| picked.to_string() != current)
}

pub fn controls(ui: &mut Ui, state: &State, map: &Map) -> Vec<Action> {
    let (dataset, figure) = (&map.chart.dataset, &state.scene.figure);
    ui.add(egui::Label::new(RichText::new(&dataset.name).heading().strong()).truncate());
    if state.awaits_data() {
        return Vec::from_iter(menu(ui, "Read as", "…", &Kind::ALL).map(Action::ReadAs));
    }
    note(ui, dataset.summary());
    section(ui, "Data");
    let mut actions =
        Vec::from_iter(menu(ui, "Read as", dataset.kind, &Kind::ALL).map(Action::ReadAs));
    actions.extend(menu(ui, "Curve", figure.grammar().name(), &CURVES).map(Action::SetCurve));
    let mut order = state.loader.wish().order.unwrap_or(figure.order());
    if row(ui, "Order", |ui| {
        ui.add(Slider::new(&mut order, 0..=map.chart.nesting.full_order))
    })
    .changed()
    {
        actions.push(Action::SetOrder(order));
    }
    let look = look(ui, state, map);
    actions.extend((look != map.chart.look).then_some(Action::SetLook(look)));
    if map.chart.fraction_read < 1.0
        && state.data.scan.is_none()
        && row(ui, "", |ui| ui.button("Read the rest")).clicked()
    {
        actions.push(Action::ReadOn);
    }
    actions
}

fn look(ui: &mut Ui, state: &State, map: &Map) -> Look {
    let (chart, mut look) = (map.chart, map.chart.look);
    if let Some(show) = menu(ui, "Show", chart.show(), &chart.dataset.shows()) {
        return Look {
            show: Some(show),
            ..Look::default()
        };
    }
    if !chart.show().has_a_scale() {
        return look;
    }
    let scale = chart.dataset.scale(
        chart.show(),
        look,
        map.width(map.levels_shown(state.size[1].into())),
    );
    let mut spacing = scale.spacing;
    if choice(
        ui,
        "Scale",
        &mut spacing,
        &[(Spacing::Linear, "linear"), (Spacing::Log, "log")],
    ) {
        look.spacing = Some(spacing);
    }
    let mut limits = scale.limits;
    row(ui, "Limits", |ui| {
        for (end, other) in [(0, scale.limits[1]), (1, scale.limits[0])] {
            let size = if spacing == Spacing::Log {
                limits[end]
            } else {
                limits[end] - other
            };
            let field = DragValue::new(&mut limits[end])
                .speed(size.abs() / 100.0)
                .custom_formatter(|value, _| crate::error::brief(value));
            if ui.add(field).changed() && limits[0] < limits[1] {
                (look.limits, look.spacing) = (Some(limits), Some(spacing));
            }
        }
        if ui.checkbox(&mut look.limits.is_none(), "auto").changed() {
            (look.limits, look.spacing) = (look.limits.is_none().then_some(limits), Some(spacing));
        }
    });
    look.limits
        .take_if(|[low, _]| spacing == Spacing::Log && *low <= 0.0);
    look
}

pub fn legend(ui: &Ui, state: &State, map: &Map) {
    let (area, levels) = (ui.max_rect(), map.levels_shown(state.size[1].into()));
    let inks = LabelColors::on(state.scene.style.background);
    let shapes = ui.fonts_mut(|fonts| legend::shapes(fonts, map, levels, area, 1.0, inks));
    let unfeathered = |shape: egui::Shape| match shape {
        egui::Shape::Rect(shape) => {
            let mut mesh = egui::Mesh::default();
            mesh.add_colored_rect(shape.rect, shape.fill);
            mesh.into()
        }
        shape => shape,
    };
    ui.painter().extend(shapes.into_iter().map(unfeathered));
}

/// Where the map stands for less than all of the file.
pub fn provisional(state: &State) -> Option<String> {
    let fraction = state
        .scene
        .content
        .chart()
        .map(|chart| chart.fraction_read)
        .filter(|&fraction| fraction < 1.0)?;
    let how = if state.data.scan.is_some() {
        "Esc stops"
    } else {
        "reading has stopped"
    };
    Some(format!(
        "Provisional: {}% read, the rest is sampled; {how}",
        (100.0 * fraction) as u32
    ))
}

pub fn mark(
    ui: &Ui,
    canvas: egui::Rect,
    map: &Map,
    block: crate::figure::grid::Block,
) -> Option<egui::Rect> {
    /// In points: a smaller block gets a frame around it.
    const SMALLEST: f32 = 7.0;
    let corners = map
        .bounds(block)
        .corners()
        .into_iter()
        .map(|corner| map.scene.camera.project(corner));
    let corners = corners
        .map(|at| Some(super::insets::place_in(canvas, at?)))
        .collect::<Option<Vec<_>>>()?;
    let area = egui::Rect::from_points(&corners);
    let area = area.union(egui::Rect::from_center_size(
        area.center(),
        egui::Vec2::splat(SMALLEST),
    ));
    canvas.intersects(area).then(|| {
        theme::outline(
            ui,
            &ui.painter_at(canvas),
            area.intersect(canvas.expand(SMALLEST)),
        );
        area.intersect(canvas)
    })
}
