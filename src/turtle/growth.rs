//! Reads a module that is part of the way through being rewritten.
//!
//! At `grown` = 0 the turtle draws what the module draws, and at 1 what its successor draws. Between them:
//!
//! | the module | example | what happens |
//! |---|---|---|
//! | does nothing | `A -> F[+A]A` | the successor grows from nothing, at its final angles |
//! | is one step | `F -> F[+F]F` | the successor's own steps share the old length, and its branches grow from nothing |
//! | is found again in its successor | `!(w) -> !(2*w)` | its parameters pass to their new values, and the rest grows from nothing |
//! | is anything else | `+ -> -` | it fades away while the successor grows |
use super::state::rotation;
use super::{MarkSink, Turtle, TurtleState};
use crate::derive::rewrite::Word;
use crate::error::Result;
use crate::grammar::angle::Angle;
use crate::grammar::model::{Axis, Command, Letter, Quantity, Symbol};
use crate::stack::grow_if_needed;
use glam::{DMat3, DQuat, FloatExt};

/// The fractions of their full effect that commands have.
#[derive(Clone, Copy, PartialEq)]
pub struct Maturity {
    pub length: f64,
    /// This scales organs too.
    pub width: f64,
    /// This applies to all that changes the turtle for later modules: turns, tropism and scaling.
    pub turn: f64,
}

impl Maturity {
    pub const FULL: Self = Self::uniform(1.0);

    const fn uniform(fraction: f64) -> Self {
        Self {
            length: fraction,
            width: fraction,
            turn: fraction,
        }
    }

    /// A small copy of the finished shape.
    fn miniature(fraction: f64) -> Self {
        Self {
            turn: 1.0,
            ..Self::uniform(fraction)
        }
    }

    #[inline]
    pub fn of_angle(self, angle: Angle) -> Angle {
        if self.turn == 1.0 {
            angle
        } else {
            angle.scaled(self.turn)
        }
    }

    #[inline]
    pub fn of_factor(self, factor: f64) -> f64 {
        if self.turn == 1.0 {
            factor
        } else {
            1f64.lerp(factor, self.turn)
        }
    }
}

/// A module that no rule changes any more, and that does something.
struct Instruction<'g> {
    symbol: &'g Symbol,
    arguments: Vec<f64>,
    /// Whether it lies inside brackets, where it cannot affect what follows the word.
    is_in_branch: bool,
}

impl Instruction<'_> {
    fn is_step(&self) -> bool {
        let command = self.symbol.command;
        !self.is_in_branch
            && matches!(
                command,
                Command::Forward { .. }
                    | Command::Stride { .. }
                    | Command::ForwardSkewed { .. }
                    | Command::Step(_)
            )
    }

    fn is_like(&self, other: &Self) -> bool {
        let kind = |instruction: &Self| (instruction.symbol.command, instruction.symbol.arity);
        kind(self) == kind(other)
    }
}

impl<'g> Turtle<'g> {
    /// Reads a module that has come the fraction `grown` of the way to being `successor`.
    pub fn read_growing<'w>(
        &mut self,
        module: (Letter, &'w [f64]),
        successor: impl Iterator<Item = (Letter, &'w [f64])>,
        grown: f64,
        sink: &mut impl MarkSink,
    ) -> Result<()> {
        // The old module must not use up random numbers, or the end of the growth would differ from the next order.
        let chance = self.rewriter.scratch.chance;
        let mut old = self.instructions([module].into_iter())?;
        self.rewriter.scratch.chance = chance;
        let new = self.instructions(successor)?;
        if !is_balanced(&old) {
            old.clear();
        }
        let is_found_again = |part: &[Instruction]| {
            !part[0].is_in_branch && part.iter().zip(&old).all(|(new, old)| new.is_like(old))
        };
        let result = match &old[..] {
            [] => self.grow_bud(&new, grown, sink),
            [step] if step.is_step() && self.length_of(&new) * self.length_of(&old) > 0.0 => {
                self.divide_step(step, &new, grown, sink)
            }
            _ => match new.windows(old.len()).position(is_found_again) {
                Some(start) => self.carry_over(&old, &new, start, grown, sink),
                None => (self.run_all(&old, 1.0 - grown, sink))
                    .and_then(|()| self.run_all(&new, grown, sink)),
            },
        };
        self.maturity = Maturity::FULL;
        result
    }

    /// Applies the rules of decomposition and interpretation, and drops the modules that do nothing.
    fn instructions<'w>(
        &mut self,
        modules: impl Iterator<Item = (Letter, &'w [f64])>,
    ) -> Result<Vec<Instruction<'g>>> {
        let grammar = self.config.grammar;
        let mut word = Word::default();
        for (letter, arguments) in modules {
            self.decompose_into(letter, arguments, &mut word)?;
        }
        let mut depth = 0;
        let instructions = word.modules(grammar).map(|(letter, arguments)| {
            let symbol = &grammar.alphabet[letter];
            let is_in_branch = depth > 0;
            depth += i32::from(symbol.command == Command::Push)
                - i32::from(symbol.command == Command::Pop);
            Instruction {
                symbol,
                arguments: arguments.to_vec(),
                is_in_branch,
            }
        });
        Ok(instructions
            .filter(|instruction| instruction.symbol.command != Command::None)
            .collect())
    }

