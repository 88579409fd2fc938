//! Letters, their meaning to the turtle, and rules.

use super::angle::Angle;
use super::expr::Expr;
use super::source::{Fault, Place};
use crate::error::brief;
use glam::DVec3;
use rustc_hash::FxHashMap;

/// A symbol with a number of parameters, as a position in the [`Alphabet`]. `F` and `F(x)` are two letters.
pub type Letter = u16;

pub const MAX_NESTING: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Axis {
    Yaw,
    Pitch,
    Roll,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    Step,
    Width,
    Angle,
}

/// What the turtle does on a letter. A first parameter, if there is one, gives the amount.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Command {
    None,
    Forward {
        draws: bool,
    },
    /// A step of the length `bare`, or of the parameter times `factor`.
    Stride {
        draws: bool,
        bare: f64,
        factor: f64,
    },
    /// Along Fractint's second heading.
    ForwardAskew {
        draws: bool,
    },
    /// A drawn step in a fixed direction.
    Step(DVec3),
    /// A move by the parameters, along the turtle's heading, left and up.
    Shift,
    /// A line to here from the last visit.
    Visit,
    /// By the grammar's angle, the other way if `negative`.
    Turn {
        axis: Axis,
        negative: bool,
    },
    /// A yaw that counts the other way while reversed.
    TurnBy(Angle),
    /// A turn of the second heading only.
    Skew(Angle),
    /// A yaw that ignores reversal.
    TurnAround(Angle),
    /// Half a turn about the heading.
    RollOver,
    /// A yaw, a pitch and a roll by chance, each of up to so many degrees.
    Jitter(f64),
    Reverse,
    /// Multiplies by `factor`, or divides.
    Scale {
        what: Quantity,
        factor: f64,
        divides: bool,
    },
    /// So many degrees more for every turn from here on.
    WidenAngle(f64),
    Push,
    Pop,
    Width,
    StepColor(u8),
    SetColor(u8),
    RollLevel,
    Cut,
    BeginPolygon,
    Vertex,
    EndPolygon,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Symbol {
    pub name: String,
    pub arity: usize,
    pub command: Command,
    /// Where it first stands.
    pub place: Place,
}

impl Symbol {
    /// For a person to read: `A(2,0.707)`.
    pub fn spelled(&self, arguments: &[f64]) -> String {
        let numbers: Vec<String> = arguments.iter().map(|&x| brief(x)).collect();
        match numbers.is_empty() {
            true => self.name.clone(),
            false => format!("{}({})", self.name, numbers.join(",")),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Alphabet {
    pub symbols: Vec<Symbol>,
    letters: FxHashMap<(String, usize), Letter>,
}

impl Alphabet {
    pub fn intern(&mut self, name: &str, arity: usize, place: Place) -> Result<Letter, Fault> {
        let key = (name.to_owned(), arity);
        if let Some(&letter) = self.letters.get(&key) {
            return Ok(letter);
        }
        let too_many = |_| {
            place.fault(
                "more than 65,536 different symbols",
                "use parameters in place of symbols",
            )
        };
        let letter = Letter::try_from(self.symbols.len()).map_err(too_many)?;
        self.symbols.push(Symbol {
            name: key.0.clone(),
            arity,
            command: Command::None,
            place,
        });
        self.letters.insert(key, letter);
        Ok(letter)
    }

    pub fn len(&self) -> usize {
        self.symbols.len()
    }

    pub fn has(&self, test: impl Fn(Command) -> bool) -> bool {
        self.symbols.iter().any(|symbol| test(symbol.command))
    }
}

impl std::ops::Index<Letter> for Alphabet {
    type Output = Symbol;
    fn index(&self, letter: Letter) -> &Symbol {
        &self.symbols[usize::from(letter)]
    }
}

/// Modules to be written: letters, and all their arguments in a row.
#[derive(Clone, Debug, Default)]
pub struct Template {
    pub letters: Vec<Letter>,
    pub arguments: Vec<Expr>,
    pub place: Place,
}

/// Its expressions see the parameters of the left context, the letter and the right context, in that order.
#[derive(Clone, Debug, Default)]
pub struct Rule {
    pub letter: Letter,
    pub left: Vec<Letter>,
    pub right: Vec<Letter>,
    pub condition: Option<Expr>,
    pub weight: Option<Expr>,
    pub successor: Template,
}

impl Rule {
    pub fn is_random(&self) -> bool {
        let mut expressions = self.successor.arguments.iter().chain(&self.condition);
        self.weight.is_some() || expressions.any(Expr::is_random)
    }

    pub fn has_context(&self) -> bool {
        !self.left.is_empty() || !self.right.is_empty()
    }
}

/// What the turtle reads in a module's place. The derived word stays as it is.
#[derive(Clone, Debug, Default)]
pub struct Interpretation {
    /// For each letter; empty if there are none at all.
    pub rules: Vec<Vec<Rule>>,
    /// How often they are applied to their own results, the first time included.
    pub depth: u32,
}

impl Interpretation {
    #[inline]
    pub fn rules_for(&self, letter: Letter) -> &[Rule] {
        self.rules
            .get(usize::from(letter))
            .map_or(&[], Vec::as_slice)
    }

    pub fn all(&self) -> impl Iterator<Item = &Rule> {
        self.rules.iter().flatten()
    }
}

/// A pull on the heading after each drawn step.
#[derive(Clone, Copy, Debug)]
pub struct Tropism {
    pub direction: DVec3,
    pub strength: f64,
}

/// How a grammar's author would like it shown. All of it can be overridden.
#[derive(Clone, Debug, Default)]
pub struct Look {
    pub scheme: Option<super::color::Scheme>,
    pub by_level: Option<bool>,
    /// The colours that `'` steps through.
    pub palette: Vec<super::color::Rgb>,
    /// The widest line, in the figure's units.
    pub width: Option<f64>,
    pub taper: Option<f64>,
    pub orbit: Option<[f64; 2]>,
}

/// Checks that brackets pair up within one word.
#[derive(Default)]
pub struct BracketChecker(Vec<Place>);

impl BracketChecker {
    pub fn feed(&mut self, symbol: char, place: Place) -> Result<(), Fault> {
        match symbol {
            '[' if self.0.len() == MAX_NESTING => Err(place.fault(
                format!("brackets are nested deeper than the limit of {MAX_NESTING}"),
                "let a rule do the nesting",
            )),
            '[' => {
                self.0.push(place);
                Ok(())
            }
            ']' if self.0.pop().is_none() => Err(place.fault(
                "the bracket `]` closes nothing",
                "add a `[` before it, in the same rule",
            )),
            _ => Ok(()),
        }
    }

    pub fn finish(self) -> Result<(), Fault> {
        match self.0.last() {
            Some(place) => Err(place.fault(
                "the bracket `[` is never closed",
                "add a `]` after it, in the same rule",
            )),
            None => Ok(()),
        }
    }
}

impl Command {
    pub fn draws(self) -> bool {
        matches!(
            self,
            Self::Forward { draws: true }
                | Self::Stride { draws: true, .. }
                | Self::ForwardAskew { draws: true }
                | Self::Step(_)
                | Self::Visit
        )
    }
}
