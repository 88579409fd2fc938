//! Evaluates the values of keys.

use super::dialects::{Dialect, DialectOptions};
use super::keys::Key;
use crate::grammar::expr::{Expr, Scope, is_name};
use crate::grammar::model::Tropism;
use crate::grammar::source::{Fault, Span};
use crate::grammar::{Grammar, MAX_ORDER};
use glam::DVec3;
use rustc_hash::FxHashMap;

/// The book's most common value.
const DEFAULT_SUSCEPTIBILITY: f64 = 0.22;
const MAX_INTERPRETATION_DEPTH: u64 = 100;
/// A bound on widths and length factors, far above any that is useful.
const MAX_SCALE: f64 = 1e12;
/// Degrees converted from radians are rounded to ten decimals, so that `pi/3` is exactly 60.
const DEGREE_ROUNDING: f64 = 1e10;

/// Parses a single value, which may have a decimal comma and may end in `deg` or `degrees`.
pub fn parse_scalar(value: Span, scope: Scope) -> Result<Expr, Fault> {
    let value = value.trim();
    let unit = ["degrees", "deg"].iter().find(|unit| {
        value.len() > unit.len()
            && value
                .from(value.len() - unit.len())
                .after_prefix(unit)
                .is_some()
    });
    let mut chars = value
        .before(value.len() - unit.map_or(0, |unit| unit.len()))
        .chars
        .to_vec();
    if let [(comma, _)] = value
        .outside_parentheses()
        .filter(|&(_, c)| c == ',')
        .collect::<Vec<_>>()[..]
        && comma > 0
        && [comma - 1, comma + 1]
            .iter()
            .all(|&i| value.at(i).is_some_and(|c| c.is_ascii_digit()))
    {
        chars[comma] = '.';
    }
    Expr::parse(
        Span {
            chars: &chars,
            ..value
        },
        scope,
    )
}

pub struct KeyValues<'a> {
    pub keys: FxHashMap<Key, Span<'a>>,
    pub scope: Scope<'a>,
    pub dialect: &'static Dialect,
}