    fn decompose_into(&mut self, letter: Letter, arguments: &[f64], out: &mut Word) -> Result<()> {
        let grammar = self.config.grammar;
        let rules = grammar.decompositions_for(letter);
        let Some(parts) = self.rewriter.apply_first_match(rules, arguments)? else {
            return self.interpret(
                letter,
                arguments,
                grammar.interpretation.depth,
                &mut |_, letter, arguments| {
                    out.letters.push(letter);
                    out.arguments.extend(arguments);
                    Ok(())
                },
            );
        };
        self.count_interpreted(parts.letters.len())?;
        grow_if_needed(|| {
            (parts.modules(grammar))
                .try_for_each(|(letter, arguments)| self.decompose_into(letter, arguments, out))
        })
    }

    /// The sum of the steps outside branches.
    fn length_of(&self, instructions: &[Instruction]) -> f64 {
        let steps = instructions
            .iter()
            .filter(|instruction| instruction.is_step());
        steps
            .map(|step| self.step_length(step.symbol.command, step.arguments.first().copied()))
            .sum()
    }

    fn run_at(
        &mut self,
        instruction: &Instruction,
        maturity: Maturity,
        sink: &mut impl MarkSink,
    ) -> Result<()> {
        self.maturity = maturity;
        if instruction.symbol.command != Command::Cut || maturity == Maturity::FULL {
            return self.run(instruction.symbol, &instruction.arguments, sink);
        }
        // What is about to be cut off shrinks away.
        self.maturity = Maturity::FULL;
        self.scale(Quantity::Step, 1.0 - maturity.length);
        self.scale(Quantity::Width, 1.0 - maturity.length);
        Ok(())
    }

    /// Runs instructions with a fraction of their effect. Branches keep their shape.
    fn run_all(
        &mut self,
        instructions: &[Instruction],
        fraction: f64,
        sink: &mut impl MarkSink,
    ) -> Result<()> {
        for instruction in instructions {
            let maturity = if instruction.is_in_branch {
                Maturity::miniature(fraction)
            } else {
                Maturity::uniform(fraction)
            };
            self.run_at(instruction, maturity, sink)?;
        }
        Ok(())
    }

    fn grow_bud(
        &mut self,
        new: &[Instruction],
        grown: f64,
        sink: &mut impl MarkSink,
    ) -> Result<()> {
        let before = self.state;
        for instruction in new {
            let is_scaling = !instruction.is_in_branch
                && matches!(
                    instruction.symbol.command,
                    Command::Scale { .. } | Command::Width
                );
            let maturity = if is_scaling {
                Maturity::uniform(grown)
            } else {
                Maturity::miniature(grown)
            };
            self.run_at(instruction, maturity, sink)?;
        }
        self.turn_back(&before, grown);
        Ok(())
    }

    /// Keeps only the fraction `grown` of the turn since `before`, so that older parts further on do not jump.
    fn turn_back(&mut self, before: &TurtleState, grown: f64) {
        let state = &mut self.state;
        if self.config.planar {
            state.heading = before.heading + (state.heading + -before.heading).scaled(grown);
            state.frame = rotation(Axis::Yaw, state.heading.sin_cos());
        } else if state.frame != before.frame {
            let [from, to] =
                [before.frame, state.frame].map(|frame| DQuat::from_mat3(&frame).normalize());
            state.frame = DMat3::from_quat(from.slerp(to, grown));
        }
    }

    fn divide_step(
        &mut self,
        old: &Instruction,
        new: &[Instruction],
        grown: f64,
        sink: &mut impl MarkSink,
    ) -> Result<()> {
        let shrunk = self.length_of(std::slice::from_ref(old)) / self.length_of(new);
        let steps = new
            .iter()
            .filter(|instruction| instruction.is_step())
            .count();
        let of_steps = Maturity {
            length: shrunk.lerp(1.0, grown),
            width: if old.symbol.command.draws() {
                1.0
            } else {
                grown
            },
            // The tropism acts after each step, so at first the steps share the old one's turn.
            turn: (steps as f64).recip().lerp(1.0, grown),
        };
        for instruction in new {
            if instruction.is_step() {
                self.run_at(instruction, of_steps, sink)?;
            } else {
                self.run_all(std::slice::from_ref(instruction), grown, sink)?;
            }
        }
        Ok(())
    }

    /// `old` is found again in `new`, from `start` on.
    fn carry_over(
        &mut self,
        old: &[Instruction],
        new: &[Instruction],
        start: usize,
        grown: f64,
        sink: &mut impl MarkSink,
    ) -> Result<()> {
        self.run_all(&new[..start], grown, sink)?;
        for (old, new) in old.iter().zip(&new[start..]) {
            let pairs = old.arguments.iter().zip(&new.arguments);
            let arguments = pairs.map(|(&old, &new)| old.lerp(new, grown)).collect();
            self.run_at(&Instruction { arguments, ..*new }, Maturity::FULL, sink)?;
        }
        self.run_all(&new[start + old.len()..], grown, sink)
    }
}

/// Whether brackets and braces pair up. Half of a pair cannot fade away.
fn is_balanced(instructions: &[Instruction]) -> bool {
    let count = |command| {
        instructions
            .iter()
            .filter(|instruction| instruction.symbol.command == command)
            .count()
    };
    count(Command::Push) == count(Command::Pop)
        && count(Command::BeginPolygon) == count(Command::EndPolygon)
}
