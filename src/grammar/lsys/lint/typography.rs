//! Finds damage from a blog's typography, or from lines that were joined or wrapped.

use super::super::names::is_prose;
use super::super::statements::Statement;
use crate::grammar::source::{Place, Source, Span};
use crate::grammar::warning::{Fix, Warning};

pub fn check(statements: &[Statement<Span>], source: &Source) -> Vec<Warning> {
    let lines: Vec<Vec<char>> = source
        .text
        .lines()
        .map(|line| line.chars().collect())
        .collect();
    let words = || statements.iter().filter_map(Statement::word).copied();
    let mut found = Vec::from_iter(long_dashes(words(), &lines));
    found.extend(words().find_map(|word| curly_apostrophe(word, &lines)));
    found.extend(words().filter_map(second_arrow));
    found.extend(words().filter_map(|word| commented_continuation(word, &lines)));
    found
}

/// Blogs turn `--` into an en dash and `---` into an em dash, and leave a single hyphen alone.
fn long_dashes<'a>(words: impl Iterator<Item = Span<'a>>, lines: &[Vec<char>]) -> Option<Warning> {
    let mut has_hyphens = false;
    let mut edits = Vec::new();
    for word in words {
        for (i, _) in word.outside_parentheses().filter(|&(_, c)| c == '-') {
            let place = word.from(i).place;
            match lines
                .get(place.line as usize)
                .and_then(|line| line.get(place.column as usize))
            {
                Some('–') => edits.push((place, 1, "--".to_owned())),
                Some('—') => edits.push((place, 1, "---".to_owned())),
                Some('-') => has_hyphens = true,
                _ => {}
            }
        }
    }
    edits.sort();
    let place = edits.first().filter(|_| has_hyphens)?.0;
    let message = "a long dash stands among hyphens, and is read as one `-`";
    Some(Warning {
        fix: Some(Fix::Replace(edits)),
        ..place
            .fault(
                message,
                "a blog may have made `–` of `--`, and `—` of `---`; type them again",
            )
            .into()
    })
}

/// The book prints its symbol for colour as a quotation mark, so one in the middle of a word gets only a note.
fn curly_apostrophe(word: Span, lines: &[Vec<char>]) -> Option<Warning> {
    let written = |place: Place| {
        lines
            .get(place.line as usize)?
            .get(place.column as usize)
            .copied()
    };
    let is_curly = |&at: &usize| {
        word.at(at) == Some('\'') && matches!(written(word.from(at).place), Some('‘' | '’'))
    };
    let first = (0..word.len()).find(is_curly)?;
    let place = word.from(first).place;
    let message = format!(
        "the quotation mark `{}` is read as the turtle's symbol `'`",
        written(place)?
    );
    let hint = "remove it if it only quotes the word, and otherwise type `'`";
    let encloses_the_word = first == 0 || is_curly(&(word.len() - 1));
    Some(if encloses_the_word {
        place.fault(message, hint).into()
    } else {
        place.note(message, hint)
    })
}

/// `A -> AB B -> A` reads as one rule with a turn and a roll in it, but is probably two.
fn second_arrow(word: Span) -> Option<Warning> {
    let is_arrow =
        |c: &[char]| matches!(c, [' ', symbol, ' ', '-', '>', ' '] if symbol.is_alphanumeric());
    let start = word.from(word.chars.windows(6).position(is_arrow)?).place;
    let hint = "if another rule starts here, give it a line of its own";
    Some(Warning {
        fix: Some(Fix::Replace(vec![(start, 1, "\n".into())])),
        ..start
            .fault("a second `->` in a rule is read as a turn and a roll", hint)
            .into()
    })
}

/// The book wraps long rules, and a line that starts with two rolls looks like a comment.
fn commented_continuation(word: Span, lines: &[Vec<char>]) -> Option<Warning> {
    let number = word.from(word.len()).place.line as usize + 1;
    let next = Span::line(number, lines.get(number)?).trim();
    let rolls = next.after_prefix("///").is_some() && next.chars.contains(&'[') && !is_prose(next);
    let place: Place = rolls.then_some(next.place)?;
    let hint = "if it continues the rule above, join the two lines";
    Some(
        place
            .fault("this line starts with `//`, and is read as a comment", hint)
            .into(),
    )
}
