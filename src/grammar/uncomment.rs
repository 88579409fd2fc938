//! Takes the comments out of a grammar's text, in any format.
//!
//! What is a comment depends on the format: `#`, `//` and `;` are symbols in some. So the readers decide. Whatever
//! looks like a comment is cut on trial, and the cut stands if the text still gives the same grammar.

use super::source::Place;
use super::{Grammar, lsys};
use crate::error::{Error, Result};
use std::ops::Range;

/// All trials together may read this much, which takes a few seconds.
const MAX_BYTES_READ: usize = 32 << 20;
/// After one of these, the rest of a line may be a comment or a remark.
const LINE_MARKS: [&str; 5] = ["#", "//", ";", " (", " {"];
const BLOCK_MARKS: [[&str; 2]; 3] = [["/*", "*/"], ["\"\"\"", "\"\"\""], ["'''", "'''"]];

/// `read` gives a text's grammar.
pub fn uncommented(text: &str, read: impl Fn(&str) -> Result<Grammar>) -> Result<String> {
    let mut trials = Trials {
        text,
        is_cut: vec![false; text.len()],
        meaning: meaning_of(read(text)?),
        read: &read,
        bytes_left: MAX_BYTES_READ,
    };
    let mut start = 0;
    let lines = Vec::from_iter(text.split_inclusive('\n').map(|line| {
        start += line.len();
        (start - line.len(), line)
    }));
    let line_of = |&(start, line): &(usize, &str)| start..start + line.len();
    // A key may hold a default value and still matter once a constant is changed.
    let may_go = |(_, line): &&(usize, &str)| !lsys::is_key_line(line);
    let (marked, unmarked): (Vec<_>, Vec<_>) =
        (lines.iter().filter(may_go)).partition(|(_, line)| {
            LINE_MARKS
                .iter()
                .any(|mark| line.trim_start().starts_with(mark))
        });
    let ends = lines.iter().flat_map(|&(start, line)| {
        let marks = LINE_MARKS
            .into_iter()
            .flat_map(move |mark| line.match_indices(mark));
        marks.map(move |(at, _)| start + at..start + line.trim_end().len().max(at))
    });
    trials.cut(&blocks(text))?;
    trials.cut(&Vec::from_iter(marked.into_iter().map(line_of)))?;
    trials.cut(&Vec::from_iter(ends))?;
    trials.cut(&Vec::from_iter(unmarked.into_iter().map(line_of)))?;
    Ok(trials.rest(&trials.is_cut))
}

fn blocks(text: &str) -> Vec<Range<usize>> {
    let mut found = Vec::new();
    for [opening, closing] in BLOCK_MARKS {
        let mut from = 0;
        while let Some((before, rest)) = text[from..].split_once(opening)
            && let Some((_, after)) = rest.split_once(closing)
        {
            found.push(from + before.len()..text.len() - after.len());
            from = text.len() - after.len();
        }
    }
    found
}

struct Trials<'a> {
    text: &'a str,
    /// For each byte of the text.
    is_cut: Vec<bool>,
    meaning: String,
    read: &'a dyn Fn(&str) -> Result<Grammar>,
    bytes_left: usize,
}

impl Trials<'_> {
    fn rest(&self, is_cut: &[bool]) -> String {
        let kept = self.text.char_indices().filter(|&(at, _)| !is_cut[at]);
        let kept = String::from_iter(kept.map(|(_, c)| c));
        Vec::from_iter(kept.split('\n').map(str::trim_end)).join("\n")
    }

    /// Tries all the cuts at once, and then each half of them.
    fn cut(&mut self, cuts: &[Range<usize>]) -> Result<()> {
        let length: usize = cuts.iter().map(Range::len).sum();
        self.bytes_left =
            (self.bytes_left.checked_sub(self.text.len() + length)).ok_or_else(|| {
                Error::Limit(
                    "this grammar is too long for a picture's link; export without it".into(),
                )
            })?;
        let mut is_cut = self.is_cut.clone();
        for cut in cuts {
            // The lines before and after a long comment stay apart.
            for at in cut
                .clone()
                .filter(|&at| self.text.as_bytes()[at] != b'\n' || at + 1 == cut.end)
            {
                is_cut[at] = true;
            }
        }
        if is_cut == self.is_cut
            || (self.read)(&self.rest(&is_cut)).is_ok_and(|new| meaning_of(new) == self.meaning)
        {
            self.is_cut = is_cut;
        } else if cuts.len() > 1 {
            let (first, second) = cuts.split_at(cuts.len() / 2);
            self.cut(first)?;
            self.cut(second)?;
        }
        Ok(())
    }
}

/// All of a grammar but its text, its names and its places in the text. No new field can be forgotten this way.
fn meaning_of(mut grammar: Grammar) -> String {
    let rules = (grammar.rules.iter_mut())
        .chain(&mut grammar.decompositions)
        .chain(&mut grammar.interpretation.rules);
    let templates = rules
        .flatten()
        .map(|rule| &mut rule.successor)
        .chain([&mut grammar.axiom]);
    let symbols = grammar
        .alphabet
        .symbols
        .iter_mut()
        .map(|symbol| &mut symbol.place);
    (templates.map(|template| &mut template.place).chain(symbols))
        .for_each(|place| *place = Place::default());
    let bare = Grammar {
        source: Default::default(),
        name: String::new(),
        about: String::new(),
        warnings: Vec::new(),
        ..grammar
    };
    format!("{bare:?}")
}

#[test]
fn comments_go_and_symbols_that_look_like_them_stay() {
    for (text, expected) in [
        (
            "# secret\naxiom: F # secret\nF -> F//F;F\n",
            "axiom: F\nF -> F//F;F\n",
        ),
        (
            "Koch { ; secret\n angle 6\n ; secret\n axiom f\n f=f+f ;secret\n}",
            "Koch {\n angle 6\n axiom f\n f=f+f\n}",
        ),
        (
            "Lsystem: 1 /* a\nsecret */\nAxiom: F\nF --> F#F /* secret */\nendlsystem",
            "Lsystem: 1\nAxiom: F\nF --> F#F\n",
        ),
        (
            "This is my secret plan for the garden.\naxiom: F\nF -> FF (my secret plan)",
            "axiom: F\nF -> FF",
        ),
    ] {
        assert_eq!(uncommented(text, Grammar::parse).unwrap(), expected);
    }
}
