//! The Adjust tab: the figure's numbers, its look, and the camera.

use super::Rendered;
use super::theme::{self, choice, row, section, slider};
use crate::grammar::Grammar;
use crate::grammar::color::{Rgb, Scheme};
use crate::plan::brush::Brush;
use crate::view::palette::{self, DARK, LIGHT};
use crate::view::style::Style;
use crate::viewer::action::Action;
use crate::viewer::state::State;
use egui::{Slider, SliderClamping, Ui, vec2};
use std::ops::RangeInclusive;

/// A file may define thousands; the editor reaches the rest.
const MAX_SLIDERS: usize = 40;

pub fn show(ui: &mut Ui, state: &State, actions: &mut Vec<Action>, rendered: &Rendered) {
    let mut style = state.scene.style;
    if let Some(map) = state.scene.map() {
        actions.extend(super::data::controls(ui, state, &map));
        section(ui, "Look");
        if map.chart.show().has_a_scale() {
            scheme(ui, &mut style, "viridis");
        }
        background(ui, &mut style);
    } else {
        let grammar = &state.prepared.grammar;
        ui.add(egui::Label::new(egui::RichText::new(grammar.name()).heading().strong()).truncate());
        if !grammar.about.is_empty() {
            theme::note(ui, &grammar.about);
        }
        section(ui, "Figure");
        figure(ui, state, actions);
        section(ui, "Look");
        look(ui, state, &mut style);
    }
    actions.extend((style != state.scene.style).then_some(Action::SetStyle(style)));
    section(ui, "View");
    view(ui, state, actions, rendered);
}

fn figure(ui: &mut Ui, state: &State, actions: &mut Vec<Action>) {
    let prepared = &state.prepared;
    let (grammar, shown) = (&prepared.grammar, state.scene.figure.order());
    let mut order = state.loader.wish().order.unwrap_or(shown);
    let end = prepared
        .highest
        .map_or(grammar.order.unwrap_or(8) * 2, |highest| highest.min(100))
        .max(shown);
    if row(ui, "Order", |ui| {
        ui.add(Slider::new(&mut order, 0..=end).clamping(SliderClamping::Never))
    })
    .changed()
    {
        actions.push(Action::SetOrder(order));
    }
    let has_own_angle = grammar.constants.iter().any(|constant| constant == "angle");
    let turns = grammar.turns_by_its_angle() && !has_own_angle;
    let constants = grammar
        .constants
        .iter()
        .zip(&grammar.values)
        .map(|(constant, &value)| (constant.as_str(), value));
    for (name, current) in constants
        .take(MAX_SLIDERS)
        .chain(turns.then_some(("angle", grammar.degrees)))
    {
        let overridden = state
            .recipe()
            .overrides
            .iter()
            .rfind(|given| given.0 == name)
            .map(|given| given.1);
        let mut value = overridden.unwrap_or(current);
        // The range must not follow the value while it is dragged.
        let id = ui.scope_id().with((name, state.loader.wish().choice));
        let written = ui.data_mut(|data| {
            let kept = data.get_temp_mut_or(id, current);
            *kept = if overridden.is_none() && !state.loader.is_busy() {
                current
            } else {
                *kept
            };
            *kept
        });
        let range = if name == "angle" {
            written.min(0.0)..=written.max(180.0)
        } else {
            range_around(written)
        };
        let add = |ui: &mut Ui| {
            ui.add(
                Slider::new(&mut value, range)
                    .clamping(SliderClamping::Never)
                    .smart_aim(true)
                    .custom_formatter(short),
            )
        };
        if row(ui, if name == "angle" { "Angle" } else { name }, add).changed() && value.is_finite()
        {
            actions.push(Action::Override(name.into(), value));
        }
    }
    if grammar.is_stochastic() {
        seed(ui, state, actions, grammar);
    }
    if !state.recipe().overrides.is_empty()
        && row(ui, "", |ui| ui.button("Back to the written values")).clicked()
    {
        actions.push(Action::ClearOverrides);
    }
}

fn short(value: f64, _: RangeInclusive<usize>) -> String {
    crate::error::brief(value)
}

fn range_around(value: f64) -> RangeInclusive<f64> {
    match value {
        0.0 => -1.0..=1.0,
        0.25..1.0 => 0.0..=1.0,
        _ => (2.0 * value).min(0.0)..=(2.0 * value).max(0.0),
    }
}

fn seed(ui: &mut Ui, state: &State, actions: &mut Vec<Action>, grammar: &Grammar) {
    let current = state.recipe().seed.unwrap_or(grammar.seed);
    let mut seed = current;
    if row(ui, "Seed", |ui| {
        ui.add(egui::DragValue::new(&mut seed).speed(0.1)).changed()
            | ui.button("Another")
                .clicked()
                .then(|| seed = current.wrapping_add(1))
                .is_some()
    }) {
        actions.push(Action::SetSeed(seed));
    }
}

