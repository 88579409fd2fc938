//! What the turtle's symbols mean in each tool. docs/grammar.md has the same tables, with their sources.

use crate::error::suggestion;
use crate::grammar::angle::Angle;
use crate::grammar::model::{Axis, Command, Quantity};
use crate::grammar::source::{Fault, Span};

/// The settings that a table may depend on.
#[derive(Default)]
pub struct DialectOptions {
    pub length_factor: Option<f64>,
    pub angle_increment: f64,
    pub right_angle: Option<f64>,
    /// Whether some steps have a length of their own and others have none.
    pub mixes_steps: bool,
}

/// How a word is cut into symbols.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tokenization {
    /// A symbol may have parameters in parentheses.
    Parametric,
    /// As `Parametric`, but `@` or `~` with the letters after it is one symbol.
    WithCommands,
    /// Parentheses are symbols like any other.
    Plain,
    /// Some symbols have a number after them.
    Fractint,
}

pub struct Dialect {
    pub name: &'static str,
    pub tool: &'static str,
    /// The default angle, in degrees.
    pub angle: f64,
    /// The default heading, in degrees from +x.
    pub heading: f64,
    pub tokenization: Tokenization,
    /// Symbols that do something in the tool, but are not implemented here.
    pub left_out: &'static [&'static str],
    pub table: fn(&str, &DialectOptions) -> Command,
}

pub const BOOK: &Dialect = &DIALECTS[0];

const DEFAULTS: Dialect = Dialect {
    name: "book",
    tool: "the book",
    angle: 90.0,
    heading: 90.0,
    tokenization: Tokenization::Parametric,
    left_out: &[],
    table: book,
};

pub const DIALECTS: [Dialect; 8] = [
    Dialect {
        heading: 0.0,
        ..DEFAULTS
    },
    Dialect {
        name: "houdini",
        tool: "Houdini",
        left_out: &["T", "J", "K", "M"],
        table: houdini,
        ..DEFAULTS
    },
    Dialect {
        name: "bourke",
        tool: "Paul Bourke's notes",
        tokenization: Tokenization::Plain,
        left_out: &["@"],
        table: bourke,
        ..DEFAULTS
    },
    Dialect {
        name: "lparser",
        tool: "Lparser",
        left_out: &["t"],
        table: lparser,
        ..DEFAULTS
    },
    Dialect {
        name: "inkscape",
        tool: "Inkscape",
        angle: 16.0,
        table: inkscape,
        ..DEFAULTS
    },
    // Fractint's commands depend on each other, so `fractint::assign_commands` takes the place of a table.
    Dialect {
        name: "fractint",
        tool: "Fractint",
        heading: 0.0,
        tokenization: Tokenization::Fractint,
        table: |_, _| Command::None,
        ..DEFAULTS
    },
    Dialect {
        name: "cpfg",
        tool: "cpfg",
        angle: 45.0,
        tokenization: Tokenization::WithCommands,
        left_out: &["@", "~"],
        table: cpfg,
        ..DEFAULTS
    },
    Dialect {
        name: "lpy",
        tool: "L-Py",
        angle: 60.0,
        tokenization: Tokenization::WithCommands,
        left_out: &["@", "~"],
        table: lpy,
        ..DEFAULTS
    },
];

impl Dialect {
    pub fn named(name: &str) -> Option<&'static Self> {
        let name = name.to_lowercase().replace('-', "");
        DIALECTS.iter().find(|dialect| dialect.name == name)
    }

    pub fn from_value(value: Span) -> Result<&'static Self, Fault> {
        Self::named(&value.text()).ok_or_else(|| {
            let names = DIALECTS.map(|dialect| dialect.name);
            let hint = format!(
                "{}there are {}",
                suggestion(&value.text(), names),
                names.join(", ")
            );
            value.fault(format!("unknown dialect `{}`", value.text()), hint)
        })
    }
}

const DRAW: Command = Command::Forward { draws: true };
const MOVE: Command = Command::Forward { draws: false };

fn turn(axis: Axis, negative: bool) -> Command {
    Command::Turn { axis, negative }
}

fn multiply(what: Quantity, factor: f64) -> Command {
    Command::Scale {
        what,
        factor,
        divides: false,
    }
}

fn divide(what: Quantity, factor: f64) -> Command {
    Command::Scale {
        what,
        factor,
        divides: true,
    }
}

fn planar(symbol: &str) -> Command {
    match symbol {
        "F" => DRAW,
        "f" => MOVE,
        "+" => turn(Axis::Yaw, false),
        "-" => turn(Axis::Yaw, true),
        "|" => Command::TurnAround(Angle::HALF_TURN),
        "[" => Command::Push,
        "]" => Command::Pop,
        _ => Command::None,
    }
}

