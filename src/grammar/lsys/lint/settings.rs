//! Settings that are probably not what the author had in mind.
use super::super::key_values::KeyValues;
use super::super::keys::Key;
use super::super::looks::lies_on_its_side;
use crate::grammar::Grammar;
use crate::grammar::source::Place;
use crate::grammar::warning::Warning;

pub fn check(key_values: &KeyValues, grammar: &Grammar) -> impl Iterator<Item = Warning> + use<> {
    [
        sideways_tropism(key_values, grammar),
        source_of_cpfgs_angle(key_values, grammar),
    ]
    .into_iter()
    .flatten()
}

/// The book's turtle starts upwards, so its tropisms pull along y. Here the turtle starts along x.
fn sideways_tropism(key_values: &KeyValues, grammar: &Grammar) -> Option<Warning> {
    let pull = grammar.tropism?.direction;
    let place = key_values.keys.get(&Key::Tropism)?.place;
    let message = "the tropism pulls across the first heading, which is +x without `heading: 90`";
    (lies_on_its_side(key_values) && pull.x.abs() < pull.y.hypot(pull.z)).then(|| {
        place.suggest(
            message,
            "to start upwards, as the book does,",
            &["heading: 90"],
        )
    })
}

/// A model for cpfg has its angle in another file.
fn source_of_cpfgs_angle(key_values: &KeyValues, grammar: &Grammar) -> Option<Warning> {
    if key_values.dialect.name != "cpfg"
        || key_values.keys.contains_key(&Key::Dialect)
        || !grammar.uses_default_angle()
    {
        return None;
    }
    let degrees = grammar.degrees;
    let is_in_the_text =
        |place: Place| (place.line as usize) < grammar.source.text.trim_end().lines().count();
    let message = match (
        key_values.keys.get(&Key::Angle),
        &grammar.source.surroundings.view_file,
    ) {
        (None, _) => format!(
            "no view file gives the angle, so it is {degrees}; a line such as `angle: 30` gives another"
        ),
        (Some(angle), Some(file)) if !is_in_the_text(angle.place) => {
            format!("the angle of {degrees} is read from the view file {file}")
        }
        _ => return None,
    };
    Some(Place::default().note(message, "cpfg keeps the angle in a file that ends in .v"))
}
