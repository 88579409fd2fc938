//! What is written over the figure: its facts, the marked points, and messages.

use super::insets::place_in;
use super::{Rendered, theme};
use crate::error::{Error, counted, printable};
use crate::figure::grid::Block;
use crate::plan::emptiness::nothing_to_see;
use crate::viewer::readout::Readout;
use crate::viewer::state::State;
use egui::text::{LayoutJob, TextFormat};
use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Ui, vec2};

const INSET: f32 = 6.0;
const PADDING: egui::Vec2 = vec2(7.0, 3.0);
/// With less room above a block, what is told about it goes below.
const READOUT_HEIGHT: f32 = 110.0;
const DOT: &str = "  ·  ";

/// What lies under the pointer: a point of a curve, or a block of data.
pub struct Pointed {
    pub index: Option<u128>,
    pub block: Option<Block>,
}

struct Pen {
    painter: Painter,
    canvas: Rect,
    backing: Color32,
}

impl Pen {
    /// Text on a backing that keeps it legible over the figure. It stays inside the canvas.
    fn label(&self, anchor: Align2, at: Pos2, parts: &[(&str, f32, Color32)]) -> Rect {
        let with_font = |&(text, size, color)| (text, FontId::proportional(size), color);
        self.label_in(anchor, at, parts.iter().map(with_font))
    }

    fn label_in<'a>(
        &self,
        anchor: Align2,
        at: Pos2,
        parts: impl IntoIterator<Item = (&'a str, FontId, Color32)>,
    ) -> Rect {
        let mut job = LayoutJob::default();
        job.wrap.max_width = (self.canvas.width() - 2.0 * (INSET + PADDING.x)).clamp(40.0, 720.0);
        for (text, font, color) in parts {
            job.append(
                text,
                0.0,
                TextFormat {
                    valign: egui::Align::Center,
                    ..TextFormat::simple(font, color)
                },
            );
        }
        let galley = self.painter.layout_job(job);
        let area = anchor.anchor_size(at, galley.size() + 2.0 * PADDING);
        let area = area
            .translate((self.canvas.max - PADDING - area.max).min(egui::Vec2::ZERO))
            .translate((self.canvas.min - area.min).max(egui::Vec2::ZERO));
        self.painter.rect_filled(area, 5, self.backing);
        self.painter
            .galley(area.min + PADDING, galley, Color32::WHITE);
        area
    }
}

