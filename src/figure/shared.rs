//! Builds the tree of a deterministic context-free grammar: each (module, depth) is walked once.
//! The work is proportional to rules times order, however long the word is.

use super::rotations::RotationCache;
use super::tree::{Item, MAX_COORDINATE, Placed, Stem, Tree};
use crate::derive::rewrite::{Rewriter, SubtreeKey, Word};
use crate::error::Result;
use crate::grammar::Grammar;
use crate::grammar::model::{Command, Letter, Quantity, Template};
use crate::stack::grow_if_needed;
use crate::turtle::{ModeKey, Turtle, TurtleConfig, TurtleState, Visits};
use rustc_hash::FxHashMap;

/// Sharing is given up after reading this many modules, because the subtrees do not repeat enough.
const MAX_MODULES: usize = 600_000;
/// What a node itself counts towards that limit, in modules.
const NODE_COST: usize = 4;
/// This leaves headroom in a `u128` for sums of indices.
const MAX_SEGMENTS: u128 = 1 << 126;
/// A figure may be this many mean steps across; f64 then keeps 15 bits for the position within a step.
const MAX_STEPS_ACROSS: f64 = (1u64 << 38) as f64;
/// How far rounding in 3D rotations may move a point, in mean steps.
const MAX_DRIFT: f64 = 0.05;

/// Whether each subtree draws the same shape wherever it occurs.
pub fn can_share(grammar: &Grammar) -> bool {
    let closes_its_polygons = |word: &Template| {
        let open = word.letters.iter().try_fold(0u32, |open, &letter| {
            match grammar.alphabet[letter].command {
                Command::BeginPolygon => Some(open + 1),
                Command::EndPolygon => open.checked_sub(1),
                _ => Some(open),
            }
        });
        open == Some(0)
    };
    let is_structure = |letter| {
        matches!(
            grammar.alphabet[letter].command,
            Command::Push
                | Command::Pop
                | Command::BeginPolygon
                | Command::EndPolygon
                | Command::Cut
        )
    };
    let has = |wanted| grammar.alphabet.has(|command| command == wanted);
    let scales_steps = grammar.alphabet.has(|command| {
        matches!(
            command,
            Command::Scale {
                what: Quantity::Step,
                ..
            }
        )
    });
    let depends_on_its_place = grammar
        .alphabet
        .symbols
        .iter()
        .any(|symbol| match symbol.command {
            Command::RollLevel | Command::Droop(_) => true,
            Command::Stride { is_absolute, .. } => is_absolute && symbol.arity > 0 && scales_steps,
            _ => false,
        });
    grammar.is_deterministic_context_free()
        && grammar.tropism.is_none()
        && !depends_on_its_place
        && !(has(Command::Cut) && has(Command::BeginPolygon))
        && closes_its_polygons(&grammar.axiom)
        && grammar.interpretation.all().all(|rule| {
            let is_brace = "{}".contains(&grammar.alphabet[rule.letter].name);
            closes_its_polygons(&rule.successor) && !is_brace
        })
        && !grammar
            .any_rule(|rule| is_structure(rule.letter) || !closes_its_polygons(&rule.successor))
}

pub struct SharedTree {
    /// The tree has no bounds until [`Tree::measure`] runs.
    pub tree: Tree,
    /// The largest rounding error in any placement's rotation, in radians.
    drift: f64,
}

impl SharedTree {
    /// Returns `None` if the grammar cannot be shared at this order.
    pub fn build(grammar: &Grammar, order: u32) -> Result<Option<Self>> {
        Self::growing(grammar, order, None)
    }

    /// With `grown`, the last rewriting has come only that fraction of its way.
    pub fn growing(grammar: &Grammar, order: u32, grown: Option<f64>) -> Result<Option<Self>> {
        if !can_share(grammar) {
            return Ok(None);
        }
        let mut builder = SharedBuilder {
            rewriter: Rewriter::new(grammar),
            config: TurtleConfig::of(grammar),
            known: FxHashMap::default(),
            rotations: RotationCache::default(),
            modules: 0,
            grown,
            built: Self {
                tree: Tree::default(),
                drift: 0.0,
            },
        };
        let axiom = builder.rewriter.axiom()?;
        let mut items = Vec::new();
        builder.walk(
            &axiom,
            order,
            &mut builder.config.turtle(TurtleState::initial(grammar)),
            &mut items,
        )?;
        builder.built.tree.add(items, None);
        Ok((builder.modules <= MAX_MODULES).then_some(builder.built))
    }

    /// Whether squared lengths are still finite, as measuring needs.
    pub fn is_measurable(&self) -> bool {
        let moderate = |x: f64| x < MAX_COORDINATE;
        let mut placements = self
            .tree
            .nodes
            .iter()
            .flat_map(|node| &node.items)
            .filter_map(|item| match item {
                Item::Child(child) => Some(child),
                _ => None,
            });
        self.tree
            .nodes
            .iter()
            .all(|node| moderate(node.summary.reach) && !node.summary.length.is_nan())
            && placements.all(|child| child.place.is_finite() && moderate(child.scale))
    }

