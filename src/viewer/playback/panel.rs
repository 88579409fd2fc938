//! The bar under the figure: the order, and drawing along the curve.

use super::PlaybackAction;
use crate::viewer::action::Action;
use crate::viewer::figure::FigureAction;
use crate::viewer::state::State;
use crate::viewer::widgets;
use crate::viewer::word::WordAction;
use egui::{Align, Button, Layout, Ui, Vec2, vec2};

const BUTTON: Vec2 = vec2(26.0, 22.0);
const TOUCH_BUTTON: Vec2 = vec2(38.0, 32.0);

pub fn show(ui: &mut Ui, state: &State, actions: &mut Vec<Action>) {
    if state.chrome.is_narrow {
        widgets::enlarge_for_touch(ui);
    }
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        let size = if state.chrome.is_narrow {
            TOUCH_BUTTON
        } else {
            BUTTON
        };
        let square = |text| Button::new(text).min_size(size);
        let order = state.scene.figure.order();
        if ui
            .add_enabled(order > 0, square("−"))
            .accessible_name("Previous order")
            .on_hover_text("Previous order (Down)")
            .clicked()
        {
            actions.push(FigureAction::StepOrder(-1).into());
        }
        ui.add_sized(
            [54.0, 22.0],
            egui::Label::new(format!("Order {order}")).extend(),
        );
        if ui
            .add_enabled(
                state.highest_order().is_none_or(|highest| order < highest),
                square("+"),
            )
            .accessible_name("Next order")
            .on_hover_text("Next order (Up)")
            .clicked()
        {
            actions.push(FigureAction::StepOrder(1).into());
        }
        ui.add_space(8.0);
        let play = ui
            .add(square(""))
            .accessible_name("Play or pause")
            .on_hover_text("Draw along the curve (Space)");
        play_symbol(ui, play.rect.center(), state.playback.is_playing);
        if play.clicked() {
            actions.push(PlaybackAction::TogglePlay.into());
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if state.chrome.is_narrow {
                ui.menu_button("More", |ui| {
                    widgets::enlarge_for_touch(ui);
                    word_button(ui, state, actions);
                    options(ui, state, actions);
                });
            } else {
                if ui.available_width() > 480.0 {
                    options(ui, state, actions);
                } else {
                    ui.menu_button("Options", |ui| options(ui, state, actions));
                }
                word_button(ui, state, actions);
            }
            ui.add_space(6.0);
            scrubber(ui, state, actions);
        });
    });
}

fn word_button(ui: &mut Ui, state: &State, actions: &mut Vec<Action>) {
    let button = ui.selectable_label(state.word.is_open(), "Word");
    if button
        .on_hover_text("The word behind the curve (W)")
        .clicked()
    {
        actions.push(WordAction::Toggle.into());
    }
}

fn play_symbol(ui: &Ui, center: egui::Pos2, is_playing: bool) {
    let color = ui.visuals().strong_text_color();
    if is_playing {
        for x in [-2.5, 2.5] {
            ui.painter()
                .vline(center.x + x, center.y - 5.0..=center.y + 5.0, (3.0, color));
        }
    } else {
        let corners =
            [vec2(-3.5, -5.5), vec2(5.5, 0.0), vec2(-3.5, 5.5)].map(|offset| center + offset);
        ui.painter().add(egui::Shape::convex_polygon(
            corners.into(),
            color,
            egui::Stroke::NONE,
        ));
    }
}

fn options(ui: &mut Ui, state: &State, actions: &mut Vec<Action>) {
    let playback = &state.playback;
    for (is_on, label, hint, action) in [
        (
            playback.tours,
            "Morph",
            "Go up and down through the orders (M)",
            PlaybackAction::ToggleTour.into(),
        ),
        (
            playback.follows,
            "Follow",
            "The camera follows the drawing tip",
            PlaybackAction::ToggleFollow.into(),
        ),
        (
            playback.loops,
            "Loop",
            "Start again at the end",
            PlaybackAction::ToggleLoop.into(),
        ),
    ] {
        if ui
            .toggle_value(&mut { is_on }, label)
            .on_hover_text(hint)
            .changed()
        {
            actions.push(action);
        }
    }
    let mut speed = playback.speed;
    let field = egui::DragValue::new(&mut speed)
        .range(0.05..=20.0)
        .speed(0.02)
        .max_decimals(2)
        .suffix("×");
    if ui
        .add(field)
        .accessible_name("Speed")
        .on_hover_text("Speed: drag or type")
        .changed()
    {
        actions.push(PlaybackAction::SetSpeed(speed).into());
    }
}

/// The scrubber runs over the part in view. If the camera follows the tip, it runs over the whole curve.
fn scrubber(ui: &mut Ui, state: &State, actions: &mut Vec<Action>) {
    let scene = &state.scene;
    let along = if state.playback.follows {
        crate::view::spread::Spread::whole(scene.figure.segment_count())
    } else {
        scene.in_view(&scene.figure, state.aspect())
    };
    let mut fraction = scene.tip.map_or(1.0, |tip| along.fraction(tip));
    ui.spacing_mut().slider_width = (ui.available_width() - 8.0).max(20.0);
    if ui
        .add(
            egui::Slider::new(&mut fraction, 0.0..=1.0)
                .show_value(false)
                .smart_aim(false)
                .clamping(egui::SliderClamping::Edits),
        )
        .accessible_name("Drawn part")
        .changed()
    {
        let tip = (fraction < 1.0).then(|| along.position(fraction));
        actions.push(PlaybackAction::SetTip(tip).into());
    }
}
