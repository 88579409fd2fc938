//! A figure's word as a tape that can be read anywhere: which symbol is there, which segment it
//! draws, and where it leaves the turtle.
//!
//! A folded word is read by skipping whole subtrees. A word stored in full is replayed from the nearest checkpoint.

use super::Figure;
use super::rotations::RotationCache;
use crate::derive::folded::FoldedWord;
use crate::derive::rewrite::Word;
use crate::derive::whole;
use crate::error::Result;
use crate::grammar::Grammar;
use crate::grammar::model::Letter;
use crate::progress::Progress;
use crate::stack::grow_if_needed;
use crate::turtle::{
    Facet, MarkSink, Mode, ModeKey, Organ, Stroke, Turtle, TurtleConfig, TurtleSnapshot,
    TurtleState, Visits,
};
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Checkpoints are spaced so that there are about this many at most, which bounds their memory.
const MAX_CHECKPOINTS: usize = 2048;
/// A replay of this many modules is quick enough to need no checkpoint between.
const MIN_CHECKPOINT_STRIDE: usize = 2048;

/// Where a read stops.
#[derive(Clone, Debug)]
pub enum Goal {
    /// The symbol at this position, counted from 0.
    Symbol(BigUint),
    /// The symbol that draws this segment.
    Segment(u128),
}

/// The state just after the symbol at `position`.
#[derive(Clone, Debug)]
pub struct TapeReading {
    pub position: BigUint,
    pub turtle: TurtleState,
    /// The number of segments drawn so far, including this symbol's.
    pub segments: u128,
    /// The segment that this symbol draws, if any.
    pub stroke: Option<Stroke>,
}

pub struct Tape {
    grammar: Arc<Grammar>,
    pub length: BigUint,
    storage: TapeStorage,
}

enum TapeStorage {
    Folded(FoldedWord, EffectCache),
    Whole(Word, Vec<Checkpoint>),
}

struct Checkpoint {
    position: usize,
    arguments: usize,
    segments: u128,
    turtle: TurtleSnapshot,
}

/// A turtle that counts what it reads and draws.
struct ReadHead<'a> {
    grammar: &'a Grammar,
    turtle: Turtle<'a>,
    symbols: BigUint,
    counter: SegmentCounter,
}

#[derive(Default)]
struct SegmentCounter {
    segments: u128,
    last: Option<Stroke>,
}

impl MarkSink for SegmentCounter {
    fn stroke(&mut self, stroke: Stroke) {
        self.segments += 1;
        self.last = Some(stroke);
    }

    fn facet(&mut self, _: Facet) {}

    fn organ(&mut self, _: Organ) {}
}

impl<'a> ReadHead<'a> {
    fn new(grammar: &'a Grammar, state: TurtleState) -> Self {
        Self {
            grammar,
            turtle: TurtleConfig::of(grammar).turtle(state),
            symbols: BigUint::ZERO,
            counter: SegmentCounter::default(),
        }
    }

    fn read(&mut self, letter: Letter, arguments: &[f64]) {
        self.symbols += 1u32;
        self.counter.last = None;
        // Building the figure read the same word, and would have reported any error.
        _ = self.turtle.read(letter, arguments, &mut self.counter);
    }

    /// Whether the goal is still ahead after advancing by `symbols` and `segments`.
    fn falls_short(&self, goal: &Goal, symbols: &BigUint, segments: u128) -> bool {
        match goal {
            Goal::Symbol(position) => &self.symbols + symbols <= *position,
            Goal::Segment(segment) => self.counter.segments + segments <= *segment,
        }
    }

    fn has_reached(&self, goal: &Goal) -> bool {
        !self.falls_short(goal, &BigUint::ZERO, 0)
    }
}

/// What a subtree does to the turtle.
#[derive(Clone, Copy)]
struct SubtreeEffect {
    end: TurtleState,
    segments: u128,
    visits: Option<Visits>,
}

#[derive(Default)]
struct EffectCache {
    known: FxHashMap<(u32, ModeKey), SubtreeEffect>,
    rotations: RotationCache,
}

impl EffectCache {
    fn effect_of(
        &mut self,
        grammar: &Grammar,
        word: &FoldedWord,
        node: u32,
        mode: Mode,
    ) -> SubtreeEffect {
        let key = (node, mode.key());
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        let mut head = Box::new(ReadHead::new(grammar, TurtleState::entering(mode)));
        grow_if_needed(|| self.walk(word, node, &Goal::Segment(u128::MAX), &mut head));
        self.rotations.snap(&mut head.turtle.state);
        let effect = SubtreeEffect {
            end: head.turtle.state,
            segments: head.counter.segments,
            visits: head.turtle.visits,
        };
        self.known.insert(key, effect);
        effect
    }

    fn walk(&mut self, word: &FoldedWord, node: u32, goal: &Goal, head: &mut ReadHead) {
        let grammar = head.grammar;
        let node = &word.0[node as usize];
        for ((letter, arguments), &child) in node.word.modules(grammar).zip(&node.children) {
            match child {
                _ if head.has_reached(goal) => return,
                None => head.read(letter, arguments),
                Some(child) => {
                    let SubtreeEffect {
                        end,
                        segments,
                        visits,
                    } = self.effect_of(grammar, word, child, head.turtle.state.mode);
                    let symbols = &word.0[child as usize].length;
                    let link = visits.and(head.turtle.visits).is_some();
                    if !head.falls_short(goal, symbols, segments + u128::from(link)) {
                        return grow_if_needed(|| self.walk(word, child, goal, head));
                    }
                    if let Some(visits) = visits {
                        head.turtle.visit(visits, &mut head.counter);
                    }
                    head.turtle.skip_subtree(&end);
                    head.symbols += symbols;
                    head.counter.segments += segments;
                }
            }
        }
    }
}

