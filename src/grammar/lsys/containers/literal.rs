//! JSON, and the literals of JavaScript and Python.
//!
//! Programs wrap a grammar in all kinds of code, so the tokens are not parsed as a whole. They are
//! searched for a known name that is given a value: `axiom: "F"`, `rules["F"] = "FF"`, `addRule("F", "FF")`.

use super::super::keys::Key;
use super::super::statements::find_arrow;
use super::Unpacked;
use super::tokens::{Kind, Token, tokens};
use crate::grammar::source::{Fault, Line, Span};

const DEEPEST: usize = 32;
/// In small letters: the fields of a rule that is written as an object.
const LEFT_FIELDS: [&str; 11] = [
    "a",
    "from",
    "predecessor",
    "pred",
    "symbol",
    "input",
    "in",
    "key",
    "find",
    "left",
    "lhs",
];
const WEIGHT_FIELDS: [&str; 6] = ["p", "prob", "probability", "weight", "odds", "chance"];

enum Value {
    Text(Line),
    /// As an expression that a grammar can hold.
    Number(Line),
    List(Vec<Value>),
    Object(Vec<(Line, Value)>),
}

pub fn unpack(lines: &[Span]) -> Option<Result<Unpacked, Fault>> {
    let tokens = tokens(lines);
    let mut search = Search {
        rest: &tokens,
        unpacked: Unpacked::default(),
        has_axiom: false,
        has_angle: false,
        has_rules: false,
    };
    let result = search.run();
    let has_code = tokens
        .iter()
        .any(|token| matches!(token.kind, Kind::Mark('{' | ',' | ';' | '(' | '[')));
    if !search.has_axiom || !(search.has_rules || result.is_err() && has_code) {
        return None;
    }
    Some(result.map(|()| search.unpacked))
}

struct Search<'a> {
    rest: &'a [Token],
    unpacked: Unpacked,
    has_axiom: bool,
    has_angle: bool,
    has_rules: bool,
}