impl KeyValues<'_> {
    fn evaluate(&self, value: Span, constants: &[f64]) -> Result<f64, Fault> {
        let result = parse_scalar(value, self.scope)?.constant(constants);
        result.map_err(|what| value.fault(format!("this expression {what}"), "change it"))
    }

    fn number(&self, key: Key, constants: &[f64]) -> Result<Option<f64>, Fault> {
        self.keys
            .get(&key)
            .map(|&value| self.evaluate(value, constants))
            .transpose()
    }

    fn positive(&self, key: Key, max: f64, constants: &[f64]) -> Result<Option<f64>, Fault> {
        match self.number(key, constants)? {
            Some(x) if x <= 0.0 || x > max => Err(self.keys[&key].fault(
                format!("{x} is out of range"),
                format!("give a value above 0, up to {max}"),
            )),
            number => Ok(number),
        }
    }

    fn integer(&self, key: Key, max: u64) -> Result<Option<u64>, Fault> {
        let read = |value: &Span| {
            let number = value.text().parse().ok().filter(|&number| number <= max);
            number.ok_or_else(|| {
                value.fault(
                    format!("`{}` is not a whole number from 0 to {max}", value.text()),
                    "write it like `4`",
                )
            })
        };
        self.keys.get(&key).map(read).transpose()
    }

    /// The value of a key that should be a whole number, if it is given as an expression of constants.
    fn computed(&self, key: Key, constants: &[f64]) -> Result<Option<f64>, Fault> {
        let has_a_constant = |value: &Span| {
            value
                .text()
                .split(|c| !is_name(c))
                .any(|name| self.scope.constants.contains_key(name))
        };
        match self.keys.get(&key).is_some_and(has_a_constant) {
            true => self.number(key, constants),
            false => Ok(None),
        }
    }

    /// Reads two or three numbers, with or without parentheses.
    pub fn vector(&self, key: Key, constants: &[f64]) -> Result<Option<DVec3>, Fault> {
        let Some(&text) = self.keys.get(&key) else {
            return Ok(None);
        };
        let value = if let ['(', .., ')'] = text.chars {
            text.before(text.len() - 1).from(1)
        } else {
            text
        };
        match value
            .split(',')
            .into_iter()
            .map(|part| self.evaluate(part, constants))
            .collect::<Result<Vec<_>, _>>()?[..]
        {
            [x, y] => Ok(Some(DVec3::new(x, y, 0.0))),
            [x, y, z] => Ok(Some(DVec3::new(x, y, z))),
            _ => Err(text.fault(
                "expected two or three numbers",
                "write them like `0, -1, 0`",
            )),
        }
    }

    /// Applies the keys that hold numbers and colours.
    pub fn apply(&self, grammar: &mut Grammar) -> Result<(), Fault> {
        let constants = &grammar.values;
        let defined_angle = self.scope.constants.get("angle").map(|&i| constants[i]);
        grammar.degrees = self
            .number(Key::Angle, constants)?
            .or(defined_angle)
            .unwrap_or(self.dialect.angle);
        // An angle written with pi is in radians, unless it is more than a full turn, as in `180/pi`.
        let has_pi = self.keys.get(&Key::Angle).is_some_and(|angle| {
            angle
                .text()
                .split(|c| !is_name(c))
                .any(|name| name == "pi" || name == "π")
        });
        if has_pi && grammar.degrees.abs() <= std::f64::consts::TAU {
            grammar.degrees =
                (grammar.degrees.to_degrees() * DEGREE_ROUNDING).round() / DEGREE_ROUNDING;
        }
        grammar.heading = self
            .number(Key::Heading, constants)?
            .unwrap_or(self.dialect.heading);
        let depth = self.integer(Key::InterpretationDepth, MAX_INTERPRETATION_DEPTH)?;
        grammar.interpretation.depth = depth.unwrap_or(1) as u32;
        grammar.order = match self.computed(Key::Order, constants)? {
            Some(order) => Some((order as u32).min(MAX_ORDER)),
            None => self
                .integer(Key::Order, MAX_ORDER.into())?
                .map(|order| order as u32),
        };
        grammar.max_order = self
            .integer(Key::MaxOrder, MAX_ORDER.into())?
            .map(|order| order as u32);
        grammar.seed = match self.computed(Key::Seed, constants)? {
            Some(seed) => seed as u64,
            None => self.integer(Key::Seed, u64::MAX)?.unwrap_or(0),
        };
        grammar.pen = self.dialect.pen;
        grammar.look.width_unit = self
            .positive(Key::WidthUnit, MAX_SCALE, constants)?
            .or(self.dialect.width_unit);
        if let Some(width) = self.positive(Key::InitialWidth, MAX_SCALE, constants)? {
            grammar.pen.first_width = width;
        }
        if self.dialect.is_lparser()
            && let Some(percentage) = self
                .number(Key::Thickness, constants)?
                .filter(|&thickness| thickness > 0.0)
        {
            grammar.pen.width_follows_length = true;
            grammar.look.width_unit = Some(percentage.min(MAX_SCALE) / 100.0);
        }
        let strength = self
            .number(Key::Susceptibility, constants)?
            .unwrap_or(DEFAULT_SUSCEPTIBILITY);
        grammar.tropism = self
            .vector(Key::Tropism, constants)?
            .map(|direction| Tropism {
                direction,
                strength,
            });

        let look = &mut grammar.look;
        look.width = self.positive(Key::Width, MAX_SCALE, constants)?;
        look.taper = self.positive(Key::Taper, 1.0, constants)?;
        look.orbit = self
            .vector(Key::Orbit, constants)?
            .map(|orbit| [orbit.x, orbit.y.clamp(-90.0, 90.0)]);
        if let Some(value) = self.keys.get(&Key::Color) {
            look.scheme = Some(
                value
                    .text()
                    .parse()
                    .map_err(|why: String| value.fault(why, "write it like `color: viridis`"))?,
            );
        }
        for color in self
            .keys
            .get(&Key::Palette)
            .map(|value| value.split(','))
            .unwrap_or_default()
        {
            look.palette.push(
                color.text().parse().map_err(|why: String| {
                    color.fault(why, "list colours like `#8a5a2b, #4caf50`")
                })?,
            );
        }
        if let Some(value) = self.keys.get(&Key::ColorBy) {
            look.by_level = Some(match value.text().to_lowercase().as_str() {
                "level" => true,
                "path" => false,
                other => {
                    return Err(value.fault(
                        format!("cannot colour by `{other}`"),
                        "write `path` or `level`",
                    ));
                }
            });
        }
        Ok(())
    }

    pub fn options(&self, grammar: &Grammar) -> Result<DialectOptions, Fault> {
        let constants = &grammar.values;
        let has_steps = |has_length: bool| {
            let mut symbols = grammar.alphabet.symbols.iter();
            symbols.any(|symbol| "FfZzg".contains(&symbol.name) && (symbol.arity > 0) == has_length)
        };
        Ok(DialectOptions {
            length_factor: self.positive(Key::LengthFactor, MAX_SCALE, constants)?,
            angle_increment: self.number(Key::AngleIncrement, constants)?.unwrap_or(0.0),
            right_angle: self
                .number(Key::RightAngle, constants)?
                .filter(|&right| right != grammar.degrees),
            mixes_steps: has_steps(true) && has_steps(false),
            width_increment: self.number(Key::WidthIncrement, constants)?,
            color_increment: self.number(Key::ColorIncrement, constants)?,
        })
    }
}