pub fn show(
    ui: &Ui,
    canvas: Rect,
    state: &State,
    rendered: &Rendered,
    pointed: Pointed,
    editor_tells_errors: bool,
) {
    let visuals = ui.visuals();
    let (strong, text, weak) = (
        visuals.strong_text_color(),
        visuals.text_color(),
        visuals.weak_text_color(),
    );
    let mut pen = Pen {
        painter: ui.painter_at(canvas),
        canvas,
        backing: theme::color(state.scene.style.background).gamma_multiply(0.96),
    };
    let (inner, figure) = (canvas.shrink(INSET), &state.scene.figure);

    let (map, mut order) = (state.scene.map(), format!("    order {}", figure.order()));
    let highest = map
        .as_ref()
        .map(|_| state.highest_order())
        .or(state.prepared.highest);
    let mut limit = highest.map_or(String::new(), |highest| format!(" of {highest}"));
    let (name, mut count) = match &map {
        Some(map) => (
            &map.chart.dataset.name[..],
            format!(
                "{DOT}a cell is {}",
                map.chart.dataset.notation().amount(map.width(0))
            ),
        ),
        None => (
            figure.grammar().name(),
            format!("{DOT}{}", counted(figure.segment_count(), "segment")),
        ),
    };
    if state.awaits_data() {
        [&mut order, &mut limit, &mut count]
            .into_iter()
            .for_each(String::clear);
    }
    let name: String = printable(name).chars().take(60).collect();
    let heading = pen.label(
        Align2::LEFT_TOP,
        inner.left_top(),
        &[
            (&name, 16.0, strong),
            (&order, 13.5, text),
            (&limit, 13.5, weak),
            (&count, 13.5, weak),
        ],
    );

    let query = state
        .query
        .answer
        .as_ref()
        .map(|answer| (super::query::summary(answer), strong));
    let remark = query.or_else(|| Some((super::data::provisional(state)?, visuals.warn_fg_color)));
    let heading = remark.map_or(heading, |(remark, color)| {
        pen.label(
            Align2::LEFT_TOP,
            heading.left_bottom(),
            &[(&remark, 13.5, color)],
        )
    });

    let (took, is_coarse) = rendered.took;
    let status = format!(
        "{}{DOT}{:.0} ms{}{DOT}{}",
        path(state, rendered),
        took.as_secs_f64() * 1e3,
        if is_coarse { " (coarse)" } else { "" },
        rendered.adapter
    );
    let status = pen.label(
        Align2::LEFT_BOTTOM,
        inner.left_bottom(),
        &[(&status, 11.5, weak)],
    );
    if inner.right() - status.right() > 80.0 {
        pen.label(
            Align2::RIGHT_BOTTOM,
            inner.right_bottom(),
            &[("H for keys", 11.5, weak)],
        );
    }

    pen.backing = visuals.window_fill;
    if let Some(map) = &map {
        let levels = map.levels_shown(state.size[1].into());
        let pinned = state
            .pin
            .map(|index| map.grid.block_of_index(index, levels));
        let pinned =
            pinned.and_then(|block| Some((block, super::data::mark(ui, canvas, map, block)?)));
        let hovered = pointed
            .block
            .and_then(|block| Some((block, super::data::mark(ui, canvas, map, block)?)));
        if let Some((block, area)) = hovered.or(pinned.filter(|_| !state.is_animating())) {
            let Readout {
                position,
                details,
                dump,
            } = Readout::of(map, block);
            let position = position + "\n";
            let dump = dump.iter().map(|(piece, is_pointed_at)| {
                let color = if *is_pointed_at { strong } else { weak };
                (&piece[..], FontId::monospace(11.5), color)
            });
            let parts = [
                (&position[..], FontId::proportional(13.5), strong),
                (&details, FontId::proportional(12.5), text),
            ];
            let parts = parts.into_iter().chain(dump);
            match area.top() - canvas.top() > READOUT_HEIGHT {
                true => pen.label_in(
                    Align2::LEFT_BOTTOM,
                    area.right_top() + vec2(6.0, -6.0),
                    parts,
                ),
                false => pen.label_in(
                    Align2::LEFT_TOP,
                    area.right_bottom() + vec2(10.0, 14.0),
                    parts,
                ),
            };
        }
    }
    let points = state
        .pin
        .into_iter()
        .chain(pointed.index.filter(|&index| Some(index) != state.pin));
    for index in points.filter(|_| map.is_none()) {
        let Some(screen) = state.screen_position(index) else {
            continue;
        };
        let at = place_in(canvas, screen);
        if canvas.contains(at) {
            pen.painter.circle_stroke(at, 7.0, (4.0, pen.backing));
            pen.painter.circle_stroke(at, 7.0, (2.0, strong));
            pen.label(
                Align2::LEFT_BOTTOM,
                at + vec2(11.0, -11.0),
                &[(&state.describe_point(index), 13.0, strong)],
            );
        }
    }
    if let Some(error) = state.error.as_ref().filter(|_| !editor_tells_errors) {
        let message = match error {
            Error::Grammar(fault) => {
                format!(
                    "{}, line {}: {}. Press E to edit.",
                    fault.file, fault.line, fault.message
                )
            }
            error => error.to_string(),
        };
        pen.label(
            Align2::LEFT_TOP,
            heading.left_bottom() + vec2(0.0, 4.0),
            &[(&message, 13.5, visuals.error_fg_color)],
        );
    }
    if let Some(reason) = (!state.is_animating())
        .then(|| nothing_to_see(&state.scene, state.size))
        .flatten()
    {
        let remedy = if state.rig.is_fitted {
            ""
        } else {
            ". F shows all of it"
        };
        let below_a_lone_point = canvas.center() + vec2(0.0, canvas.height() / 5.0);
        pen.label(
            Align2::CENTER_CENTER,
            below_a_lone_point,
            &[(&(reason + remedy), 14.0, text)],
        );
    }
    if let Some((notice, _)) = &state.notice {
        let over_the_insets =
            egui::LayerId::new(egui::Order::Foreground, egui::Id::unique("notice"));
        pen.painter = pen.painter.with_layer_id(over_the_insets);
        pen.label(
            Align2::CENTER_BOTTOM,
            inner.center_bottom() - vec2(0.0, status.height() + 10.0),
            &[(notice, 14.0, strong)],
        );
    }
}

fn path(state: &State, rendered: &Rendered) -> &'static str {
    match (crate::plan::decodes(&state.scene), rendered.can_decode) {
        _ if state.scene.content.chart().is_some() => "data",
        (true, true) => "GPU index decode",
        (_, false) => "CPU L-system (this adapter has no compute shaders)",
        _ if state.scene.figure.traits.is_shared => "CPU L-system",
        _ => "CPU L-system, expanded whole",
    }
}
