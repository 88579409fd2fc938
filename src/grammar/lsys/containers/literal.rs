//! JSON, and the literals of JavaScript and Python.
//!
//! Programs wrap a grammar in all kinds of code, so the tokens are not parsed as a whole. They are
//! searched for a known name that is given a value: `axiom: "F"`, `rules["F"] = "FF"`, `addRule("F", "FF")`.

use super::super::keys::Key;
use super::super::rule_syntax::find_arrow;
use super::Unpacked;
use super::tokens::{Token, TokenKind, tokens};
use crate::grammar::source::{Fault, Span, SplicedLine};

/// The limit on nested literals, which bounds the recursion.
const MAX_DEPTH: usize = 32;
/// Names for the predecessor's field, in a rule that is written as an object.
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

enum Literal {
    Text(SplicedLine),
    /// The number as an expression in the grammar's own syntax.
    Number(SplicedLine),
    List(Vec<Literal>),
    Object(Vec<(SplicedLine, Literal)>),
}

/// Returns `None` unless the text gives an axiom and rules, or is code that gives an axiom and has a fault.
pub fn unpack(lines: &[Span]) -> Option<Result<Unpacked, Fault>> {
    let tokens = tokens(lines);
    let mut search = LiteralSearch {
        rest: &tokens,
        unpacked: Unpacked::default(),
        has_axiom: false,
        has_angle: false,
        has_rules: false,
    };
    let result = search.run();
    let has_code = tokens
        .iter()
        .any(|token| matches!(token.kind, TokenKind::Punct('{' | ',' | ';' | '(' | '[')));
    if !search.has_axiom || !(search.has_rules || result.is_err() && has_code) {
        return None;
    }
    Some(result.map(|()| search.unpacked))
}

struct LiteralSearch<'a> {
    rest: &'a [Token],
    unpacked: Unpacked,
    has_axiom: bool,
    has_angle: bool,
    has_rules: bool,
}

