//! The panels' theme, and the widgets that all features share. Colours are muted, so that the figure stands out.

use crate::grammar::color::Rgb;
use crate::view::palette;
use egui::{Color32, CornerRadius, FontId, Rect, Response, RichText, Stroke, TextStyle, Ui, vec2};
use std::ops::RangeInclusive;

/// Stands between the facts of one line.
pub const DOT: &str = "  ·  ";

const LABEL_WIDTH: f32 = 78.0;
const VALUE_WIDTH: f32 = 54.0;
const TOUCH_HEIGHT: f32 = 32.0;

pub fn color(Rgb([r, g, b]): Rgb) -> Color32 {
    Color32::from_rgb(r, g, b)
}

pub fn accent(ui: &Ui) -> Color32 {
    ui.visuals().hyperlink_color
}

/// Makes the panels light or dark, to go with the figure's background.
pub fn set_theme(context: &egui::Context, background: Rgb) {
    let is_light = palette::is_light(background);
    let shade = |dark: u32, light: u32| color(Rgb::hex(if is_light { light } else { dark }));
    let mut style = egui::Style {
        visuals: if is_light {
            egui::Visuals::light()
        } else {
            egui::Visuals::dark()
        },
        ..Default::default()
    };
    let visuals = &mut style.visuals;
    visuals.panel_fill = shade(0x161a22, 0xefede7);
    visuals.window_fill = shade(0x1b202a, 0xffffff);
    visuals.extreme_bg_color = shade(0x0e1117, 0xffffff);
    visuals.hyperlink_color = shade(0x6db3ff, 0x1763c4);
    visuals.selection.bg_fill = shade(0x2b4f80, 0xbcd6f7);
    visuals.selection.stroke = Stroke::new(1.0, shade(0xeaf3ff, 0x0f3a73));
    visuals.error_fg_color = shade(0xff8a8a, 0xb8231f);
    visuals.warn_fg_color = shade(0xffc46b, 0x8f5600);
    visuals.weak_text_color = Some(shade(0x939dad, 0x61666f));
    visuals.slider_trailing_fill = true;
    visuals.handle_shape = egui::style::HandleShape::Rect { aspect_ratio: 0.5 };
    // A blinking cursor would keep the window drawing.
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    let fills = [
        shade(0x262c38, 0xdedbd3),
        shade(0x272e3b, 0xdedbd3),
        shade(0x353e4f, 0xd0ccc2),
        shade(0x414c61, 0xc4bfb3),
        shade(0x353e4f, 0xd0ccc2),
    ];
    for (widget, fill) in [
        &mut widgets.noninteractive,
        &mut widgets.inactive,
        &mut widgets.hovered,
        &mut widgets.active,
        &mut widgets.open,
    ]
    .into_iter()
    .zip(fills)
    {
        widget.bg_fill = fill;
        widget.weak_bg_fill = fill;
        widget.corner_radius = CornerRadius::same(4);
        widget.fg_stroke.color = shade(0xd9dee7, 0x23262c);
    }
    widgets.active.fg_stroke.color = shade(0xffffff, 0x000000);
    widgets.noninteractive.bg_stroke.color = fills[0];
    style.spacing.item_spacing = vec2(6.0, 6.0);
    style.spacing.button_padding = vec2(7.0, 3.0);
    style.spacing.interact_size = vec2(VALUE_WIDTH, 21.0);
    style.spacing.slider_rail_height = 4.0;
    style.interaction.selectable_labels = false;
    for (text, size) in [
        (TextStyle::Body, 13.5),
        (TextStyle::Button, 13.5),
        (TextStyle::Small, 11.5),
        (TextStyle::Heading, 19.0),
    ] {
        style.text_styles.insert(text, FontId::proportional(size));
    }
    style
        .text_styles
        .insert(TextStyle::Monospace, FontId::monospace(12.0));
    context.set_theme(if is_light {
        egui::Theme::Light
    } else {
        egui::Theme::Dark
    });
    context.set_global_style(style);
}

/// Draws a two-tone frame that shows on any colour.
pub fn outline(ui: &Ui, painter: &egui::Painter, frame: egui::Rect) {
    let visuals = ui.visuals();
    for stroke in [
        (3.5, visuals.extreme_bg_color),
        (1.5, visuals.strong_text_color()),
    ] {
        painter.rect_stroke(frame, 1, stroke, egui::StrokeKind::Middle);
    }
}

/// One of a few colours that are easily told apart, and legible as text.
pub fn tint(ui: &Ui, number: usize) -> Color32 {
    const ON_DARK: [u32; 6] = [0x6db3ff, 0xffb454, 0x6fdc9a, 0xff85b3, 0xb9a0ff, 0x55d6d6];
    const ON_LIGHT: [u32; 6] = [0x1763c4, 0xa85a00, 0x1d7d45, 0xc02a6b, 0x6a45c9, 0x087b80];
    let tints = if ui.visuals().dark_mode {
        ON_DARK
    } else {
        ON_LIGHT
    };
    color(Rgb::hex(tints[number % tints.len()]))
}

