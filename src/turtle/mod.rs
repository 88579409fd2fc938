//! Symbols to geometry.

mod interpret;
mod paper;
mod pen;
mod polygon;
mod state;

pub use paper::{Facet, Paper, Stroke};
pub use pen::Pen;
pub use state::{Mode, ModeKey, State};

use crate::derive::Cutter;
use crate::derive::rewrite::Rewriter;
use crate::error::{Error, Result, grouped};
use crate::grammar::Grammar;
use crate::grammar::angle::Angle;
use crate::grammar::chance::Chance;
use crate::grammar::model::{Axis, Command, Quantity};
use glam::{DMat3, DQuat, DVec3};
use polygon::{MAX_CORNERS, Outline};
use state::rotation;

/// What `!` without a parameter does to the width.
const NARROWING: f32 = 0.7;
const WIDEST: f32 = 1e30;

/// What all turtles of one grammar have in common.
#[derive(Clone, Copy)]
pub struct Habits<'a> {
    grammar: &'a Grammar,
    planar: bool,
    tracks_skew: bool,
}

impl<'a> Habits<'a> {
    pub fn of(grammar: &'a Grammar) -> Self {
        Self {
            grammar,
            planar: grammar.dimensionality().is_2d() && grammar.tropism.is_none(),
            tracks_skew: grammar
                .alphabet
                .has(|command| matches!(command, Command::ForwardAskew { .. })),
        }
    }

    pub fn turtle(self, state: State) -> Turtle<'a> {
        Turtle {
            habits: self,
            state,
            saved: Vec::new(),
            outlines: Vec::new(),
            cutter: Cutter::default(),
            rewriter: Rewriter::new(self.grammar),
            interpreted: 0,
            visits: None,
        }
    }
}

pub struct Turtle<'a> {
    habits: Habits<'a>,
    pub state: State,
    saved: Vec<State>,
    outlines: Vec<Outline>,
    pub cutter: Cutter,
    rewriter: Rewriter<'a>,
    /// The modules that interpretation rules have made for it.
    pub interpreted: usize,
    pub visits: Option<Visits>,
}

/// The first and the last place that a turtle has visited.
pub type Visits = [DVec3; 2];

/// A turtle between two symbols, but for its polygons.
#[derive(Clone)]
pub struct Snapshot {
    state: State,
    saved: Vec<State>,
    cutter: Cutter,
    chance: Chance,
    visits: Option<Visits>,
}