impl Tape {
    pub fn new(figure: &Figure, progress: &Progress) -> Result<Self> {
        let grammar = figure.grammar.clone();
        let order = figure.order();
        let folded = if figure.traits.is_shared {
            FoldedWord::fold(&grammar, order)?
        } else {
            None
        };
        let (length, storage) = match folded {
            Some(word) => (
                word.length().clone(),
                TapeStorage::Folded(word, EffectCache::default()),
            ),
            None => {
                let word = whole::derive(&grammar, order, progress)?;
                let checkpoints = checkpoints(&grammar, &word, progress)?;
                (
                    word.letters.len().into(),
                    TapeStorage::Whole(word, checkpoints),
                )
            }
        };
        let mut tape = Self {
            grammar,
            length,
            storage,
        };
        // Reading to the end fills the cache of subtree effects, so that later reads are fast.
        tape.read(&Goal::Segment(u128::MAX));
        Ok(tape)
    }

    /// Returns `None` if the word ends before the goal.
    pub fn read(&mut self, goal: &Goal) -> Option<TapeReading> {
        let mut head = ReadHead::new(&self.grammar, TurtleState::initial(&self.grammar));
        match &mut self.storage {
            TapeStorage::Folded(word, effects) => {
                effects.walk(word, word.0.len() as u32 - 1, goal, &mut head)
            }
            TapeStorage::Whole(word, checkpoints) => {
                let is_before = |checkpoint: &Checkpoint| {
                    head.falls_short(goal, &checkpoint.position.into(), checkpoint.segments)
                };
                let checkpoint = checkpoints[..checkpoints.partition_point(is_before)].last()?;
                head.turtle.resume(&checkpoint.turtle);
                head.symbols = checkpoint.position.into();
                head.counter.segments = checkpoint.segments;
                for (letter, arguments) in
                    word.modules_from(&self.grammar, checkpoint.position, checkpoint.arguments)
                {
                    head.read(letter, arguments);
                    if head.has_reached(goal) {
                        break;
                    }
                }
            }
        }
        head.has_reached(goal).then(|| TapeReading {
            position: head.symbols - 1u32,
            turtle: head.turtle.state,
            segments: head.counter.segments,
            stroke: head.counter.last,
        })
    }

    /// Returns up to `count` modules, starting at position `from`.
    pub fn modules(&self, from: &BigUint, count: usize) -> Vec<(Letter, Vec<f64>)> {
        let mut modules = Vec::new();
        match &self.storage {
            TapeStorage::Folded(word, _) => {
                word.visit(&self.grammar, from.clone(), &mut |letter, arguments| {
                    modules.push((letter, arguments.to_vec()));
                    modules.len() < count
                })
            }
            TapeStorage::Whole(word, checkpoints) => {
                let from = from.to_usize().unwrap_or(usize::MAX);
                if let Some(checkpoint) = checkpoints
                    .iter()
                    .rfind(|checkpoint| checkpoint.position <= from)
                {
                    let rest =
                        word.modules_from(&self.grammar, checkpoint.position, checkpoint.arguments);
                    let wanted = rest.skip(from - checkpoint.position).take(count);
                    modules.extend(wanted.map(|(letter, arguments)| (letter, arguments.to_vec())));
                }
            }
        }
        modules
    }
}

fn checkpoints(grammar: &Grammar, word: &Word, progress: &Progress) -> Result<Vec<Checkpoint>> {
    let stride = (word.letters.len() / MAX_CHECKPOINTS).max(MIN_CHECKPOINT_STRIDE);
    let mut head = ReadHead::new(grammar, TurtleState::initial(grammar));
    let mut checkpoints = Vec::new();
    let mut arguments = 0;
    for (position, (letter, own)) in word.modules(grammar).enumerate() {
        if position % stride == 0 {
            progress.report(position as f64 / word.letters.len() as f64)?;
            checkpoints.push(Checkpoint {
                position,
                arguments,
                segments: head.counter.segments,
                turtle: head.turtle.snapshot(),
            });
        }
        head.read(letter, own);
        arguments += own.len();
    }
    Ok(checkpoints)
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
                    // An interpreted symbol may draw several segments, and the turtle then stands after the last.
                    let is_interpreted = !grammar.interpretation.rules.is_empty();
                    if is_interpreted && (index + 2..=count).contains(&reading.segments) {
                        continue;
                    }
                    let segment = figure.segments_from(index).next().unwrap();
                    let error = reading.turtle.position.distance(segment.to.into());
                    let step = figure.tree.top().summary.mean_step();
                    assert!(error < 0.1 * step, "{name} {order}, segment {index}");
                    let (letter, _) = tape.modules(&reading.position, 1)[0];
                    assert!(is_interpreted || figure.grammar().alphabet[letter].command.draws());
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
