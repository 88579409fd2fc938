//! The two small pictures over the large one: the loupe, and the overview of a zoomed view.

use super::theme;
use crate::error::{brief, grouped};
use crate::view::camera::Camera;
use crate::view::chart::Trim;
use crate::view::scene::{Aids, Scene};
use crate::viewer::action::Action;
use crate::viewer::state::State;
use crate::viewer::studio::{Insets, View};
use egui::{
    Align2, Area, Color32, FontId, Id, Pos2, Rect, Response, Sense, StrokeKind, TextureId, Ui,
    pos2, vec2,
};
use glam::DVec2;

/// From the canvas's sides, and from its bottom, where the status line is.
const MARGIN: egui::Vec2 = vec2(12.0, 32.0);
const CORNER: u8 = 6;
const CAPTION_HEIGHT: f32 = 20.0;
/// In a smaller canvas they would hide the figure.
const SMALLEST_CANVAS: f32 = 240.0;
/// The overview appears at this zoom.
const MIN_ZOOM: f64 = 2.0;
/// In points: a smaller view is marked by a cross.
const SMALLEST_FRAME: f32 = 7.0;

/// Gives the views that are to be drawn in them.
pub fn show(
    ui: &Ui,
    canvas: Rect,
    state: &State,
    actions: &mut Vec<Action>,
    pictures: Insets<TextureId>,
) -> Insets<View> {
    if canvas.size().min_elem() < SMALLEST_CANVAS {
        return Insets::default();
    }
    [
        loupe(ui, canvas, state, actions, pictures[0]),
        overview(ui, canvas, state, actions, pictures[1]),
    ]
}

/// From view heights, y up, to a place in a rectangle.
pub fn place_in(area: Rect, screen: DVec2) -> Pos2 {
    area.center() + vec2(screen.x as f32, -screen.y as f32) * area.height()
}

fn times(factor: f64) -> String {
    match factor {
        ..1e3 => format!("×{}", brief(factor)),
        ..1e6 => format!("×{}", grouped(factor.round() as u64)),
        ..1e9 => format!("×{} million", brief(factor / 1e6)),
        ..1e12 => format!("×{} billion", brief(factor / 1e9)),
        _ => format!("×{}", brief(factor)),
    }
}

/// A square on whole pixels in a bottom corner, with room for its caption below.
fn square(ui: &Ui, canvas: Rect, corner: Align2, side: f32) -> (Rect, [u32; 2]) {
    let scale = ui.pixels_per_point();
    let mut room = canvas.shrink2(MARGIN);
    room.max.y -= CAPTION_HEIGHT;
    let pixels = (side * scale).round();
    let placed = corner.align_size_within_rect(egui::Vec2::splat(pixels / scale), room);
    let min = (placed.min * scale).round() / scale;
    (Rect::from_min_size(min, placed.size()), [pixels as u32; 2])
}

/// The picture with a caption at each end of the line below it.
fn card(
    ui: &Ui,
    name: &str,
    area: Rect,
    picture: TextureId,
    captions: [&str; 2],
    mark: impl FnOnce(&egui::Painter),
) -> Response {
    let whole = area.with_max_y(area.max.y + CAPTION_HEIGHT);
    let floating = Area::new(Id::unique(name))
        .fixed_pos(whole.min)
        .constrain(false)
        .fade_in(false);
    let contents = |ui: &mut Ui| {
        let response = ui.allocate_rect(whole, Sense::click());
        let (painter, visuals) = (ui.painter().with_clip_rect(whole.expand(2.0)), ui.visuals());
        painter.rect_filled(whole, CORNER, visuals.window_fill);
        let top = egui::CornerRadius {
            sw: 0,
            se: 0,
            ..CORNER.into()
        };
        let all = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
        painter.add(
            egui::epaint::RectShape::filled(area, top, Color32::WHITE).with_texture(picture, all),
        );
        mark(&painter.with_clip_rect(area));
        let edge = match response.hovered() {
            true => theme::accent(ui),
            false => visuals.widgets.active.bg_fill,
        };
        painter.rect_stroke(whole, CORNER, (1.0, edge), StrokeKind::Outside);
        let line = whole.with_min_y(area.max.y).shrink2(vec2(7.0, 0.0));
        let font = FontId::proportional(11.5);
        let left = painter.text(
            line.left_center(),
            Align2::LEFT_CENTER,
            captions[0],
            font.clone(),
            visuals.text_color(),
        );
        let right = painter.layout_no_wrap(captions[1].into(), font, visuals.weak_text_color());
        let at = Align2::RIGHT_CENTER.align_size_within_rect(right.size(), line);
        if at.left() > left.right() + 6.0 {
            painter.galley(at.min, right, Color32::WHITE);
        }
        response.on_hover_cursor(egui::CursorIcon::PointingHand)
    };
    floating.show(ui, contents).inner
}

