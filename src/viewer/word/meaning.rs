//! Says in words what a module makes the turtle do.

use crate::error::{brief, printable};
use crate::grammar::Grammar;
use crate::grammar::model::{Axis, Command, Letter};

pub fn meaning(grammar: &Grammar, letter: Letter, arguments: &[f64]) -> String {
    let symbol = &grammar.alphabet[letter];
    let amount = arguments.first().copied();
    let distance = amount.map_or("a step".into(), |length| {
        format!("a step of {}", brief(length))
    });
    let effect = match symbol.command {
        _ if !grammar.interpretation.rules_for(letter).is_empty() => {
            "is read by an interpretation rule".into()
        }
        Command::Stride {
            draws,
            bare,
            factor,
            ..
        } => {
            let verb = if draws { "draws" } else { "moves" };
            format!(
                "{verb} a step of {}",
                brief(amount.map_or(bare, |length| length * factor))
            )
        }
        Command::Shift => "moves by its parameters".into(),
        Command::Visit => "draws to here from the last visit".into(),
        Command::RollOver => "rolls over".into(),
        Command::Jitter(_) => "turns by chance".into(),
        Command::AddToAngle(degrees) => format!("changes the angle by {}°", brief(degrees)),
        Command::None if grammar.rules_for(letter).is_empty() => "does nothing".into(),
        Command::None => "waits to be rewritten".into(),
        Command::Forward { draws: true } | Command::ForwardSkewed { draws: true } => {
            format!("draws {distance}")
        }
        Command::Forward { .. } | Command::ForwardSkewed { .. } => format!("moves {distance}"),
        Command::Step(step) => {
            let parts: Vec<_> = step
                .to_array()
                .into_iter()
                .take(grammar.dimensionality().count())
                .map(brief)
                .collect();
            format!("draws a step by ({})", parts.join(", "))
        }
        Command::Turn { axis, negative } => {
            let ways = match axis {
                Axis::Yaw => ["turns left", "turns right"],
                Axis::Pitch => ["pitches up", "pitches down"],
                Axis::Roll => ["rolls left", "rolls right"],
            };
            let degrees = amount.unwrap_or(grammar.degrees);
            format!(
                "{} by {}°",
                ways[usize::from(negative != (degrees < 0.0))],
                brief(degrees.abs())
            )
        }
        Command::TurnBy(_) | Command::Skew(_) => "turns".into(),
        Command::TurnAround(_) => "turns around".into(),
        Command::Reverse => "swaps left and right".into(),
        Command::Scale {
            what,
            factor,
            divides,
        } => {
            let verb = if divides { "divides" } else { "multiplies" };
            format!("{verb} the {what:?} by {}", brief(amount.unwrap_or(factor))).to_lowercase()
        }
        Command::Push => "starts a branch".into(),
        Command::Pop => "goes back to where the branch began".into(),
        Command::Droop(_) => "droops".into(),
        Command::Organ { surface, .. } => format!("places a {}", surface.name()),
        Command::Width | Command::AddToWidth(_) => "changes the width".into(),
        Command::StepColor(_) | Command::SetColor(_) => "changes the colour".into(),
        Command::RollLevel => "rolls level".into(),
        Command::Cut => "cuts off the rest of the branch".into(),
        Command::BeginPolygon => "starts a polygon".into(),
        Command::Vertex => "marks a corner".into(),
        Command::EndPolygon => "fills the polygon".into(),
    };
    format!("{} {effect}", printable(&symbol.name))
}