impl LiteralSearch<'_> {
    fn run(&mut self) -> Result<(), Fault> {
        let mut first_fault = None;
        while let [token, rest @ ..] = self.rest {
            self.rest = rest;
            if matches!(token.kind, TokenKind::Name | TokenKind::Text) {
                first_fault = first_fault.or(self.after_name(token.text.span()).err());
            }
        }
        first_fault.map_or(Ok(()), Err)
    }

    fn eat(&mut self, mark: char) -> bool {
        let start = self
            .rest
            .iter()
            .position(|token| token.kind != TokenKind::LineEnd);
        let found = start.filter(|&at| self.rest[at].kind == TokenKind::Punct(mark));
        found
            .inspect(|at| self.rest = &self.rest[at + 1..])
            .is_some()
    }

    fn eat_assignment(&mut self) -> bool {
        let is_assigned = self.eat(':') || self.eat('=');
        if is_assigned {
            // The `=` may be the start of `=>`.
            self.eat('>');
        }
        is_assigned
    }

    /// Reads the value that is assigned or passed to `name`, if that is a key or a symbol.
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
            .is_some_and(|token| token.kind == TokenKind::Punct('('));
        let before = self.rest;
        if !(self.eat_assignment() || is_call && bare.is_some() && self.eat('(')) {
            return Ok(());
        }
        // Only one level of nesting is read, so that a deep literal is not read again for each name in it.
        match (key, self.value(MAX_DEPTH - 1)) {
            (Some(Key::Axiom | Key::Seed), Some(Literal::Text(word))) => self.axiom(word.span())?,
            (Some(Key::Angle), Some(Literal::Number(angle) | Literal::Text(angle))) => {
                self.angle(angle.span())
            }
            (
                Some(Key::Order | Key::Seed | Key::Heading | Key::LengthFactor),
                Some(Literal::Number(value)),
            )
            | (
                Some(Key::Name | Key::Draw | Key::Move | Key::Ignore | Key::Dialect),
                Some(Literal::Text(value)),
            ) => self.unpacked.add(name.into(), ": ", value.span()),
            (None, Some(Literal::Text(word)))
                if name.len() == 1 && !name.chars[0].is_lowercase() =>
            {
                self.rule(name, word.span(), None)
            }
            // The grammar may be inside this value, so the search goes on there.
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
        /// A smaller angle that is not whole is taken for radians, since grammars rarely turn by so few degrees.
        /// 120 degrees is 2.094 radians.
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
            SplicedLine::synthetic(&degrees.to_string(), angle.place).span(),
        );
    }

    /// Reads what follows the name `rules`: an assignment, `["F"] = `, `.F = `, `[0] = `, `.push(` or `(`.
    fn rules(&mut self, name: Span) -> Result<(), Fault> {
        let before = self.rest;
        let mut symbol = None;
        if let [
            Token {
                kind: TokenKind::Punct(mark @ ('[' | '.')),
                ..
            },
            inner,
            rest @ ..,
        ] = self.rest
        {
            self.rest = rest;
            symbol = (inner.kind != TokenKind::Number).then_some(inner.text.span());
            if *mark == '[' {
                self.eat(']');
            }
        }
        let value = if self.eat_assignment() {
            self.value(0).map(|value| match symbol {
                Some(symbol) => Literal::Object(vec![(symbol.into(), value)]),
                None => value,
            })
        } else if self
            .rest
            .first()
            .is_some_and(|token| token.kind == TokenKind::Punct('('))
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

    fn add_rules(&mut self, value: &Literal) {
        match value {
            Literal::Text(rules)
                if find_arrow(rules.span()).is_some() || rules.span().chars.contains(&':') =>
            {
                self.has_rules = true;
                self.unpacked.pass_on(rules.span());
            }
            Literal::List(items) => match &items[..] {
                [Literal::Text(left), right, rest @ ..]
                    if find_arrow(left.span()).is_none() && rest.len() < 2 =>
                {
                    self.successors(left.span(), right, rest.first())
                }
                _ => {
                    for item in items {
                        self.add_rules(item);
                    }
                }
            },
            Literal::Object(fields) => {
                let texts = fields
                    .iter()
                    .filter(|(_, value)| matches!(value, Literal::Text(_)))
                    .count();
                // `{a: "F", b: "FF"}` is one rule, but `{a: "ab", b: "a"}` is two, since "ab" is no single symbol.
                let left = field(fields, &LEFT_FIELDS).filter(|_| texts == 2);
                let right = fields.iter().find(|(name, value)| {
                    matches!(value, Literal::Text(_)) && !is_among(name, &LEFT_FIELDS)
                });
                match (left, right) {
                    (Some(Literal::Text(left)), Some((name, right)))
                        if left.span().len() == 1 || name.span().len() > 1 =>
                    {
                        self.successors(left.span(), right, field(fields, &WEIGHT_FIELDS))
                    }
                    _ => {
                        for (left, right) in fields {
                            self.successors(left.span(), right, None);
                        }
                    }
                }
            }
            Literal::Text(_) | Literal::Number(_) => {}
        }
    }

    /// Adds the rules for `left`. `value` is a word, or a choice of words with or without weights.
    fn successors(&mut self, left: Span, value: &Literal, weight: Option<&Literal>) {
        match value {
            Literal::Text(word) => self.rule(left, word.span(), weight),
            Literal::List(items) => match &items[..] {
                [word @ Literal::Text(_), weight @ Literal::Number(_)]
                | [weight @ Literal::Number(_), word @ Literal::Text(_)] => {
                    self.successors(left, word, Some(weight))
                }
                _ => {
                    let even = Literal::Number(SplicedLine::synthetic("1", left.place));
                    let weight = (items.len() > 1).then_some(&even);
                    for item in items {
                        self.successors(left, item, weight);
                    }
                }
            },
            Literal::Object(fields) => {
                let weight = field(fields, &WEIGHT_FIELDS).or(weight);
                let mut words = fields
                    .iter()
                    .filter(|(_, value)| !matches!(value, Literal::Number(_)));
                match words.next() {
                    Some((_, word)) => self.successors(left, word, weight),
                    None => {
                        for (word, weight) in fields {
                            self.rule(left, word.span(), Some(weight));
                        }
                    }
                }
            }
            Literal::Number(_) => {}
        }
    }

    fn rule(&mut self, left: Span, word: Span, weight: Option<&Literal>) {
        let mut right = SplicedLine::from(word);
        if let Some(Literal::Number(weight)) = weight {
            right.push(':', weight.span().place);
            right.append(weight.span());
        }
        self.has_rules = true;
        self.unpacked.add(left.into(), " → ", right.span());
    }

    /// Reads a literal. On anything else it returns `None`, and `rest` starts where the reading stopped.
    fn value(&mut self, depth: usize) -> Option<Literal> {
        let start = self
            .rest
            .iter()
            .position(|token| token.kind != TokenKind::LineEnd)?;
        self.rest = &self.rest[start..];
        let token = &self.rest[0];
        let next = self.rest.get(1).map(|token| token.kind);
        let name = token.text.span().text();
        match token.kind {
            TokenKind::Text => {
                let mut text = token.text.clone();
                self.rest = &self.rest[1..];
                while self.eat('+') {
                    let Literal::Text(more) = self.value(MAX_DEPTH)? else {
                        return None;
                    };
                    text.append(more.span());
                }
                Some(Literal::Text(text))
            }
            TokenKind::Punct(opening @ ('[' | '(' | '{')) if depth < MAX_DEPTH => {
                self.rest = &self.rest[1..];
                self.items(opening, depth + 1)
            }
            // A constructor, as in `new Rule("F", "FF")` or `dict(F="FF")`, counts as its arguments.
            TokenKind::Name
                if depth < MAX_DEPTH
                    && (name == "new"
                        || next == Some(TokenKind::Punct('(')) && is_a_container(&name)) =>
            {
                self.rest = &self.rest[1..];
                self.value(depth + 1)
            }
            _ => self.number(),
        }
    }

    fn items(&mut self, opening: char, depth: usize) -> Option<Literal> {
        let closing = match opening {
            '[' => ']',
            '(' => ')',
            _ => '}',
        };
        let mut items = Vec::new();
        let mut fields = Vec::new();
        while !self.eat(closing) {
            let before = self.rest;
            let start = before
                .iter()
                .position(|token| token.kind != TokenKind::LineEnd)?;
            self.rest = &before[start + 1..];
            if !matches!(before[start].kind, TokenKind::Punct(_)) && self.eat_assignment() {
                fields.push((before[start].text.clone(), self.value(depth)?));
            } else {
                self.rest = before;
                items.push(self.value(depth)?);
            }
            self.eat(',');
        }
        Some(if fields.is_empty() {
            Literal::List(items)
        } else {
            Literal::Object(fields)
        })
    }

    /// Reads arithmetic on numbers and pi. `radians(25)` gives 25, since a grammar counts in degrees.
    fn number(&mut self) -> Option<Literal> {
        let mut text = SplicedLine::at(self.rest.first()?.text.span().place);
        let mut open = 0;
        while let [token, rest @ ..] = self.rest {
            let span = token.text.span();
            match (token.kind, span.text().to_lowercase().as_str()) {
                (TokenKind::Name, "math" | "np" | "numpy" | "radians" | "f")
                | (TokenKind::Punct('.'), _) => {}
                (TokenKind::Name, "pi") => {
                    text.append(SplicedLine::synthetic("pi", span.place).span())
                }
                (TokenKind::Punct('('), _)
                    if rest
                        .first()
                        .is_some_and(|next| next.kind != TokenKind::Punct(')')) =>
                {
                    open += 1;
                    text.append(span);
                }
                (TokenKind::Punct(')'), _) if open > 0 => {
                    open -= 1;
                    text.append(span);
                }
                (TokenKind::Number | TokenKind::Punct('+' | '-' | '*' | '/'), _) => {
                    text.append(span)
                }
                (TokenKind::Name, _) => return None,
                _ => break,
            }
            self.rest = rest;
        }
        let is_whole = open == 0 && text.span().chars.iter().any(|c| c.is_alphanumeric());
        is_whole.then_some(Literal::Number(text))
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

fn is_among(name: &SplicedLine, names: &[&str]) -> bool {
    let name = name.span().text();
    names
        .iter()
        .any(|known| *known == name || name.len() > 1 && known.eq_ignore_ascii_case(&name))
}

fn field<'a>(fields: &'a [(SplicedLine, Literal)], names: &[&str]) -> Option<&'a Literal> {
    fields
        .iter()
        .find(|(name, _)| is_among(name, names))
        .map(|(_, value)| value)
}