fn loupe(
    ui: &Ui,
    canvas: Rect,
    state: &State,
    actions: &mut Vec<Action>,
    picture: Option<TextureId>,
) -> Option<View> {
    let side = (0.3 * canvas.size().min_elem()).clamp(110.0, 220.0);
    let (area, size) = square(ui, canvas, Align2::RIGHT_BOTTOM, side);
    let (scene, spot) = (state.loupe_picture()?, state.loupe.spot?);
    if let Some(picture) = picture {
        if let Some(at) = state
            .scene
            .camera
            .project(spot.point)
            .filter(|_| !spot.is_at_pointer)
        {
            let mark = Rect::from_center_size(place_in(canvas, at), egui::Vec2::splat(9.0));
            theme::outline(ui, &ui.painter_at(canvas), mark);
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
            actions.push(Action::Dive);
        }
    }
    Some(View { scene, size })
}

fn overview(
    ui: &Ui,
    canvas: Rect,
    state: &State,
    actions: &mut Vec<Action>,
    picture: Option<TextureId>,
) -> Option<View> {
    if state.rig.is_fitted {
        return None;
    }
    let (camera, shape) = (state.scene.camera, state.scene.shape());
    let zoom = camera.fitted(&shape, state.aspect()).span / camera.span;
    if zoom < MIN_ZOOM {
        return None;
    }
    let side = (0.18 * canvas.size().min_elem()).clamp(84.0, 132.0);
    let (area, size) = square(ui, canvas, Align2::LEFT_BOTTOM, side);
    let whole = camera.fitted(&shape, 1.0);
    if let Some(picture) = picture {
        let mark =
            |painter: &egui::Painter| mark_view(ui, painter, area, [whole, camera], state.aspect());
        let response = card(ui, "overview", area, picture, [&times(zoom), "F"], mark);
        let response =
            response.on_hover_text("Where the view lies. F flies back to the whole figure.");
        if let Some(at) = response
            .interact_pointer_pos()
            .filter(|_| response.clicked())
        {
            let offset = (at - area.center()) / area.height();
            actions.push(match state.is_spatial() || !area.contains(at) {
                true => Action::Fit,
                false => {
                    Action::FlyTo(whole.unproject(DVec2::new(offset.x.into(), (-offset.y).into())))
                }
            });
        }
    }
    let mut scene = Scene {
        camera: whole,
        aids: Aids {
            grid: false,
            ..state.scene.aids.clone()
        },
        tip: None,
        ghost: None,
        ..state.scene.clone()
    };
    scene.style.line_width = None;
    scene
        .content
        .chart_mut()
        .into_iter()
        .for_each(|chart| chart.trim = Trim::Bare);
    Some(View { scene, size })
}

fn mark_view(
    ui: &Ui,
    painter: &egui::Painter,
    area: Rect,
    [whole, view]: [Camera; 2],
    aspect: f64,
) {
    let Some(center) = whole.project(view.center) else {
        return;
    };
    let center = area
        .shrink(SMALLEST_FRAME / 2.0)
        .clamp(place_in(area, center));
    let size = vec2(aspect as f32, 1.0) * area.height() * (view.span / whole.span) as f32;
    if size.min_elem() < SMALLEST_FRAME {
        let hair = (1.0, ui.visuals().strong_text_color().gamma_multiply(0.45));
        painter.hline(area.x_range(), center.y, hair);
        painter.vline(center.x, area.y_range(), hair);
    }
    theme::outline(
        ui,
        painter,
        Rect::from_center_size(center, size.max(egui::Vec2::splat(SMALLEST_FRAME))),
    );
}
