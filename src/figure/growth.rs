//! A figure between two orders. The turtle draws it anew, with the last rewriting only partly done.
use super::Figure;
use super::expanded::Grouper;
use super::shared::SharedTree;
use super::tree::Tree;
use crate::derive::rewrite::{Rewriter, Word};
use crate::derive::whole;
use crate::error::Result;
use crate::progress::Progress;
use crate::turtle::{TurtleConfig, TurtleState};
use std::sync::{Arc, OnceLock};

/// The way from one order of a figure to the next.
#[derive(Debug)]
pub struct Growth {
    pub low: Figure,
    pub high: Figure,
    /// Only a figure that is expanded whole needs this. It is `None` if the words could not be derived.
    rewriting: OnceLock<Option<Rewriting>>,
}

#[derive(Debug)]
struct Rewriting {
    before: Word,
    after: Word,
    /// For each module of `before`, the number of modules that replace it, or `None` if it stays.
    lengths: Vec<Option<usize>>,
}

/// One moment of a growth. Its figure is built when it is first needed, so that the planner does that work.
#[derive(Debug)]
pub struct GrowthStage {
    pub growth: Arc<Growth>,
    /// From 0 at the lower order to 1 at the higher.
    pub grown: f64,
    figure: OnceLock<Figure>,
}

impl Growth {
    /// `high` is the order after `low`, of the same grammar.
    pub fn new(low: &Figure, high: &Figure) -> Arc<Self> {
        Arc::new(Self {
            low: low.clone(),
            high: high.clone(),
            rewriting: OnceLock::new(),
        })
    }

    pub fn stage(self: &Arc<Self>, grown: f64) -> Arc<GrowthStage> {
        Arc::new(GrowthStage {
            growth: self.clone(),
            grown,
            figure: OnceLock::new(),
        })
    }

    fn tree(&self, grown: f64) -> Option<Tree> {
        let high = &self.high;
        if high.traits.is_shared {
            return Some(
                SharedTree::growing(&high.grammar, high.order, Some(grown))
                    .ok()??
                    .tree,
            );
        }
        let rewriting = self.rewriting.get_or_init(|| self.last_rewriting().ok());
        self.expanded(rewriting.as_ref()?, grown).ok()
    }

    fn last_rewriting(&self) -> Result<Rewriting> {
        let grammar = self.low.grammar();
        let mut rewriter = Rewriter::new(grammar);
        let word = whole::rewritten(&mut rewriter, self.low.order, &Progress::default())?;
        let before = whole::cut(grammar, &word);
        let (after, rules) = whole::step(&mut rewriter, &before, self.low.order)?;
        let lengths = rules
            .iter()
            .map(|rule| rule.map(|rule| rule.successor.letters.len()));
        Ok(Rewriting {
            before,
            after,
            lengths: lengths.collect(),
        })
    }

    fn expanded(&self, rewriting: &Rewriting, grown: f64) -> Result<Tree> {
        let grammar = self.high.grammar();
        let mut turtle = TurtleConfig::of(grammar).turtle(TurtleState::initial(grammar));
        let mut grouper = Grouper::default();
        let mut after = rewriting.after.modules(grammar);
        for (module, length) in rewriting.before.modules(grammar).zip(&rewriting.lengths) {
            let (letter, arguments) = module;
            if length.is_some() || !grammar.decompositions_for(letter).is_empty() {
                let successor = after.by_ref().take(length.unwrap_or(1));
                turtle.read_growing(module, successor, grown, &mut grouper.marks)?;
            } else {
                after.next();
                turtle.read(letter, arguments, &mut grouper.marks)?;
            }
            grouper.flush();
        }
        Ok(grouper.into_tree())
    }
}

impl GrowthStage {
    /// If the figure in between exceeds a limit that neither order does, the higher order stands in for it.
    pub fn figure(&self) -> &Figure {
        self.figure.get_or_init(|| {
            let Growth { low, high, .. } = &*self.growth;
            if self.grown <= 0.0 {
                return low.clone();
            }
            let Some(mut tree) = (self.grown < 1.0)
                .then(|| self.growth.tree(self.grown))
                .flatten()
            else {
                return high.clone();
            };
            tree.measure_roughly();
            Figure {
                grid: None,
                ..high.with_tree(tree)
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::Grammar;
    use glam::DVec3;

    fn growth(text: &str, from: u32) -> Arc<Growth> {
        let grammar = Grammar::preset(text)
            .or_else(|_| Grammar::parse(text))
            .unwrap();
        let [low, high] = [from, from + 1].map(|order| Figure::new(&grammar, order).unwrap());
        Growth::new(&low, &high)
    }

    fn ends(figure: &Figure) -> Vec<DVec3> {
        figure.segments().map(|segment| segment.to.into()).collect()
    }

    /// The total length of the lines, and their centre of mass times that length.
    fn moments(figure: &Figure) -> glam::DVec4 {
        let moment = |segment: crate::figure::Segment| {
            let [from, to] = [segment.from, segment.to].map(DVec3::from);
            from.midpoint(to).extend(1.0) * from.distance(to)
        };
        figure.segments().map(moment).sum()
    }

    #[test]
    fn a_bud_starts_from_nothing_and_a_parameter_passes_to_its_new_value() {
        let growth = growth("axiom: F(1)A\nF(x) -> F(3*x)\nA -> [+F(2)]A", 0);
        for grown in [0.25, 0.5] {
            let stem = 1.0 + 2.0 * grown;
            let expected = [
                DVec3::new(stem, 0.0, 0.0),
                DVec3::new(stem, 2.0 * grown, 0.0),
            ];
            assert_eq!(ends(growth.stage(grown).figure()), expected);
        }
    }

    #[test]
    fn no_plant_jumps_as_its_growth_begins_or_ends() {
        const MOMENT: f64 = 1e-6;
        let stochastic = "axiom: F\nangle: 25\nF -> F[+F]F[-F]F : 0.5\nF -> F[+F]F : 0.5";
        let with_context = "axiom: BFAFA\nangle: 30\nignore: F\nB < A -> [+F]B\nF -> FF";
        for plant in [
            "plant",
            "tree3d",
            "bush",
            "herb",
            "conifer",
            "fern3d",
            "sunflower",
            stochastic,
            with_context,
        ] {
            for order in 1..4 {
                let growth = growth(plant, order);
                let scale = moments(&growth.high).length();
                for (grown, whole) in [(MOMENT, &growth.low), (1.0 - MOMENT, &growth.high)] {
                    let jump = moments(growth.stage(grown).figure()).distance(moments(whole));
                    assert!(
                        jump <= 1e-3 * scale,
                        "{plant} at {order} + {grown}: {jump} of {scale}"
                    );
                }
            }
        }
    }
}
