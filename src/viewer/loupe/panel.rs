//! The loupe's card, and the mark on the figure where it looks.

use super::LoupeAction;
use crate::view::scene::View;
use crate::viewer::action::Action;
use crate::viewer::inset::{card, square, times};
use crate::viewer::state::State;
use crate::viewer::widgets::{self, place_in};
use egui::{Align2, Rect, TextureId, Ui};

/// The loupe's side for a canvas whose shorter side is given, both in points.
pub fn side(canvas_side: f32) -> f32 {
    (0.3 * canvas_side).clamp(110.0, 220.0)
}

/// Returns the view that is to be drawn in the loupe, if it shows.
pub fn show(
    ui: &Ui,
    canvas: Rect,
    state: &State,
    actions: &mut Vec<Action>,
    picture: Option<TextureId>,
) -> Option<View> {
    let (area, size) = square(
        ui,
        canvas,
        Align2::RIGHT_BOTTOM,
        side(canvas.size().min_elem()),
    );
    let spot = state.loupe.spot?;
    let mut scene = state.picture_from(state.loupe_camera()?);
    scene.style.line_width = None;
    if let Some(picture) = picture {
        if let Some(at) = state
            .scene
            .camera
            .project(spot.point)
            .filter(|_| !spot.is_at_pointer)
        {
            let mark = Rect::from_center_size(place_in(canvas, at), egui::Vec2::splat(9.0));
            widgets::outline(ui, &ui.painter_at(canvas), mark);
        }
        let zoom = state.scene.camera.span / state.loupe_camera()?.span;
        let caption = times(zoom * f64::from(area.height() / canvas.height()));
        let response = card(
            ui,
            "loupe",
            area,
            picture,
            [&caption, "click to dive"],
            |_| {},
        );
        if response
            .on_hover_text("Single steps at the pointer, or at the mark. L hides it.")
            .clicked()
        {
            actions.push(LoupeAction::Dive.into());
        }
    }
    Some(View { scene, size })
}