fn look(ui: &mut Ui, state: &State, style: &mut Style) {
    let own_width = Brush::new(
        &state.scene,
        &state.scene.figure,
        state.size.map(|side| side.max(1).into()),
        1.0,
    )
    .widest(&state.scene.figure);
    let (own_taper, branches) = (
        state.prepared.grammar.look.taper.unwrap_or(1.0),
        state.scene.figure.tree.top().summary.deepest_level > 0,
    );
    scheme(ui, style, "the figure's own");
    row(ui, "", |ui| {
        ui.checkbox(&mut style.spread, "Spread over the part in view")
    });
    background(ui, style);
    let mut width = style.line_width.unwrap_or(own_width);
    let add = |ui: &mut Ui| {
        ui.add(
            Slider::new(&mut width, 0.2..=80.0)
                .logarithmic(true)
                .clamping(SliderClamping::Edits)
                .custom_formatter(short),
        )
    };
    if row(ui, "Line width", add).changed() {
        style.line_width = Some(width);
    }
    let mut is_automatic = style.line_width.is_none();
    if row(ui, "", |ui| {
        ui.checkbox(&mut is_automatic, "To suit the order")
    })
    .changed()
    {
        style.line_width = (!is_automatic).then_some(width.clamp(0.2, 80.0));
    }
    let mut taper = style.taper.unwrap_or(own_taper);
    if branches && slider(ui, "Taper", &mut taper, 0.3..=1.0).changed() {
        style.taper = Some(taper);
    }
    slider(ui, "Rounding", &mut style.rounding, 0.0..=1.0);
}

/// `own` names the one that holds if none is picked.
fn scheme(ui: &mut Ui, style: &mut Style, own: &str) {
    row(ui, "Colours", |ui| {
        let name = style.scheme.map_or(own.into(), |scheme| scheme.to_string());
        let width = ui.available_width()
            - if matches!(style.scheme, Some(Scheme::Solid(_))) {
                62.0
            } else {
                0.0
            };
        egui::ComboBox::from_id_salt("scheme")
            .selected_text(name)
            .width(width)
            .height(420.0)
            .show_ui(ui, |ui| {
                ui.selectable_value(&mut style.scheme, None, own);
                for (name, scheme) in Scheme::NAMED
                    .into_iter()
                    .chain([("one colour…", Scheme::Solid(Rgb::hex(0xff8a3d)))])
                {
                    let option = ui.selectable_value(&mut style.scheme, Some(scheme), name);
                    swatch(ui, option.rect, scheme, palette::is_light(style.background));
                }
            });
        if let Some(Scheme::Solid(color)) = &mut style.scheme {
            ui.color_edit_button_srgb(&mut color.0);
        }
    });
}

fn background(ui: &mut Ui, style: &mut Style) {
    choice(
        ui,
        "Background",
        &mut style.background,
        &[(DARK, "Dark"), (LIGHT, "Light")],
    );
}

fn swatch(ui: &Ui, option: egui::Rect, scheme: Scheme, on_light: bool) {
    const STEPS: u8 = 20;
    for step in 0..STEPS {
        let color = palette::encoded(palette::sample(
            scheme,
            f32::from(step) / f32::from(STEPS - 1),
            on_light,
        ));
        let center = option.right_center() + vec2(4.0 * f32::from(step) - 84.0, 0.0);
        ui.painter().rect_filled(
            egui::Rect::from_center_size(center, vec2(4.0, 9.0)),
            0,
            theme::color(color),
        );
    }
}

fn view(ui: &mut Ui, state: &State, actions: &mut Vec<Action>, rendered: &Rendered) {
    if state.is_spatial() {
        if choice(
            ui,
            "Projection",
            &mut { state.rig.goal.perspective },
            &[(true, "Perspective"), (false, "Orthographic")],
        ) {
            actions.push(Action::TogglePerspective);
        }
        row(ui, "Look along", |ui| {
            for (axis, orbit) in [
                ("x", [90.0, 0.0]),
                ("y", [0.0, 90.0]),
                ("z", [0.0, 0.0]),
                ("diagonal", [45.0, 35.264]),
            ] {
                if ui.button(axis).clicked() {
                    actions.push(Action::LookFrom(orbit));
                }
            }
        });
        if row(ui, "", |ui| {
            ui.checkbox(&mut { state.rig.turntable }, "Turntable")
        })
        .changed()
        {
            actions.push(Action::ToggleTurntable);
        }
    }
    if crate::plan::is_decodable(&state.scene.figure)
        && rendered.can_decode
        && state.scene.content.chart().is_none()
        && choice(
            ui,
            "Path",
            &mut { state.scene.decode },
            &[(true, "GPU decode"), (false, "CPU expand")],
        )
    {
        actions.push(Action::TogglePath);
    }
    if row(ui, "Zoom", |ui| {
        ui.add_enabled(
            !state.rig.is_fitted,
            egui::Button::new("Fit the whole figure"),
        )
    })
    .clicked()
    {
        actions.push(Action::Fit);
    }
}