fn spatial(symbol: &str) -> Command {
    match symbol {
        "^" => turn(Axis::Pitch, false),
        "&" => turn(Axis::Pitch, true),
        "\\" => turn(Axis::Roll, false),
        "/" => turn(Axis::Roll, true),
        "%" => Command::Cut,
        "{" => Command::BeginPolygon,
        "." => Command::Vertex,
        "}" => Command::EndPolygon,
        _ => planar(symbol),
    }
}

fn book(symbol: &str, _: &DialectOptions) -> Command {
    match symbol {
        "G" => DRAW,
        "v" => turn(Axis::Pitch, true),
        "<" => turn(Axis::Roll, false),
        ">" => turn(Axis::Roll, true),
        "!" => Command::Width,
        "'" => Command::StepColor(1),
        "$" => Command::RollLevel,
        _ => spatial(symbol),
    }
}

fn houdini(symbol: &str, options: &DialectOptions) -> Command {
    const HALF: f64 = 0.5;
    let length = options.length_factor.unwrap_or(HALF);
    match symbol {
        "G" => DRAW,
        "H" | "h" => Command::Stride {
            draws: symbol == "H",
            bare: HALF,
            factor: HALF,
        },
        "+" => turn(Axis::Yaw, true),
        "-" => turn(Axis::Yaw, false),
        "*" => Command::RollOver,
        "~" => Command::Jitter(180.0),
        "\"" => multiply(Quantity::Step, length),
        "_" => divide(Quantity::Step, length),
        "!" => multiply(Quantity::Width, HALF),
        "?" => divide(Quantity::Width, HALF),
        ";" => multiply(Quantity::Angle, HALF),
        "@" => divide(Quantity::Angle, HALF),
        "'" => Command::StepColor(1),
        "$" => Command::RollLevel,
        _ => spatial(symbol),
    }
}

fn bourke(symbol: &str, options: &DialectOptions) -> Command {
    /// This default is our choice.
    const USUAL_FACTOR: f64 = 0.7;
    let length = options.length_factor.unwrap_or(USUAL_FACTOR);
    match symbol {
        ">" => multiply(Quantity::Step, length),
        "<" => divide(Quantity::Step, length),
        "!" => multiply(Quantity::Width, USUAL_FACTOR),
        "#" => divide(Quantity::Width, USUAL_FACTOR),
        "&" => Command::Reverse,
        "(" => Command::AddToAngle(-options.angle_increment),
        ")" => Command::AddToAngle(options.angle_increment),
        "{" | "}" => spatial(symbol),
        _ => planar(symbol),
    }
}

fn lparser(symbol: &str, options: &DialectOptions) -> Command {
    /// The length of a step without a parameter, in the units of those that have one.
    const FULL_STEP: f64 = 100.0;
    let factor = if options.mixes_steps {
        FULL_STEP.recip()
    } else {
        1.0
    };
    match symbol {
        "F" | "f" | "g" => Command::Stride {
            draws: symbol == "F",
            bare: 1.0,
            factor,
        },
        "Z" | "z" => Command::Stride {
            draws: symbol == "Z",
            bare: 0.5,
            factor,
        },
        "<" | ">" | "$" => book(symbol, options),
        "%" => Command::RollOver,
        "~" => Command::Jitter(180.0),
        "\"" => multiply(
            Quantity::Step,
            options.length_factor.map_or(1.1, f64::recip),
        ),
        "'" => multiply(Quantity::Step, options.length_factor.unwrap_or(0.9)),
        ";" => multiply(Quantity::Angle, 1.1),
        ":" => multiply(Quantity::Angle, 0.9),
        "?" => multiply(Quantity::Width, 1.4),
        "!" => multiply(Quantity::Width, 0.7),
        "c" => Command::StepColor(1),
        "\\" | "/" => Command::None,
        _ => spatial(symbol),
    }
}

fn inkscape(symbol: &str, options: &DialectOptions) -> Command {
    match (symbol.to_ascii_uppercase().as_bytes(), options.right_angle) {
        ([b'A'..=b'F'], _) => DRAW,
        ([b'G'..=b'L'], _) => MOVE,
        (b"-", Some(degrees)) => Command::TurnBy(Angle::from_degrees(-degrees)),
        _ => planar(symbol),
    }
}

fn cpfg(symbol: &str, _: &DialectOptions) -> Command {
    match symbol {
        "G" => DRAW,
        "g" => MOVE,
        "#" | "!" => Command::Width,
        ";" => Command::StepColor(1),
        "," => Command::StepColor(u8::MAX),
        "@v" => Command::RollLevel,
        _ => spatial(symbol),
    }
}

fn lpy(symbol: &str, options: &DialectOptions) -> Command {
    match symbol {
        "G" | "g" | "#" => Command::None,
        "_" => Command::Width,
        _ => cpfg(symbol, options),
    }
}
