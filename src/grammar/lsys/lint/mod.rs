//! Checks a finished grammar for signs that its text was misread.

mod rules;
mod settings;
mod symbols;
mod typography;

use super::key_values::KeyValues;
use super::keys::Key;
use super::statements::Statement;
use crate::grammar::model::Command;
use crate::grammar::source::{Fault, Span};
use crate::grammar::warning::{Fix, Warning};
use crate::grammar::{Grammar, Notation};
use rustc_hash::FxHashSet;

pub fn check(
    statements: &[Statement<Span>],
    key_values: &KeyValues,
    grammar: &mut Grammar,
) -> Result<(), Fault> {
    let mut found = typography::check(statements, &grammar.source);
    if grammar.notation != Notation::Steps {
        // A line with a typographic warning gets none about its symbols, such as the `>` of a second arrow.
        let explained: FxHashSet<u32> = found
            .iter()
            .filter(|warning| !warning.is_note)
            .map(|warning| warning.fault.place.line)
            .collect();
        let foreign = symbols::check(statements, key_values, grammar).into_iter();
        found.extend(foreign.filter(|warning| !explained.contains(&warning.fault.place.line)));
        guess_what_draws(key_values, grammar);
    }
    found.extend(rules::check(statements, grammar)?);
    found.extend(settings::check(key_values, grammar));
    // A place that already has a warning, such as a stray number, gets no second one.
    let earlier = grammar.warnings.iter().filter(|warning| !warning.is_note);
    let reported: FxHashSet<_> = earlier.map(|warning| warning.fault.place).collect();
    found.retain(|warning| !reported.contains(&warning.fault.place));
    grammar.warnings.extend(found);
    Ok(())
}

/// In a grammar that would draw nothing, `f` draws if it is there, and else every letter and digit.
fn guess_what_draws(key_values: &KeyValues, grammar: &mut Grammar) {
    /// The message lists at most this many symbols; the fix has them all.
    const MAX_LISTED: usize = 12;
    if grammar.can_draw() || key_values.keys.contains_key(&Key::Draw) {
        return;
    }
    let has_f = !key_values.keys.contains_key(&Key::Move)
        && grammar
            .alphabet
            .symbols
            .iter()
            .any(|symbol| symbol.name == "f");
    let is_likely = |name: &str, command: Command| {
        if has_f {
            name == "f"
        } else {
            command == Command::None && name.chars().all(char::is_alphanumeric)
        }
    };
    let mut names: Vec<&str> = Vec::new();
    for symbol in &mut grammar.alphabet.symbols {
        if is_likely(&symbol.name, symbol.command) {
            symbol.command = Command::Forward { draws: true };
            names.push(&symbol.name);
        }
    }
    names.sort_unstable();
    names.dedup();
    if !names.is_empty() {
        let shown = names[..names.len().min(MAX_LISTED)].join(" ");
        let message = format!("no symbol draws, so `draw: {shown}` is taken");
        let hint = "say which symbols draw with a line `draw:`, and which only move with `move:`";
        let mut warning: Warning = grammar.axiom.place.fault(message, hint).into();
        warning.fix = Some(Fix::AddLines(vec![format!("draw: {}", names.join(" "))]));
        grammar.warnings.push(warning);
    }
}