impl Turtle<'_> {
    pub fn snapshot(&self) -> Snapshot {
        Snapshot {
            state: self.state,
            saved: self.saved.clone(),
            cutter: self.cutter,
            chance: self.rewriter.scratch.chance,
            visits: self.visits,
        }
    }

    pub fn resume(&mut self, snapshot: &Snapshot) {
        (self.state, self.cutter) = (snapshot.state, snapshot.cutter);
        self.rewriter.scratch.chance = snapshot.chance;
        self.visits = snapshot.visits;
        self.saved.clone_from(&snapshot.saved);
    }

    pub fn is_in_polygon(&self) -> bool {
        !self.outlines.is_empty()
    }

    fn run(&mut self, command: Command, arguments: &[f64], paper: &mut impl Paper) -> Result<()> {
        if !self.cutter.passes(command) {
            return Ok(());
        }
        let amount = arguments.first().copied();
        let state = &mut self.state;
        let reversed = state.mode.reversed;
        let signed =
            |angle: Angle, negative: bool| if negative != reversed { -angle } else { angle };
        match command {
            Command::None | Command::Cut => {}
            Command::Forward { draws } => self.advance(
                self.state.frame.x_axis * amount.unwrap_or(1.0),
                draws,
                paper,
            ),
            Command::Stride {
                draws,
                bare,
                factor,
            } => {
                let length = amount.map_or(bare, |length| length * factor);
                self.advance(self.state.frame.x_axis * length, draws, paper);
            }
            Command::ForwardAskew { draws } => {
                let (sin, cos) = (state.heading + state.mode.skew).sin_cos();
                self.advance(DVec3::new(cos, sin, 0.0), draws, paper);
            }
            Command::Step(step) => self.advance(self.state.frame * step, true, paper),
            Command::Turn { axis, negative } => {
                let degrees = amount.or(state.mode.angle);
                let angle = degrees.map_or(self.habits.grammar.turn, Angle::from_degrees);
                self.turn(axis, signed(angle, negative));
            }
            Command::Shift => {
                let by = [0, 1, 2].map(|axis| arguments.get(axis).copied().unwrap_or(0.0));
                state.position += state.frame * DVec3::from(by) * state.scale;
            }
            Command::Visit => self.visit([DVec3::ZERO; 2], paper),
            Command::RollOver => self.turn(Axis::Roll, Angle::HALF_TURN),
            Command::Jitter(most) => {
                for axis in [Axis::Yaw, Axis::Pitch, Axis::Roll] {
                    let fraction = 2.0 * self.rewriter.scratch.chance.draw() - 1.0;
                    self.turn(axis, Angle::from_degrees(fraction * amount.unwrap_or(most)));
                }
            }
            Command::WidenAngle(degrees) => self.change_angle(|angle| angle + degrees),
            Command::TurnBy(angle) => self.turn(Axis::Yaw, signed(angle, false)),
            Command::TurnAround(angle) => self.turn(Axis::Yaw, angle),
            Command::Skew(angle) => state.mode.skew = state.mode.skew + signed(angle, false),
            Command::Reverse => state.mode.reversed = !reversed,
            Command::Scale {
                what,
                factor,
                divides,
            } => {
                // A negative step would mirror the subtrees that are placed with it.
                let factor = amount.unwrap_or(factor).abs();
                self.scale(what, if divides { factor.recip() } else { factor });
            }
            Command::Push => {
                self.saved.push(*state);
                state.pen.level = state.pen.level.saturating_add(1);
            }
            Command::Pop => *state = self.saved.pop().unwrap_or(*state),
            Command::Width => match amount {
                Some(width) => state.pen = state.pen.with_width((width.abs() as f32).min(WIDEST)),
                None => state.pen.width *= NARROWING,
            },
            Command::StepColor(step) => match amount {
                Some(color) => state.pen = state.pen.with_color(color.rem_euclid(256.0) as u8),
                None => state.pen.color = state.pen.color.wrapping_add(step),
            },
            Command::SetColor(color) => state.pen = state.pen.with_color(color),
            Command::RollLevel => self.roll_level(),
            Command::BeginPolygon => self.outlines.push(Outline {
                steps: vec![state.position],
                dots: Vec::new(),
            }),
            Command::Vertex => self
                .outlines
                .last_mut()
                .into_iter()
                .for_each(|outline| outline.dots.push(state.position)),
            Command::EndPolygon => self.close_polygon(paper)?,
        }
        Ok(())
    }

    /// Draws the link to a subtree's visits, which are in the turtle's own coordinates.
    pub fn visit(&mut self, visits: Visits, paper: &mut impl Paper) {
        let [to, last] = visits.map(|place| self.state.placement().transform_point3(place));
        if let Some([_, from]) = self.visits {
            let pen = self.state.pen;
            paper.stroke(Stroke { from, to, pen });
            self.state.pen = pen.with_joined(true);
        }
        self.visits = Some([self.visits.map_or(to, |[first, _]| first), last]);
    }

    /// Moves on as if it had walked a subtree that ends in the state `end`.
    pub fn leap(&mut self, end: &State) {
        let state = &mut self.state;
        state.position += state.frame * end.position * state.scale;
        state.heading = state.heading + end.heading;
        state.frame = if self.habits.planar {
            rotation(Axis::Yaw, state.heading.sin_cos())
        } else {
            state.frame * end.frame
        };
        state.drift += end.drift;
        state.scale *= end.scale;
        state.mode = end.mode;
        state.pen = end.pen.within(state.pen);
    }

    fn scale(&mut self, what: Quantity, factor: f64) {
        let state = &mut self.state;
        match what {
            Quantity::Step => state.scale *= factor,
            Quantity::Width => state.pen.width = (state.pen.width * factor as f32).min(WIDEST),
            Quantity::Angle => self.change_angle(|angle| angle * factor),
        }
    }

    /// Rounded, so that two ways to one angle share their subtrees.
    fn change_angle(&mut self, change: impl Fn(f64) -> f64) {
        const STEPS_A_DEGREE: f64 = 1e9;
        let angle = &mut self.state.mode.angle;
        let changed = change(angle.unwrap_or(self.habits.grammar.degrees));
        *angle = Some((changed * STEPS_A_DEGREE).round() / STEPS_A_DEGREE);
    }

    fn advance(&mut self, step: DVec3, draws: bool, paper: &mut impl Paper) {
        let state = &mut self.state;
        let from = state.position;
        state.position += step * state.scale;
        if draws {
            paper.stroke(Stroke {
                from,
                to: state.position,
                pen: state.pen,
            });
        }
        state.pen = state.pen.with_joined(draws);
        if let Some(outline) = self.outlines.last_mut() {
            outline.steps.push(state.position);
        }
        // The book's formula: turn towards the pull by susceptibility times |H x T|.
        if let Some(tropism) = self.habits.grammar.tropism.filter(|_| draws) {
            state.frame = DMat3::from_quat(DQuat::from_scaled_axis(
                state.frame.x_axis.cross(tropism.direction) * tropism.strength,
            )) * state.frame;
        }
    }

    fn turn(&mut self, axis: Axis, angle: Angle) {
        let state = &mut self.state;
        if self.habits.planar {
            state.heading = state.heading + angle;
            state.frame = rotation(Axis::Yaw, state.heading.sin_cos());
        } else {
            let (sin, cos) = angle.sin_cos();
            state.frame *= rotation(axis, (sin, cos));
            state.drift += if sin * cos == 0.0 {
                0.0
            } else {
                f64::EPSILON / 2.0
            };
        }
        if self.habits.tracks_skew {
            state.mode.skew = state.mode.skew + -angle;
        }
    }

    /// Up is against the tropism, else the way the figure set out. Heading straight up, any roll is level: take +z.
    fn roll_level(&mut self) {
        let grammar = self.habits.grammar;
        let up = grammar
            .tropism
            .map_or(State::initial(grammar).frame.x_axis, |tropism| {
                -tropism.direction.normalize_or_zero()
            });
        let heading = self.state.frame.x_axis;
        if let Some(left) = [up, DVec3::Z]
            .map(|up| up.cross(heading))
            .into_iter()
            .find(|left| left.length() > 1e-9)
        {
            let left = left.normalize();
            self.state.frame = DMat3::from_cols(heading, left, heading.cross(left));
        }
    }

    fn close_polygon(&mut self, paper: &mut impl Paper) -> Result<()> {
        let Some(outline) = self.outlines.pop() else {
            return Ok(());
        };
        if outline.steps.len().max(outline.dots.len()) > MAX_CORNERS {
            let (name, limit) = (&self.habits.grammar.name, grouped(MAX_CORNERS));
            return Err(Error::Limit(format!(
                "a polygon of {name} has more than {limit} corners, the limit; lower the order"
            )));
        }
        for facet in outline.facets(self.state.pen) {
            paper.facet(facet);
        }
        Ok(())
    }
}
