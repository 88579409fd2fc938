//! A figure's word as a tape that can be read anywhere: which symbol is there, which segment it
//! draws, and where it leaves the turtle.
//!
//! A folded word is crossed in leaps over its subtrees. A whole one is replayed from a bookmark.

use super::Figure;
use super::frames::Frames;
use crate::derive::rewrite::Word;
use crate::derive::stretch::FoldedWord;
use crate::derive::whole;
use crate::error::Result;
use crate::grammar::Grammar;
use crate::grammar::model::Letter;
use crate::progress::Progress;
use crate::stack::deeper;
use crate::turtle::{Facet, Habits, Mode, ModeKey, Paper, Snapshot, State, Stroke, Turtle, Visits};
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;
use std::sync::Arc;

const MAX_BOOKMARKS: usize = 2048;

/// Where to stop.
#[derive(Clone, Debug)]
pub enum Goal {
    /// At this position, from 0.
    Symbol(BigUint),
    /// At the symbol that draws this segment.
    Segment(u128),
}

/// Just after a symbol.
#[derive(Clone, Debug)]
pub struct Reading {
    pub position: BigUint,
    pub turtle: State,
    /// So far, and the one that this symbol draws.
    pub segments: u128,
    pub stroke: Option<Stroke>,
}

pub struct Tape {
    grammar: Arc<Grammar>,
    pub length: BigUint,
    storage: Storage,
}

enum Storage {
    Folded(FoldedWord, Leaps),
    Whole(Word, Vec<Bookmark>),
}

struct Bookmark {
    position: usize,
    arguments: usize,
    segments: u128,
    turtle: Snapshot,
}

/// A turtle that counts what it reads and draws.
struct Head<'a> {
    grammar: &'a Grammar,
    turtle: Turtle<'a>,
    symbols: BigUint,
    tally: Tally,
}

#[derive(Default)]
struct Tally {
    segments: u128,
    last: Option<Stroke>,
}

impl Paper for Tally {
    fn stroke(&mut self, stroke: Stroke) {
        (self.segments, self.last) = (self.segments + 1, Some(stroke));
    }

    fn facet(&mut self, _: Facet) {}
}

impl<'a> Head<'a> {
    fn new(grammar: &'a Grammar, state: State) -> Self {
        Self {
            grammar,
            turtle: Habits::of(grammar).turtle(state),
            symbols: BigUint::ZERO,
            tally: Tally::default(),
        }
    }

    fn read(&mut self, letter: Letter, arguments: &[f64]) {
        self.symbols += 1u32;
        self.tally.last = None;
        // The figure has read the same word, and has met any fault.
        _ = self.turtle.read(letter, arguments, &mut self.tally);
    }

    /// Whether the goal lies beyond so many more symbols and segments.
    fn falls_short(&self, goal: &Goal, symbols: &BigUint, segments: u128) -> bool {
        match goal {
            Goal::Symbol(position) => &self.symbols + symbols <= *position,
            Goal::Segment(segment) => self.tally.segments + segments <= *segment,
        }
    }

    fn has_reached(&self, goal: &Goal) -> bool {
        !self.falls_short(goal, &BigUint::ZERO, 0)
    }
}

/// What a subtree does to the turtle.
#[derive(Clone, Copy)]
struct Leap {
    end: State,
    segments: u128,
    visits: Option<Visits>,
}

#[derive(Default)]
struct Leaps {
    known: FxHashMap<(u32, ModeKey), Leap>,
    frames: Frames,
}

impl Leaps {
    fn over(&mut self, grammar: &Grammar, word: &FoldedWord, node: u32, mode: Mode) -> Leap {
        let key = (node, mode.key());
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        let mut head = Box::new(Head::new(grammar, State::entering(mode)));
        deeper(|| self.walk(word, node, &Goal::Segment(u128::MAX), &mut head));
        self.frames.settle(&mut head.turtle.state);
        let leap = Leap {
            end: head.turtle.state,
            segments: head.tally.segments,
            visits: head.turtle.visits,
        };
        self.known.insert(key, leap);
        leap
    }

    fn walk(&mut self, word: &FoldedWord, node: u32, goal: &Goal, head: &mut Head) {
        let (grammar, node) = (head.grammar, &word.0[node as usize]);
        for ((letter, arguments), &child) in node.word.modules(grammar).zip(&node.children) {
            match child {
                _ if head.has_reached(goal) => return,
                None => head.read(letter, arguments),
                Some(child) => {
                    let Leap {
                        end,
                        segments,
                        visits,
                    } = self.over(grammar, word, child, head.turtle.state.mode);
                    let symbols = &word.0[child as usize].length;
                    let link = visits.and(head.turtle.visits).is_some();
                    if !head.falls_short(goal, symbols, segments + u128::from(link)) {
                        return deeper(|| self.walk(word, child, goal, head));
                    }
                    visits
                        .into_iter()
                        .for_each(|visits| head.turtle.visit(visits, &mut head.tally));
                    head.turtle.leap(&end);
                    head.symbols += symbols;
                    head.tally.segments += segments;
                }
            }
        }
    }
}

impl Tape {
    pub fn new(figure: &Figure, progress: &Progress) -> Result<Self> {
        let (grammar, order) = (figure.grammar.clone(), figure.order());
        let folded = match figure.traits.is_shared {
            true => FoldedWord::fold(&grammar, order)?,
            false => None,
        };
        let (length, storage) = match folded {
            Some(word) => (
                word.length().clone(),
                Storage::Folded(word, Leaps::default()),
            ),
            None => {
                let word = whole::derive(&grammar, order, progress)?;
                let bookmarks = bookmarks(&grammar, &word, progress)?;
                (word.letters.len().into(), Storage::Whole(word, bookmarks))
            }
        };
        let mut tape = Self {
            grammar,
            length,
            storage,
        };
        // The first reading is the slow one.
        tape.read(&Goal::Segment(u128::MAX));
        Ok(tape)
    }

