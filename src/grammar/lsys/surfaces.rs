//! The surfaces that `~X` places: which letter stands for which, and how rules apply to them.
use super::dialects::Dialect;
use super::keys::Key;
use super::statements::Statement;
use crate::error::suggestion;
use crate::grammar::Grammar;
use crate::grammar::expr::is_name;
use crate::grammar::model::{Alphabet, Command, Letter, Rule};
use crate::grammar::organ::{OrganKind, Surface};
use crate::grammar::source::{Fault, Span};
use rustc_hash::{FxHashMap, FxHashSet};

/// The book declares a surface by a comment, as in `#define S /* seed shape */`. Each entry has a word of such a
/// comment, the surface, and a size that suits the book's heads of florets, which lie about 1.8 steps apart.
const BOOK_SHAPES: [(&str, Surface, f64); 7] = [
    ("seed", Surface::One(OrganKind::Seed), 2.2),
    ("floret", Surface::One(OrganKind::Petal), 6.0),
    ("petal", Surface::One(OrganKind::Petal), 14.0),
    ("disk", Surface::One(OrganKind::Disc), 1.55),
    ("disc", Surface::One(OrganKind::Disc), 1.55),
    ("flower", Surface::Flower, 1.0),
    ("leaf", Surface::LEAF, 1.0),
];

/// If the line is one of the book's declarations: the letters, and the command for them.
pub fn declared_by(line: Span) -> Option<(Span, Command)> {
    let rest = line
        .after_prefix("#define ")
        .or(line.after_prefix("#include "))?
        .trim();
    let letters = rest.before(rest.leading(|c| c.is_alphabetic() || c == ' '));
    let comment = rest
        .from(letters.len())
        .after_prefix("/*")?
        .text()
        .to_lowercase();
    let are_single = letters
        .text()
        .split_whitespace()
        .all(|name| name.chars().count() == 1);
    let &(_, surface, size) = BOOK_SHAPES
        .iter()
        .find(|(word, ..)| comment.contains(word))?;
    let command = Command::Organ {
        surface,
        factor: 1.0,
        bare: Some(size),
    };
    (are_single && comment.contains("shape")).then_some((letters, command))
}

/// Reads `S seed, P Q petal 3`, where the number is a size.
fn assigned_by(value: Span) -> Result<Vec<(String, Command)>, Fault> {
    let mut assigned = Vec::new();
    for part in value.split(',') {
        let text = part.text().replace(['=', ':', '~'], " ");
        let mut words: Vec<&str> = text.split_whitespace().collect();
        let size = words.last().and_then(|word| word.parse::<f64>().ok());
        words.pop_if(|_| size.is_some());
        let (Some(name), true) = (
            words.pop(),
            !words.is_empty() && words.iter().all(|word| word.chars().all(is_name)),
        ) else {
            return Err(part.fault(
                "expected a letter and a surface",
                "write it like `surfaces: L leaf, P petal 2`",
            ));
        };
        let surface = Surface::named(name).ok_or_else(|| {
            let names = Surface::NAMED.map(|named| named.0);
            part.fault(
                format!("unknown surface `{name}`"),
                format!("{}there are {}", suggestion(name, names), names.join(", ")),
            )
        })?;
        let size = size.unwrap_or(1.0);
        if !(size > 0.0 && size.is_finite()) {
            return Err(part.fault(
                format!("the size {size} is out of range"),
                "give a number above 0",
            ));
        }
        let command = Command::Organ {
            surface,
            factor: size,
            bare: Some(size),
        };
        assigned.extend(words.into_iter().map(|letter| (letter.to_owned(), command)));
    }
    Ok(assigned)
}

/// Gives each `~X` its command. A letter that has been assigned a surface, and never follows a `~`, places it itself.
pub fn assign(
    statements: &[Statement<Span>],
    dialect: &Dialect,
    grammar: &mut Grammar,
) -> Result<(), Fault> {
    let mut assigned = FxHashMap::default();
    for statement in statements {
        if let Statement::Key {
            key: Key::Surfaces,
            value,
            ..
        } = statement
        {
            match declared_by(*value) {
                Some((letters, command)) => assigned.extend(
                    letters
                        .text()
                        .split_whitespace()
                        .map(|letter| (letter.to_owned(), command)),
                ),
                None => assigned.extend(assigned_by(*value)?),
            }
        }
    }
    let symbols = grammar.alphabet.symbols.iter();
    let with_tilde: FxHashSet<String> = symbols
        .filter_map(|symbol| letter_of(&symbol.name).map(Into::into))
        .collect();
    let mut noted = FxHashSet::default();
    for (letter, symbol) in (0..=Letter::MAX).zip(&mut grammar.alphabet.symbols) {
        let Some(name) = letter_of(&symbol.name) else {
            let own = assigned
                .get(&symbol.name)
                .filter(|_| symbol.command == Command::None && !with_tilde.contains(&symbol.name));
            symbol.command = own.copied().unwrap_or(symbol.command);
            continue;
        };
        let is_lpys_leaf = dialect.name == "lpy" && name == "l";
        let built_in = Surface::named(name).or(is_lpys_leaf.then_some(Surface::LEAF));
        let plain = |surface| Command::Organ {
            surface,
            factor: 1.0,
            bare: Some(1.0),
        };
        let known = assigned.get(name).copied().or(built_in.map(plain));
        let rules = grammar.interpretation.rules_for(letter);
        if known.is_none() && rules.iter().any(|rule| rule.condition.is_none()) {
            continue;
        }
        symbol.command = known.unwrap_or(plain(Surface::LEAF));
        if known.is_none() && noted.insert(name.to_owned()) {
            let message = format!(
                "the surface `~{name}` is drawn as a leaf; a line such as `surfaces: {name} petal` chooses another"
            );
            grammar.warnings.push(
                symbol
                    .place
                    .note(message, "docs/plants.md lists the surfaces"),
            );
        }
    }
    Ok(())
}

fn letter_of(symbol: &str) -> Option<&str> {
    symbol.strip_prefix('~').filter(|letter| !letter.is_empty())
}

/// In the book, `~` is a symbol of its own, so `L(t) -> L(t+1)` also rewrites `~L(0)`. Here `~L` is one symbol, and gets
/// a copy of the rules for `L` unless it has its own.
pub fn copy_rules(
    rules: &mut Vec<Rule>,
    alphabet: &mut Alphabet,
    dialect: &Dialect,
) -> Result<(), Fault> {
    let mut written: FxHashMap<Letter, Vec<usize>> = FxHashMap::default();
    for (number, rule) in rules.iter().enumerate() {
        written.entry(rule.letter).or_default().push(number);
    }
    // The alphabet may grow meanwhile.
    let mut position = 0;
    while let Some(symbol) = alphabet.symbols.get(position) {
        let surface = position as Letter;
        position += 1;
        let plain = letter_of(&symbol.name).and_then(|name| alphabet.find(name, symbol.arity));
        let originals = plain
            .and_then(|plain| written.get(&plain))
            .filter(|_| !written.contains_key(&surface));
        for &number in originals.into_iter().flatten() {
            let mut rule = Rule {
                letter: surface,
                ..rules[number].clone()
            };
            if let Some(first) = rule.successor.letters.first_mut() {
                let heir = alphabet[*first].clone();
                if heir.name.starts_with(char::is_alphabetic) && !dialect.has_command(&heir.name) {
                    *first = alphabet.intern(&format!("~{}", heir.name), heir.arity, heir.place)?;
                }
            }
            rules.push(rule);
        }
    }
    Ok(())
}
