//! Builds a grammar's alphabet and rules from statements, and gives each symbol its turtle command.

use super::dialects::{Dialect, Tokenization};
use super::key_values::KeyValues;
use super::keys::Key;
use super::names::{SymbolNames, is_subscripted};
use super::rule_syntax::unquoted;
use super::statements::{Stage, Statement};
use super::surfaces;
use super::words::{ReservedLetters, WordReader};
use crate::grammar::angle::Angle;
use crate::grammar::model::{Command, Rule};
use crate::grammar::source::{Fault, Place, Span};
use crate::grammar::{Grammar, Notation, fractint};
use rustc_hash::{FxHashMap, FxHashSet};

pub fn read(
    statements: &[Statement<Span>],
    names: &SymbolNames,
    key_values: &KeyValues,
    grammar: &mut Grammar,
) -> Result<(), Fault> {
    let integers = key_values
        .keys
        .keys()
        .any(|key| matches!(key, Key::Step(_)));
    let mut reader = WordReader {
        alphabet: Default::default(),
        constants: key_values.scope.constants,
        integers,
        names,
        dialect: key_values.dialect,
        pairs_brackets: true,
        reserved: reserved_letters(statements, key_values),
    };
    let mut rules = Vec::new();
    let mut decompositions = Vec::new();
    let mut interpretations = Vec::new();
    for statement in statements {
        reader.pairs_brackets = !matches!(
            statement,
            Statement::StagedRule {
                stage: Stage::Interpret,
                ..
            }
        );
        match *statement {
            Statement::Rule { left, right } => rules.push(reader.rule(left, right)?),
            Statement::StagedRule {
                stage: Stage::Decompose,
                left,
                right,
            } => decompositions.push(reader.rule(left, right)?),
            Statement::StagedRule { left, right, .. } => {
                interpretations.push(reader.rule(left, right)?)
            }
            _ => {}
        }
    }
    let no_axiom =
        |place: Place| place.fault("the grammar has no axiom", "add a line such as `axiom: F`");
    let axiom = *(key_values.keys.get(&Key::Axiom)).ok_or_else(|| no_axiom(Place::default()))?;
    if axiom.is_empty() {
        return Err(no_axiom(axiom.place));
    }
    reader.pairs_brackets = true;
    grammar.axiom = reader.template(unquoted(axiom), &[])?;
    let list = |key| {
        key_values
            .keys
            .get(&key)
            .map(|&list| listed_symbols(list, &reader))
    };
    let drawing = list(Key::Draw);
    let moving = list(Key::Move);
    let ignored = list(Key::Ignore);
    let considered = list(Key::Consider);
    let shifting = list(Key::Shift);
    let visiting = list(Key::Visit);
    grammar.alphabet = reader.alphabet;
    if integers {
        grammar.notation = Notation::Steps;
        add_negated_rules(&mut rules, grammar)?;
    }
    let dialect = key_values.dialect;
    for stage in [&mut rules, &mut decompositions, &mut interpretations] {
        surfaces::copy_rules(stage, &mut grammar.alphabet, dialect)?;
    }
    grammar.rules = by_letter(rules, dialect, grammar)?;
    let is_ignored = |name: &String| {
        let is_skipped = ignored.as_ref().is_some_and(|list| list.contains(name))
            || considered.as_ref().is_some_and(|list| !list.contains(name));
        is_skipped && !integers && !"[]".contains(name)
    };
    grammar.ignored = grammar
        .alphabet
        .symbols
        .iter()
        .map(|symbol| is_ignored(&symbol.name))
        .collect();
    if integers {
        assign_steps(key_values, grammar)?;
    } else {
        assign_commands(key_values, drawing, moving, grammar)?;
    }
    for symbol in &mut grammar.alphabet.symbols {
        let is_in = |list: &Option<Symbols>| {
            !"[]".contains(&symbol.name)
                && list
                    .as_ref()
                    .is_some_and(|list| list.contains(&symbol.name))
        };
        if is_in(&shifting) {
            symbol.command = Command::Shift;
        } else if is_in(&visiting) {
            symbol.command = Command::Visit;
        }
    }
    if let Some(rule) = decompositions
        .iter()
        .chain(&interpretations)
        .find(|rule| rule.has_context() || rule.weight.is_some())
    {
        let hint = "it can have parameters and a condition; `rand` gives it chance";
        return Err(
            (rule.successor.place).fault("a rule of this kind has no context and no weight", hint)
        );
    }
    if !decompositions.is_empty() {
        grammar.decompositions = by_letter(decompositions, dialect, grammar)?;
    }
    if !interpretations.is_empty() {
        for rule in &interpretations {
            check_interpretation(rule, grammar)?;
        }
        grammar.interpretation.rules = by_letter(interpretations, dialect, grammar)?;
    }
    surfaces::assign(statements, dialect, grammar)
}

fn reserved_letters(statements: &[Statement<Span>], key_values: &KeyValues) -> ReservedLetters {
    let lists = [Key::Draw, Key::Move]
        .into_iter()
        .filter_map(|key| key_values.keys.get(&key));
    let lefts = statements.iter().filter_map(|statement| match statement {
        Statement::Rule { left, .. } | Statement::StagedRule { left, .. } => left.at(0),
        _ => None,
    });
    ReservedLetters {
        stepping: lists.flat_map(|list| list.chars).copied().collect(),
        rewritten: lefts.collect(),
    }
}

type Symbols = FxHashSet<String>;

/// The symbols that a key lists, with or without commas and blanks between them.
fn listed_symbols(list: Span, reader: &WordReader) -> Symbols {
    let mut rest = list;
    let mut symbols = Symbols::default();
    while !rest.is_empty() {
        let length = reader.symbol_length(rest.chars);
        symbols.insert(rest.before(length).text());
        rest = rest.from(length);
    }
    if !reader.dialect.has_command(",") {
        symbols.remove(",");
    }
    symbols
}

