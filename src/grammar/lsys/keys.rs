//! The keys, and the other names that people and tools have for them.

use crate::error::nearest;
use crate::grammar::source::{Fault, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    Name,
    About,
    Axiom,
    Angle,
    RightAngle,
    AngleIncrement,
    Order,
    MaxOrder,
    Heading,
    Draw,
    Move,
    Shift,
    Visit,
    Ignore,
    Consider,
    Seed,
    Tropism,
    Susceptibility,
    Color,
    ColorBy,
    Palette,
    Width,
    InitialWidth,
    WidthUnit,
    WidthIncrement,
    ColorIncrement,
    /// Lparser's width, as a percentage of each line's length. Other dialects skip it.
    Thickness,
    Taper,
    Orbit,
    Style,
    /// Assigns surfaces to letters. It may be given more than once.
    Surfaces,
    Dialect,
    LengthFactor,
    InterpretationDepth,
    Rules,
    /// The rules from here on are interpretation rules.
    Interpretation,
    /// Declares symbols whose names have several letters.
    Modules,
    /// Lists that only describe the grammar, and settings that change nothing here.
    Unused,
    Step(i64),
}

/// The plain notation's names. It takes any other name before a colon for a rule's label.
const PLAIN: &[(Key, &[&str])] = &[
    (Key::Name, &["name"]),
    (Key::About, &["about"]),
    (Key::Axiom, &["axiom", "start", "ω", "omega"]),
    (Key::Angle, &["angle", "δ", "delta"]),
    (Key::Order, &["order", "iterations", "n"]),
    (Key::MaxOrder, &["max order"]),
    (Key::Heading, &["heading"]),
    (Key::Draw, &["draw"]),
    (Key::Move, &["move"]),
    (Key::Ignore, &["ignore"]),
    (Key::Seed, &["seed"]),
    (Key::Tropism, &["tropism"]),
    (Key::Susceptibility, &["susceptibility"]),
    (Key::Color, &["color", "colour"]),
    (Key::ColorBy, &["color by", "colour by"]),
    (Key::Palette, &["palette"]),
    (Key::Width, &["width"]),
    (Key::Taper, &["taper"]),
    (Key::Orbit, &["orbit"]),
    (Key::Style, &["style"]),
    (Key::Surfaces, &["surface", "surfaces"]),
    (Key::Rules, &["rules", "rule", "production rules"]),
    (Key::Unused, &["variables", "constants", "alphabet"]),
];

/// Further names, separated by commas. Letter case, blanks, `-` and `_` are ignored when they are compared.
const ALIASES: &[(Key, &str)] = &[
    (Key::Name, "title"),
    (Key::About, "description"),
    (
        Key::Axiom,
        "premise, initial, initiator, initial string, initial word, initial state, initial symbol, init, \
         start string, starting string, start symbol, start word, start state, sentence, axioms, axiome, base, word",
    ),
    (
        Key::Angle,
        "theta, alpha, turn, turn angle, turning angle, rotation, rotation angle, branch angle, branching angle, \
         default angle, angle increment, angle deg, angle degrees, degrees, left angle",
    ),
    (Key::RightAngle, "right angle"),
    (Key::AngleIncrement, "turning angle increment"),
    (
        Key::Order,
        "iteration, iter, iters, generations, generation, gens, depth, level, levels, recursion, recursions, \
         recursion depth, derivation length, steps, num iterations, number of iterations, max iterations",
    ),
    (
        Key::Heading,
        "start angle, starting angle, initial angle, initial heading, direction, orientation",
    ),
    (Key::Ignore, "context ignore"),
    (Key::Consider, "consider"),
    (Key::Shift, "shift"),
    (Key::Visit, "visit"),
    (Key::Seed, "random seed"),
    (Key::Dialect, "dialect"),
    (Key::InitialWidth, "initial width"),
    (Key::WidthUnit, "width unit"),
    (Key::WidthIncrement, "width increment"),
    (Key::ColorIncrement, "color increment, colour increment"),
    (Key::Thickness, "thickness"),
    (
        Key::LengthFactor,
        "length factor, length scale factor, line length scale factor, step size scale, length scale, scale factor",
    ),
    (
        Key::InterpretationDepth,
        "interpretation depth, maximum depth",
    ),
    (
        Key::Rules,
        "production, productions, production rule, replacement rules, replacement rule, replacements, \
         rewrite rules, rewriting rules, rule set, substitutions, substitution rules, transformations",
    ),
    (Key::Interpretation, "interpretation, homomorphism"),
    (Key::Modules, "module, modules"),
    (
        Key::Unused,
        "symbols, variable, constant, terminals, nonterminals, lsystem, endlsystem, length, len, step, step length, \
         step size, line length, segment length, distance, size, thickness scale, line width, \
         line width increment, randomize step, randomize angle, switch yz, shape, author, num rules",
    ),
];

/// Key names that point to one tool, each with that tool's dialect.
const TOOL_KEYS: [(&str, &str); 8] = [
    ("premise", "houdini"),
    ("step size scale", "houdini"),
    ("left angle", "inkscape"),
    ("randomize step", "inkscape"),
    ("recursion", "lparser"),
    ("turning angle increment", "bourke"),
    ("lsystem", "cpfg"),
    ("production", "lpy"),
];

/// Letters that stand for the angle, if they are given a number and used for nothing else.
pub const ANGLE_LETTERS: &str = "θΘϑøØφϕαΔ∂";

fn is_spelled(name: &str, known: &str) -> bool {
    let letters = |text: &'_ str| -> Vec<char> {
        text.chars()
            .filter(|c| !" -_".contains(*c))
            .flat_map(char::to_lowercase)
            .collect()
    };
    name.chars().next().map(|c| c.to_ascii_lowercase()) == known.chars().next()
        && letters(name) == letters(known)
}

impl Key {
    pub fn from_plain_name(name: Span) -> Option<Self> {
        let spelled = name.text().to_lowercase().replace(['-', '_'], " ");
        if spelled.starts_with("step") {
            return Some(Self::Step(name.from(4).trim().text().parse().ok()?));
        }
        let found = PLAIN
            .iter()
            .find(|(_, names)| names.contains(&spelled.as_str()));
        found.map(|&(key, _)| key)
    }

    pub fn named(name: Span) -> Option<Self> {
        let text = name.text();
        let has_it = |names: &str| names.split(", ").any(|known| is_spelled(&text, known));
        let other = || {
            ALIASES
                .iter()
                .find(|(_, names)| has_it(names))
                .map(|&(key, _)| key)
        };
        Self::from_plain_name(name).or_else(other)
    }
}

/// The dialect of the tool that has a key of this name.
pub fn tool_of(name: Span) -> Option<&'static str> {
    let text = name.text();
    TOOL_KEYS
        .iter()
        .find(|(known, _)| is_spelled(&text, known))
        .map(|&(_, tool)| tool)
}

/// The key of which `name` is probably a misspelling.
pub fn nearest_key(name: Span) -> Option<&'static str> {
    let names = PLAIN.iter().flat_map(|(_, names)| names.iter().copied());
    nearest(&name.text(), names.chain(["dialect", "length factor"])).filter(|_| name.len() > 1)
}

pub fn unknown(name: Span) -> Fault {
    let hint = match nearest_key(name) {
        Some(guess) => format!("did you mean `{guess}`?"),
        None => "the usual keys are axiom, angle, order, heading and draw; a rule is a symbol, an arrow and a word, like `F -> F+F`".into(),
    };
    name.fault(format!("unknown key `{}`", name.text()), hint)
}