    /// Whether indices fit and every step is placed precisely. A grammar's `max-order` overrides the test of precision.
    pub fn is_drawable(&self, grammar: &Grammar) -> bool {
        let summary = &self.tree.top().summary;
        let across = summary.reach / summary.mean_step();
        let precise = grammar.max_order.is_some()
            || across <= MAX_STEPS_ACROSS && across * self.drift <= MAX_DRIFT;
        self.is_measurable() && summary.count < MAX_SEGMENTS && precise
    }
}

/// The cached result of walking a subtree.
#[derive(Clone, Copy)]
struct Unfolded {
    /// The subtree has no node if it draws nothing.
    node: Option<u32>,
    end: TurtleState,
    visits: Option<Visits>,
    /// Whether the subtree ends in a `%` that goes on to cut its parent's branch.
    cuts: bool,
}

struct SharedBuilder<'a> {
    rewriter: Rewriter<'a>,
    config: TurtleConfig<'a>,
    known: FxHashMap<(SubtreeKey, ModeKey), Option<Unfolded>>,
    rotations: RotationCache,
    modules: usize,
    grown: Option<f64>,
    built: SharedTree,
}

impl SharedBuilder<'_> {
    fn walk(
        &mut self,
        word: &Word,
        depth: u32,
        turtle: &mut Turtle,
        items: &mut Vec<Item>,
    ) -> Result<()> {
        let grammar = self.rewriter.grammar;
        self.modules += word.letters.len() + NODE_COST;
        for (letter, arguments) in word.modules(grammar) {
            if self.modules > MAX_MODULES {
                break;
            }
            let command = grammar.alphabet[letter].command;
            let is_cutting = turtle.cutter.is_cutting();
            if let Some(grown) = self.grown.filter(|_| depth == 1 && !is_cutting)
                && let Some(successor) = self
                    .rewriter
                    .apply_first_match(grammar.rules_for(letter), arguments)?
            {
                turtle.read_growing(
                    (letter, arguments),
                    successor.modules(grammar),
                    grown,
                    items,
                )?;
                self.modules += successor.letters.len() + std::mem::take(&mut turtle.interpreted);
                continue;
            }
            if grammar.may_unfold(letter, depth) && !is_cutting {
                // A polygon needs every corner, so nothing inside it is shared.
                if turtle.is_in_polygon() {
                    if let Some((successor, remaining)) =
                        self.rewriter.unfold(letter, arguments, depth)?
                    {
                        grow_if_needed(|| self.walk(&successor, remaining, turtle, items))?;
                        continue;
                    }
                } else if let Some(unfolded) =
                    self.unfold(letter, arguments, depth, &turtle.state)?
                {
                    self.place(&unfolded, command, turtle, items);
                    continue;
                }
            }
            turtle.read(letter, arguments, items)?;
            self.modules += std::mem::take(&mut turtle.interpreted);
        }
        Ok(())
    }

    fn place(
        &mut self,
        unfolded: &Unfolded,
        command: Command,
        turtle: &mut Turtle,
        items: &mut Vec<Item>,
    ) {
        if let Some(visits) = unfolded.visits {
            turtle.visit(visits, items);
        }
        let state = &turtle.state;
        if let Some(node) = unfolded.node {
            let child = Placed {
                node,
                place: state.placement(),
                scale: state.scale,
                pen: state.pen,
            };
            items.push(match &self.built.tree.node(&child).items[..] {
                [Item::Stroke(only)] if command.draws() && command != Command::Visit => {
                    Item::Stroke(child.stroke(only))
                }
                _ => Item::Child(Box::new(child)),
            });
            self.built.drift = self.built.drift.max(state.drift);
        }
        turtle.skip_subtree(&unfolded.end);
        if unfolded.cuts {
            turtle.cutter.passes(Command::Cut);
        }
    }

    /// Walks a module's subtree, or finds it in the cache. Returns `None` if no rule applies.
    fn unfold(
        &mut self,
        letter: Letter,
        arguments: &[f64],
        depth: u32,
        entry: &TurtleState,
    ) -> Result<Option<Unfolded>> {
        let key = (SubtreeKey::new(letter, arguments, depth), entry.mode.key());
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        let mut unfolded = None;
        if let Some((successor, remaining)) = self.rewriter.unfold(letter, arguments, depth)? {
            let mut turtle = Box::new(self.config.turtle(TurtleState::entering(entry.mode)));
            let mut items = Vec::new();
            grow_if_needed(|| self.walk(&successor, remaining, &mut turtle, &mut items))?;
            self.rotations.snap(&mut turtle.state);
            let command = self.rewriter.grammar.alphabet[letter].command;
            let stem = Stem {
                depth,
                draws: command.draws() && command != Command::Visit,
                exit: turtle.state.position,
            };
            let node = (!items.is_empty()).then(|| self.built.tree.add(items, Some(stem)));
            unfolded = Some(Unfolded {
                node,
                end: turtle.state,
                visits: turtle.visits,
                cuts: turtle.cutter.is_cutting(),
            });
        }
        self.known.insert(key, unfolded);
        Ok(unfolded)
    }
}