pub fn dialog_frame(ui: &Ui) -> egui::Frame {
    egui::Frame::window(ui.style()).inner_margin(16)
}

pub fn heading(ui: &mut Ui, title: &str) {
    ui.add(egui::Label::new(RichText::new(title).heading().strong()).truncate());
}

pub fn section(ui: &mut Ui, title: &str) {
    ui.add_space(7.0);
    ui.label(
        RichText::new(title.to_uppercase())
            .size(11.0)
            .extra_letter_spacing(1.0)
            .weak(),
    );
}

pub fn note(ui: &mut Ui, text: impl Into<String>) {
    ui.label(RichText::new(text).small().weak());
}

/// The button that most people will want in a dialog.
pub fn main_button(ui: &Ui, label: &str) -> egui::Button<'static> {
    egui::Button::new(RichText::new(label).strong()).fill(ui.visuals().selection.bg_fill)
}

/// A label, and widgets beside it.
pub fn row<R>(ui: &mut Ui, label: &str, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let row = ui.horizontal(|ui| {
        ui.allocate_ui_with_layout(
            vec2(LABEL_WIDTH, 21.0),
            egui::Layout::left_to_right(egui::Align::Center),
            |ui| {
                ui.set_min_width(LABEL_WIDTH);
                ui.add(egui::Label::new(label).truncate());
            },
        );
        ui.spacing_mut().slider_width = ui.available_width() - VALUE_WIDTH - 8.0;
        named_for_screen_readers(ui, label, contents)
    });
    row.inner
}

/// Gives a name to each of the added widgets that has none of its own, as a slider has not.
fn named_for_screen_readers<R>(ui: &mut Ui, name: &str, add: impl FnOnce(&mut Ui) -> R) -> R {
    let layer = ui.layer_id();
    let earlier = ui
        .ctx()
        .viewport(|viewport| viewport.this_pass.widgets.get_layer(layer).count());
    let result = add(ui);
    let added: Vec<egui::Id> = ui.ctx().viewport(|viewport| {
        let added = viewport.this_pass.widgets.get_layer(layer).skip(earlier);
        added
            .filter(|widget| widget.sense.is_focusable())
            .map(|widget| widget.id)
            .collect()
    });
    for id in added {
        ui.ctx().accesskit_node_builder(id, |node| {
            if node.label().is_none_or(str::is_empty) {
                node.set_label(name);
            }
        });
    }
    result
}

/// Tells screen readers about a widget that draws itself.
pub fn describe_as_button(response: &Response, name: &str) {
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, name));
}

pub fn slider(ui: &mut Ui, label: &str, value: &mut f64, range: RangeInclusive<f64>) -> Response {
    row(ui, label, |ui| {
        ui.add(
            egui::Slider::new(value, range)
                .clamping(egui::SliderClamping::Edits)
                .max_decimals(3),
        )
    })
}

/// Offers a few values side by side. Returns whether the value changed.
pub fn choice<T: PartialEq + Copy>(
    ui: &mut Ui,
    label: &str,
    value: &mut T,
    options: &[(T, &str)],
) -> bool {
    row(ui, label, |ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        options
            .iter()
            .filter(|&&(option, name)| ui.selectable_value(value, option, name).changed())
            .count()
            > 0
    })
}

/// A one-line text field. With `focus`, it takes the cursor.
pub fn field(ui: &mut Ui, text: &mut String, hint: &str, width: f32, focus: bool) -> Response {
    let response = ui
        .add(
            egui::TextEdit::singleline(text)
                .hint_text(hint)
                .align(egui::Align2::LEFT_CENTER)
                .desired_width(width)
                .margin(vec2(6.0, 3.0)),
        )
        .accessible_name(hint);
    note_text_field(ui, response.rect);
    if focus {
        response.request_focus();
    }
    response
}

/// Notes where a text field is, for [`take_text_fields`].
pub fn note_text_field(ui: &Ui, area: Rect) {
    let visible = area.intersect(ui.clip_rect());
    ui.data_mut(|data| {
        data.get_temp_mut_or_default::<Vec<Rect>>(text_fields_id())
            .push(visible)
    });
}

pub fn take_text_fields(context: &egui::Context) -> Vec<Rect> {
    context
        .data_mut(|data| data.remove_temp(text_fields_id()))
        .unwrap_or_default()
}

fn text_fields_id() -> egui::Id {
    egui::Id::unique("text fields")
}

/// Makes buttons and sliders large enough for a finger.
pub fn enlarge_for_touch(ui: &mut Ui) {
    ui.spacing_mut().interact_size.y = TOUCH_HEIGHT;
    ui.spacing_mut().icon_width = 18.0;
}

pub fn was_entered(field: &Response) -> bool {
    field.lost_focus() && field.ctx.input(|input| input.key_pressed(egui::Key::Enter))
}

/// Converts a screen position in view heights, y up, to a position in egui's points.
pub fn place_in(area: egui::Rect, screen: glam::DVec2) -> egui::Pos2 {
    area.center() + vec2(screen.x as f32, -screen.y as f32) * area.height()
}