/// Groups rules by their letter, those with a context first. Refuses a rule that an earlier one would always hide.
/// Neither holds in a dialect that takes its rules in order.
fn by_letter(
    rules: Vec<Rule>,
    dialect: &Dialect,
    grammar: &Grammar,
) -> Result<Vec<Vec<Rule>>, Fault> {
    let mut by_letter = vec![Vec::new(); grammar.alphabet.len()];
    let mut unconditional = FxHashMap::default();
    for rule in rules {
        let place = rule.successor.place;
        let is_weighted = rule.weight.is_some();
        let pattern = (rule.letter, rule.left.clone(), rule.right.clone());
        if rule.condition.is_none()
            && !dialect.takes_rules_in_order
            && let Some((earlier, was_weighted)) =
                unconditional.insert(pattern, (place, is_weighted))
            && !(was_weighted && is_weighted)
        {
            let hint = format!(
                "the first is on line {}; to choose at random, end each with a weight such as `: 0.5`",
                earlier.line + 1
            );
            return Err(place.fault(
                format!("a second rule for `{}`", grammar.alphabet[rule.letter].name),
                hint,
            ));
        }
        by_letter[usize::from(rule.letter)].push(rule);
    }
    for rules in by_letter
        .iter_mut()
        .filter(|_| !dialect.takes_rules_in_order)
    {
        rules.sort_by_key(|rule| !rule.has_context());
    }
    Ok(by_letter)
}

/// The rule of `-x` is the rule of `x` negated, unless the file gives its own.
fn add_negated_rules(rules: &mut Vec<Rule>, grammar: &mut Grammar) -> Result<(), Fault> {
    let given: FxHashSet<_> = rules.iter().map(|rule| rule.letter).collect();
    for mut rule in rules.clone() {
        let letters = rule
            .successor
            .letters
            .iter_mut()
            .chain(&mut rule.left)
            .chain(&mut rule.right);
        for letter in letters.chain([&mut rule.letter]) {
            let negated = -grammar.alphabet[*letter]
                .name
                .parse::<i64>()
                .unwrap_or_default();
            *letter = grammar
                .alphabet
                .intern(&negated.to_string(), 0, rule.successor.place)?;
        }
        if !given.contains(&rule.letter) {
            rules.push(rule);
        }
    }
    Ok(())
}

fn assign_steps(key_values: &KeyValues, grammar: &mut Grammar) -> Result<(), Fault> {
    for symbol in &mut grammar.alphabet.symbols {
        let number: i64 = symbol.name.parse().unwrap_or_default();
        let opposite = key_values
            .vector(Key::Step(-number), &grammar.values)?
            .map(|step| -step);
        let step = key_values
            .vector(Key::Step(number), &grammar.values)?
            .or(opposite);
        symbol.command = step
            .filter(|step| *step != glam::DVec3::ZERO)
            .map_or(Command::None, Command::Step);
    }
    Ok(())
}

/// A `draw` or `move` list replaces the dialect's own symbols for drawing or for moving.
fn assign_commands(
    key_values: &KeyValues,
    drawing: Option<Symbols>,
    moving: Option<Symbols>,
    grammar: &mut Grammar,
) -> Result<(), Fault> {
    let dialect = key_values.dialect;
    let options = key_values.options(grammar)?;
    let has_rule = |name: &str| {
        let mut symbols = grammar.alphabet.symbols.iter().zip(&grammar.rules);
        symbols.any(|(symbol, rules)| symbol.name == name && !rules.is_empty())
    };
    let v_has_rule = has_rule("v");
    for symbol in &mut grammar.alphabet.symbols {
        symbol.marks_corner = !dialect
            .steps_without_corners
            .contains(&symbol.name.as_str());
        symbol.command = match symbol.name.as_str() {
            "v" if v_has_rule => Command::None,
            name if is_subscripted(&Vec::from_iter(name.chars())) => {
                Command::Forward { draws: true }
            }
            name => (dialect.table)(name, &options),
        };
    }
    if dialect.tokenization == Tokenization::Fractint {
        fractint::assign_commands(&mut grammar.alphabet, Angle::HALF_TURN);
    }
    for symbol in &mut grammar.alphabet.symbols {
        let lists = |list: &Option<Symbols>| list.as_ref().map(|list| list.contains(&symbol.name));
        symbol.command = match (symbol.command, lists(&drawing), lists(&moving)) {
            (bracket @ (Command::Push | Command::Pop), ..) => bracket,
            (_, Some(true), _) => Command::Forward { draws: true },
            (_, _, Some(true)) => Command::Forward { draws: false },
            (Command::Forward { draws: true }, Some(false), _)
            | (Command::Forward { draws: false }, _, Some(false)) => Command::None,
            (own, ..) => own,
        };
    }
    Ok(())
}

/// The successor must open and close as many brackets as the symbol that it replaces, so that all brackets still pair up.
fn check_interpretation(rule: &Rule, grammar: &Grammar) -> Result<(), Fault> {
    let place = rule.successor.place;
    let opens = |letter| match grammar.alphabet[letter].command {
        Command::Push => 1,
        Command::Pop => -1,
        _ => 0,
    };
    let own: i64 = opens(rule.letter);
    let mut letters = rule.successor.letters.iter();
    let depth = letters.try_fold(0, |depth, &letter| {
        Some(depth + opens(letter)).filter(|&depth| depth >= own.min(0))
    });
    if depth != Some(own) {
        return Err(place.fault(
            "the brackets of this interpretation rule do not pair up",
            "only the rule for `[` may leave one open, and only that for `]` may close one",
        ));
    }
    Ok(())
}