impl Search<'_> {
    fn run(&mut self) -> Result<(), Fault> {
        let mut first_fault = None;
        while let [token, rest @ ..] = self.rest {
            self.rest = rest;
            if matches!(token.kind, Kind::Name | Kind::Text) {
                first_fault = first_fault.or(self.after_name(token.text.span()).err());
            }
        }
        first_fault.map_or(Ok(()), Err)
    }

    fn eat(&mut self, mark: char) -> bool {
        let start = self
            .rest
            .iter()
            .position(|token| token.kind != Kind::LineEnd);
        let found = start.filter(|&at| self.rest[at].kind == Kind::Mark(mark));
        found
            .inspect(|at| self.rest = &self.rest[at + 1..])
            .is_some()
    }

    fn eat_assignment(&mut self) -> bool {
        let is_assigned = self.eat(':') || self.eat('=');
        _ = is_assigned && self.eat('>');
        is_assigned
    }

    fn after_name(&mut self, name: Span) -> Result<(), Fault> {
        let spelled = name.text().to_lowercase();
        let bare = ["set_", "set", "add_", "add"]
            .into_iter()
            .find_map(|verb| name.after_prefix(verb));
        let key = Key::named(name).or(bare.and_then(Key::named));
        if key == Some(Key::Rules)
            || spelled.starts_with("rule") && spelled[4..].parse::<u8>().is_ok()
        {
            return self.rules(name);
        }
        let is_call = self
            .rest
            .first()
            .is_some_and(|token| token.kind == Kind::Mark('('));
        let before = self.rest;
        if !(self.eat_assignment() || is_call && bare.is_some() && self.eat('(')) {
            return Ok(());
        }
        match (key, self.value(DEEPEST - 1)) {
            (Some(Key::Axiom | Key::Seed), Some(Value::Text(word))) => self.axiom(word.span())?,
            (Some(Key::Angle), Some(Value::Number(angle) | Value::Text(angle))) => {
                self.angle(angle.span())
            }
            (
                Some(Key::Order | Key::Seed | Key::Heading | Key::LengthFactor),
                Some(Value::Number(value)),
            )
            | (
                Some(Key::Name | Key::Draw | Key::Move | Key::Ignore | Key::Dialect),
                Some(Value::Text(value)),
            ) => self.unpacked.add(name.into(), ": ", value.span()),
            (None, Some(Value::Text(word))) if name.len() == 1 && !name.chars[0].is_lowercase() => {
                self.rule(name, word.span(), None)
            }
            // What is wanted may lie inside.
            _ => self.rest = before,
        }
        Ok(())
    }

    fn axiom(&mut self, word: Span) -> Result<(), Fault> {
        if std::mem::replace(&mut self.has_axiom, true) {
            return Err(word.fault(
                "this text holds more than one grammar",
                "paste them one at a time",
            ));
        }
        self.unpacked.add_key("axiom", word);
        Ok(())
    }

    fn angle(&mut self, angle: Span) {
        /// No grammar turns by so few degrees, and many programs count in radians.
        const MAX_RADIANS: f64 = 2.1;
        if std::mem::replace(&mut self.has_angle, true) {
            return;
        }
        let radians = angle
            .text()
            .parse::<f64>()
            .ok()
            .filter(|x| x.abs() < MAX_RADIANS && x.fract() != 0.0);
        let Some(degrees) = radians.map(f64::to_degrees) else {
            return self.unpacked.add_key("angle", angle);
        };
        let message = format!("this angle is taken for radians, which is {degrees:.1} degrees");
        self.unpacked
            .warnings
            .push(angle.place.note(message, "for degrees, use --angle"));
        self.unpacked.add_key(
            "angle",
            Line::made_up(&degrees.to_string(), angle.place).span(),
        );
    }

    /// After `rules`, which may go on as `["F"] = `, `.F = `, `[0] = `, `.push(` or `(`.
    fn rules(&mut self, name: Span) -> Result<(), Fault> {
        let before = self.rest;
        let mut symbol = None;
        if let [
            Token {
                kind: Kind::Mark(mark @ ('[' | '.')),
                ..
            },
            inner,
            rest @ ..,
        ] = self.rest
        {
            self.rest = rest;
            symbol = (inner.kind != Kind::Number).then_some(inner.text.span());
            _ = *mark == '[' && self.eat(']');
        }
        let value = if self.eat_assignment() {
            self.value(0).map(|value| match symbol {
                Some(symbol) => Value::Object(vec![(symbol.into(), value)]),
                None => value,
            })
        } else if self
            .rest
            .first()
            .is_some_and(|token| token.kind == Kind::Mark('('))
        {
            self.value(0)
        } else {
            self.rest = before;
            return Ok(());
        };
        match value {
            Some(value) => self.add_rules(&value),
            None if self.rest.iter().take(2).any(is_code) => {
                let hint = "nothing is executed here; give each symbol a text, or write rules such as `F -> F+F : 0.5`";
                return Err(name.fault(
                    "rules that are JavaScript or Python code cannot be read",
                    hint,
                ));
            }
            None => self.rest = before,
        }
        Ok(())
    }

    fn add_rules(&mut self, value: &Value) {
        match value {
            Value::Text(rules)
                if find_arrow(rules.span()).is_some() || rules.span().chars.contains(&':') =>
            {
                self.has_rules = true;
                self.unpacked.lines.push(rules.clone());
            }
            Value::List(items) => match &items[..] {
                [Value::Text(left), right, rest @ ..]
                    if find_arrow(left.span()).is_none() && rest.len() < 2 =>
                {
                    self.successors(left.span(), right, rest.first())
                }
                _ => items.iter().for_each(|item| self.add_rules(item)),
            },
            Value::Object(fields) => {
                let texts = fields
                    .iter()
                    .filter(|(_, value)| matches!(value, Value::Text(_)))
                    .count();
                // `a` and `b` may be symbols too, but then `a` is no single symbol.
                let left = field(fields, &LEFT_FIELDS).filter(|_| texts == 2);
                let right = fields.iter().find(|(name, value)| {
                    matches!(value, Value::Text(_)) && !is_among(name, &LEFT_FIELDS)
                });
                match (left, right) {
                    (Some(Value::Text(left)), Some((name, right)))
                        if left.span().len() == 1 || name.span().len() > 1 =>
                    {
                        self.successors(left.span(), right, field(fields, &WEIGHT_FIELDS))
                    }
                    _ => fields
                        .iter()
                        .for_each(|(left, right)| self.successors(left.span(), right, None)),
                }
            }
            Value::Text(_) | Value::Number(_) => {}
        }
    }

    /// A word, or a choice of words with or without weights.
    fn successors(&mut self, left: Span, value: &Value, weight: Option<&Value>) {
        match value {
            Value::Text(word) => self.rule(left, word.span(), weight),
            Value::List(items) => match &items[..] {
                [word @ Value::Text(_), weight @ Value::Number(_)]
                | [weight @ Value::Number(_), word @ Value::Text(_)] => {
                    self.successors(left, word, Some(weight))
                }
                _ => {
                    let even = Value::Number(Line::made_up("1", left.place));
                    let weight = (items.len() > 1).then_some(&even);
                    items
                        .iter()
                        .for_each(|item| self.successors(left, item, weight));
                }
            },
            Value::Object(fields) => {
                let weight = field(fields, &WEIGHT_FIELDS).or(weight);
                let mut words = fields
                    .iter()
                    .filter(|(_, value)| !matches!(value, Value::Number(_)));
                match words.next() {
                    Some((_, word)) => self.successors(left, word, weight),
                    None => fields
                        .iter()
                        .for_each(|(word, weight)| self.rule(left, word.span(), Some(weight))),
                }
            }
            Value::Number(_) => {}
        }
    }

    fn rule(&mut self, left: Span, word: Span, weight: Option<&Value>) {
        let mut right = Line::from(word);
        if let Some(Value::Number(weight)) = weight {
            right.push(':', weight.span().place);
            right.append(weight.span());
        }
        self.has_rules = true;
        self.unpacked.add(left.into(), " → ", right.span());
    }

    /// `None` for anything but a literal. The search then stands at what is in the way.
    fn value(&mut self, depth: usize) -> Option<Value> {
        let start = self
            .rest
            .iter()
            .position(|token| token.kind != Kind::LineEnd)?;
        self.rest = &self.rest[start..];
        let (token, next) = (&self.rest[0], self.rest.get(1).map(|token| token.kind));
        let name = token.text.span().text();
        match token.kind {
            Kind::Text => {
                let mut text = token.text.clone();
                self.rest = &self.rest[1..];
                while self.eat('+') {
                    let Value::Text(more) = self.value(DEEPEST)? else {
                        return None;
                    };
                    text.append(more.span());
                }
                Some(Value::Text(text))
            }
            Kind::Mark(opening @ ('[' | '(' | '{')) if depth < DEEPEST => {
                self.rest = &self.rest[1..];
                self.items(opening, depth + 1)
            }
            // Such as `new Rule("F", "FF")` and `dict(F="FF")`.
            Kind::Name
                if depth < DEEPEST
                    && (name == "new"
                        || next == Some(Kind::Mark('(')) && is_a_container(&name)) =>
            {
                self.rest = &self.rest[1..];
                self.value(depth + 1)
            }
            _ => self.number(),
        }
    }

    fn items(&mut self, opening: char, depth: usize) -> Option<Value> {
        let closing = match opening {
            '[' => ']',
            '(' => ')',
            _ => '}',
        };
        let (mut items, mut fields) = (Vec::new(), Vec::new());
        while !self.eat(closing) {
            let before = self.rest;
            let start = before
                .iter()
                .position(|token| token.kind != Kind::LineEnd)?;
            self.rest = &before[start + 1..];
            if !matches!(before[start].kind, Kind::Mark(_)) && self.eat_assignment() {
                fields.push((before[start].text.clone(), self.value(depth)?));
            } else {
                self.rest = before;
                items.push(self.value(depth)?);
            }
            self.eat(',');
        }
        Some(if fields.is_empty() {
            Value::List(items)
        } else {
            Value::Object(fields)
        })
    }

    /// Arithmetic on numbers and pi. `radians(25)` is 25, since a grammar counts in degrees.
    fn number(&mut self) -> Option<Value> {
        let (mut text, mut open) = (Line::at(self.rest.first()?.text.span().place), 0);
        while let [token, rest @ ..] = self.rest {
            let span = token.text.span();
            match (token.kind, span.text().to_lowercase().as_str()) {
                (Kind::Name, "math" | "np" | "numpy" | "radians" | "f") | (Kind::Mark('.'), _) => {}
                (Kind::Name, "pi") => text.append(Line::made_up("pi", span.place).span()),
                (Kind::Mark('('), _)
                    if rest
                        .first()
                        .is_some_and(|next| next.kind != Kind::Mark(')')) =>
                {
                    open += 1;
                    text.append(span);
                }
                (Kind::Mark(')'), _) if open > 0 => {
                    open -= 1;
                    text.append(span);
                }
                (Kind::Number | Kind::Mark('+' | '-' | '*' | '/'), _) => text.append(span),
                (Kind::Name, _) => return None,
                _ => break,
            }
            self.rest = rest;
        }
        let is_whole = open == 0 && text.span().chars.iter().any(|c| c.is_alphanumeric());
        is_whole.then_some(Value::Number(text))
    }
}

fn is_a_container(name: &str) -> bool {
    ["rule", "production", "dict", "map", "array", "list"]
        .iter()
        .any(|kind| name.to_lowercase().ends_with(kind))
}

fn is_code(token: &Token) -> bool {
    ["function", "lambda", "=", ">"].contains(&token.text.span().text().as_str())
}

fn is_among(name: &Line, names: &[&str]) -> bool {
    let name = name.span().text();
    names
        .iter()
        .any(|known| *known == name || name.len() > 1 && known.eq_ignore_ascii_case(&name))
}

fn field<'a>(fields: &'a [(Line, Value)], names: &[&str]) -> Option<&'a Value> {
    fields
        .iter()
        .find(|(name, _)| is_among(name, names))
        .map(|(_, value)| value)
}