    /// `None` if the word ends before the goal.
    pub fn read(&mut self, goal: &Goal) -> Option<Reading> {
        let mut head = Head::new(&self.grammar, State::initial(&self.grammar));
        match &mut self.storage {
            Storage::Folded(word, leaps) => {
                leaps.walk(word, word.0.len() as u32 - 1, goal, &mut head)
            }
            Storage::Whole(word, bookmarks) => {
                let is_before =
                    |mark: &Bookmark| head.falls_short(goal, &mark.position.into(), mark.segments);
                let mark = bookmarks[..bookmarks.partition_point(is_before)].last()?;
                head.turtle.resume(&mark.turtle);
                (head.symbols, head.tally.segments) = (mark.position.into(), mark.segments);
                for (letter, arguments) in
                    word.modules_from(&self.grammar, mark.position, mark.arguments)
                {
                    head.read(letter, arguments);
                    if head.has_reached(goal) {
                        break;
                    }
                }
            }
        }
        head.has_reached(goal).then(|| Reading {
            position: head.symbols - 1u32,
            turtle: head.turtle.state,
            segments: head.tally.segments,
            stroke: head.tally.last,
        })
    }

    /// Up to `count` of them.
    pub fn modules(&self, from: &BigUint, count: usize) -> Vec<(Letter, Vec<f64>)> {
        let mut modules = Vec::new();
        match &self.storage {
            Storage::Folded(word, _) => {
                word.visit(&self.grammar, from.clone(), &mut |letter, arguments| {
                    modules.push((letter, arguments.to_vec()));
                    modules.len() < count
                })
            }
            Storage::Whole(word, bookmarks) => {
                let from = from.to_usize().unwrap_or(usize::MAX);
                if let Some(mark) = bookmarks.iter().rfind(|mark| mark.position <= from) {
                    let rest = word.modules_from(&self.grammar, mark.position, mark.arguments);
                    let wanted = rest.skip(from - mark.position).take(count);
                    modules.extend(wanted.map(|(letter, arguments)| (letter, arguments.to_vec())));
                }
            }
        }
        modules
    }
}

fn bookmarks(grammar: &Grammar, word: &Word, progress: &Progress) -> Result<Vec<Bookmark>> {
    let stride = (word.letters.len() / MAX_BOOKMARKS).max(MAX_BOOKMARKS);
    let mut head = Head::new(grammar, State::initial(grammar));
    let (mut bookmarks, mut arguments) = (Vec::new(), 0);
    for (position, (letter, own)) in word.modules(grammar).enumerate() {
        if position % stride == 0 {
            progress.report(position as f64 / word.letters.len() as f64)?;
            bookmarks.push(Bookmark {
                position,
                arguments,
                segments: head.tally.segments,
                turtle: head.turtle.snapshot(),
            });
        }
        head.read(letter, own);
        arguments += own.len();
    }
    Ok(bookmarks)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tape(name: &str, order: u32) -> (Figure, Tape) {
        let figure = Figure::new(&Grammar::preset(name).unwrap(), order).unwrap();
        let tape = Tape::new(&figure, &Progress::default()).unwrap();
        (figure, tape)
    }

    #[test]
    fn each_segment_has_its_symbol_in_every_preset_up_to_its_highest_order() {
        for name in Grammar::preset_names() {
            let grammar = Grammar::preset(name).unwrap();
            let highest = grammar.highest_order().map(|order| order.min(24));
            for order in [Some(grammar.default_order()), highest]
                .into_iter()
                .flatten()
            {
                let (figure, mut tape) = tape(name, order);
                let count = figure.segment_count();
                for index in [0, count / 7, count / 3 * 2, count - 1] {
                    let reading = tape.read(&Goal::Segment(index)).unwrap();
                    let segment = figure.segments_from(index).next().unwrap();
                    let error = reading.turtle.position.distance(segment.to.into());
                    let step = figure.tree.top().summary.mean_step();
                    assert!(error < 0.1 * step, "{name} {order}, segment {index}");
                    let (letter, _) = tape.modules(&reading.position, 1)[0];
                    assert!(figure.grammar().alphabet[letter].command.draws());
                    let again = tape.read(&Goal::Symbol(reading.position)).unwrap();
                    assert_eq!(again.segments, index + 1);
                }
                assert!(tape.read(&Goal::Segment(count)).is_none());
                assert!(tape.read(&Goal::Symbol(tape.length.clone())).is_none());
            }
        }
    }

    #[test]
    fn the_turtle_turns_at_the_symbol_that_says_so() {
        // +BF-AFA-FB+
        let (_, mut tape) = tape("hilbert", 1);
        let mut after = |position: u32| {
            let turtle = tape.read(&Goal::Symbol(position.into())).unwrap().turtle;
            [turtle.position, turtle.frame.x_axis].map(|vector| [vector.x, vector.y])
        };
        assert_eq!(after(0), [[0.0, 0.0], [0.0, 1.0]]);
        assert_eq!(after(2), [[0.0, 1.0], [0.0, 1.0]]);
        assert_eq!(after(3), [[0.0, 1.0], [1.0, 0.0]]);
        assert_eq!(after(10), [[1.0, 0.0], [1.0, 0.0]]);
    }
}
