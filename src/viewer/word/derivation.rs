//! The rules and the first words that they make, each replacement in the tint of its rule.

use crate::derive::steps::WordPiece;
use crate::error::printable;
use crate::grammar::source::Place;
use crate::grammar::{Grammar, Notation};
use crate::viewer::widgets;
use egui::text::{LayoutJob, TextFormat, TextWrapping};
use egui::{Color32, FontId, Label, RichText, Ui, vec2};

const FONT: FontId = FontId::monospace(12.0);
/// The rules take this fraction of the width, but at most `WIDEST_RULES` points.
const RULES_FRACTION: f32 = 0.38;
const WIDEST_RULES: f32 = 340.0;

pub fn show(ui: &mut Ui, grammar: &Grammar, words: &[Vec<WordPiece>]) {
    let mut places: Vec<Place> = (grammar.rules.iter().flatten())
        .map(|rule| rule.successor.place)
        .collect();
    places.sort();
    places.dedup();
    let room = ui.available_size();
    ui.spacing_mut().item_spacing = vec2(14.0, 3.0);
    ui.spacing_mut().interact_size.y = 14.0;
    ui.horizontal_top(|ui| {
        ui.vertical(|ui| {
            ui.set_width((room.x * RULES_FRACTION).min(WIDEST_RULES));
            let list = egui::ScrollArea::vertical()
                .max_height(room.y)
                .auto_shrink(false);
            list.show_rows(ui, 14.0, places.len(), |ui, rows| {
                for number in rows {
                    let text = rule_text(grammar, places[number], places.get(number + 1));
                    ui.add(
                        Label::new(
                            RichText::new(text)
                                .font(FONT)
                                .color(widgets::tint(ui, number)),
                        )
                        .truncate(),
                    );
                }
            });
        });
        ui.vertical(|ui| {
            for (order, word) in words.iter().enumerate() {
                let mut job = line(ui, order, word, &places, grammar.notation);
                job.wrap = TextWrapping::truncate_at_width(ui.available_width());
                ui.label(ui.painter().layout_job(job));
            }
        });
    });
}

/// The rule's text as it was written, up to the next rule on its line.
fn rule_text(grammar: &Grammar, place: Place, next: Option<&Place>) -> String {
    const LONGEST: u32 = 300;
    let line = grammar
        .source
        .text
        .lines()
        .nth(place.line as usize)
        .unwrap_or_default();
    let length = next
        .filter(|next| next.line == place.line)
        .map_or(LONGEST, |next| next.column - place.column);
    let text: String = line
        .chars()
        .skip(place.column as usize)
        .take(length as usize)
        .collect();
    printable(text.trim_end_matches([' ', ',', ';', '(']))
}

fn line(
    ui: &Ui,
    order: usize,
    word: &[WordPiece],
    places: &[Place],
    notation: Notation,
) -> LayoutJob {
    let weak = ui.visuals().weak_text_color();
    let mut job = LayoutJob::default();
    job.append(&format!("{order}  "), 0.0, TextFormat::simple(FONT, weak));
    let mut before: Option<&WordPiece> = None;
    for piece in word {
        let rule = piece
            .written_by
            .and_then(|place| places.binary_search(&place).ok());
        let tint = rule.map(|number| widgets::tint(ui, number));
        let format = TextFormat {
            background: tint.map_or(Color32::TRANSPARENT, |tint| tint.gamma_multiply(0.16)),
            ..TextFormat::simple(FONT, tint.unwrap_or(ui.visuals().text_color()))
        };
        let is_new = before.is_some_and(|before| before.replacement != piece.replacement);
        let is_tinted = tint.is_some() || before.is_some_and(|before| before.written_by.is_some());
        if notation == Notation::Steps && before.is_some() {
            let comma = if is_new {
                TextFormat::simple(FONT, weak)
            } else {
                format.clone()
            };
            job.append(",", 0.0, comma);
        }
        job.append(
            &printable(&piece.text),
            if is_new && is_tinted { 3.0 } else { 0.0 },
            format,
        );
        before = Some(piece);
    }
    job
}
