//! Reads words and rules into letters and expressions.

use super::dialects::{Dialect, Tokenization};
use super::names::SymbolNames;
use crate::grammar::expr::{Expr, Scope, is_name};
use crate::grammar::fractint;
use crate::grammar::model::{Alphabet, BracketChecker, Letter, Rule, Template};
use crate::grammar::organ::Surface;
use crate::grammar::source::{Fault, Span};
use rustc_hash::{FxHashMap, FxHashSet};

/// The limit for one module.
pub const MAX_PARAMETERS: usize = 64;
/// The limit for a rule's predecessor and contexts together.
const MAX_RULE_PARAMETERS: usize = 4 * MAX_PARAMETERS;

pub struct WordReader<'a> {
    pub alphabet: Alphabet,
    pub constants: &'a FxHashMap<String, usize>,
    /// Whether symbols are signed integers with commas between.
    pub integers: bool,
    pub names: &'a SymbolNames,
    pub dialect: &'a Dialect,
    /// Whether brackets must pair up within a word. An interpretation rule may open a bracket that another closes.
    pub pairs_brackets: bool,
    pub reserved: ReservedLetters,
}

/// Letters that have a meaning of their own, and so do not form an organ with a `~` or an `@` before them.
pub struct ReservedLetters {
    /// Those that the keys `draw` and `move` list.
    pub stepping: FxHashSet<char>,
    /// Those that have a rule. After a `~`, they form a surface all the same.
    pub rewritten: FxHashSet<char>,
}

impl WordReader<'_> {
    /// The length of the first symbol in `chars`, which must not be empty.
    pub fn symbol_length(&self, chars: &[char]) -> usize {
        match (self.dialect.tokenization, chars) {
            (Tokenization::Fractint, _) => fractint::symbol_length(chars),
            (Tokenization::WithCommands, ['@', 'G' | 'T' | 'D' | 'P' | '2' | '3', second, ..])
                if second.is_alphabetic() =>
            {
                3
            }
            (Tokenization::WithCommands, ['@' | '~', first, ..]) if first.is_alphanumeric() => 2,
            (Tokenization::WithCommands, ['@', '#' | '!' | ';' | ',', ..]) => 2,
            (Tokenization::WithOrgans, ['@', letter @ ('O' | 'o' | 'c'), ..])
                if !self.reserved.stepping.contains(letter)
                    && !self.reserved.rewritten.contains(letter) =>
            {
                2
            }
            (Tokenization::WithOrgans, ['~', rest @ ..]) => 1 + self.surface_length(rest),
            _ => self
                .names
                .length_at(chars)
                .max(self.dialect.long_name_at(chars)),
        }
    }

    /// The length of the surface's name after a `~`, with the blank that the book prints before it. It is 0 if there is none.
    fn surface_length(&self, chars: &[char]) -> usize {
        let blank = usize::from(chars.first() == Some(&' '));
        let name = &chars[blank..];
        let is_there = |known: &&str| known.chars().eq(name.iter().copied().take(known.len()));
        match (
            name.first(),
            Surface::NAMED
                .map(|named| named.0)
                .into_iter()
                .find(is_there),
        ) {
            (_, Some(built_in)) => blank + built_in.len(),
            (Some(first), _) if first.is_alphabetic() => match self.names.length_at(name) {
                1 if self.is_command(*first) || self.reserved.stepping.contains(first) => 0,
                length => blank + length,
            },
            _ => 0,
        }
    }

    fn has_parameters(&self) -> bool {
        self.dialect.tokenization != Tokenization::Plain
    }

    /// Whether the symbol is a command in the dialect.
    fn is_command(&self, symbol: char) -> bool {
        self.dialect.has_command(symbol.encode_utf8(&mut [0; 4]))
    }

    /// Each module's letter and the text of its arguments.
    fn modules<'s>(&mut self, word: Span<'s>) -> Result<Vec<(Letter, Vec<Span<'s>>)>, Fault> {
        let mut modules = Vec::new();
        let mut brackets = BracketChecker::default();
        let separates = |c: char| c.is_whitespace() || self.integers && c == ',';
        let mut rest = word.from(word.leading(separates));
        while let Some(symbol) = rest.at(0) {
            let start = rest;
            let mut arguments = Vec::new();
            let name = if self.integers {
                rest = rest.from(rest.leading(|c| !separates(c)));
                let text = start.before(start.len() - rest.len()).text();
                let wrong = |_| {
                    start.fault(
                        format!("`{text}` is not an integer"),
                        "with `step` keys, words are integers such as `0, 3, -1`",
                    )
                };
                text.parse::<i32>().map_err(wrong)?.to_string()
            } else {
                if let Err(fault) = check_symbol(symbol, start)
                    && !self.is_command(symbol)
                {
                    return Err(fault);
                }
                if self.pairs_brackets {
                    brackets.feed(symbol, start.place)?;
                }
                let name = rest.before(self.symbol_length(rest.chars));
                rest = rest.from(name.len()).trim_start();
                if rest.at(0) == Some('(') && self.has_parameters() {
                    let unclosed = || {
                        rest.fault(
                            "the parenthesis `(` is never closed",
                            "add `)` after the parameters",
                        )
                    };
                    let (close, _) = rest.outside_parentheses().next().ok_or_else(unclosed)?;
                    let list = rest.before(close).from(1).trim();
                    arguments = if list.is_empty() {
                        Vec::new()
                    } else {
                        list.split(',')
                    };
                    rest = rest.from(close + 1);
                }
                name.text().replace(' ', "")
            };
            if arguments.len() > MAX_PARAMETERS {
                return Err(start.fault(
                    format!("more parameters than the limit of {MAX_PARAMETERS}"),
                    "split the module",
                ));
            }
            modules.push((
                self.alphabet.intern(&name, arguments.len(), start.place)?,
                arguments,
            ));
            rest = rest.from(rest.leading(separates));
        }
        brackets.finish().map(|()| modules)
    }

    pub fn template(&mut self, word: Span, parameters: &[String]) -> Result<Template, Fault> {
        let mut template = Template {
            place: word.place,
            ..Template::default()
        };
        for (letter, arguments) in self.modules(word)? {
            template.letters.push(letter);
            for argument in arguments {
                template.arguments.push(Expr::parse(
                    argument,
                    Scope {
                        parameters,
                        constants: self.constants,
                    },
                )?);
            }
        }
        Ok(template)
    }

    /// Reads a rule's predecessor or one of its contexts, and appends the names of its parameters to `parameters`.
    fn pattern(
        &mut self,
        word: Option<Span>,
        parameters: &mut Vec<String>,
    ) -> Result<Vec<Letter>, Fault> {
        let Some(word) = word else {
            return Ok(Vec::new());
        };
        let modules = self.modules(word)?;
        for name in modules.iter().flat_map(|module| &module.1) {
            if name.at(0).is_none_or(|first| first.is_ascii_digit())
                || name.leading(is_name) < name.len()
            {
                return Err(name.fault(
                    "before the arrow, a parameter is a plain name",
                    "put tests in a condition: `A(x) : x == 1 -> ...`",
                ));
            }
            if parameters.contains(&name.text()) || parameters.len() >= MAX_RULE_PARAMETERS {
                return Err(name.fault(
                    format!("the parameter `{}` is one too many", name.text()),
                    "give each parameter its own name",
                ));
            }
            parameters.push(name.text());
        }
        Ok(modules.into_iter().map(|module| module.0).collect())
    }

    pub fn rule(&mut self, head: Span, body: Span) -> Result<Rule, Fault> {
        let (head, body, written_weight) = if self.has_parameters() && !self.dialect.is_lparser() {
            split_weight(head, body)
        } else {
            (head, body, None)
        };
        let (pattern, condition) = head
            .split_once(':')
            .map_or((head, None), |(pattern, condition)| {
                (pattern, Some(condition))
            });
        // On their own, `<` and `>` are the symbols for rolling.
        let between = |span: Span<'_>, c| {
            span.split_once(c)
                .is_some_and(|(a, b)| !a.is_empty() && !b.is_empty())
        };
        let (left, rest) = pattern
            .split_once('<')
            .filter(|_| between(pattern, '<'))
            .map_or((None, pattern), |(l, rest)| (Some(l), rest));
        let (center, right) = rest
            .split_once('>')
            .filter(|_| between(rest, '>'))
            .map_or((rest, None), |(c, r)| (c, Some(r)));
        let is_given = |part: &Span| part.chars != ['*'];

        let mut parameters = Vec::new();
        if let Some(left) = left.filter(|left| left.chars.contains(&'[')) {
            return Err(left.fault(
                "a left context cannot hold brackets",
                "it is the path towards the root, which skips branches by itself",
            ));
        }
        let left = self.pattern(left.filter(is_given), &mut parameters)?;
        let [letter] = self.pattern(Some(center), &mut parameters)?[..] else {
            return Err(match self.dialect.tokenization {
                Tokenization::WithCommands => center.fault(
                    "a rule rewrites exactly one symbol; rules for several at once cannot be read",
                    "rewrite each of them, with the others as its context",
                ),
                _ => center.fault(
                    "a rule rewrites exactly one symbol",
                    "a name has only letters, digits and `_`; a context is written `L < P > R -> S`",
                ),
            });
        };
        let right = self.pattern(right.filter(is_given), &mut parameters)?;

        let (word, weight) = body
            .split_once(':')
            .filter(|_| !self.is_command(':'))
            .map_or((body, written_weight), |(word, weight)| {
                (word, Some(weight))
            });
        let scope = Scope {
            parameters: &parameters,
            constants: self.constants,
        };
        let condition = condition
            .filter(is_given)
            .map(|condition| Expr::parse(condition, scope))
            .transpose()?;
        let weight = weight
            .map(|weight| super::key_values::parse_scalar(weight, scope))
            .transpose()?;
        // The book writes the empty word as an epsilon, and cpfg and L-Py as an asterisk.
        let is_empty = word.chars == ['ε']
            || word.chars == ['*'] && self.dialect.tokenization == Tokenization::WithCommands;
        let word = if is_empty { word.before(0) } else { word };
        let successor = Template {
            place: head.place,
            ..self.template(word, &parameters)?
        };
        Ok(Rule {
            letter,
            left,
            right,
            condition,
            weight,
            successor,
        })
    }
}

/// Takes out a weight written at the arrow, as in `F (0.5) ->`, `F -(0.5)->`, `F .5 ->` and `F -> (0.5)`.
fn split_weight<'a>(head: Span<'a>, body: Span<'a>) -> (Span<'a>, Span<'a>, Option<Span<'a>>) {
    if let Some((close, _)) = body
        .outside_parentheses()
        .next()
        .filter(|_| body.at(0) == Some('('))
    {
        return (
            head,
            body.from(close + 1).trim(),
            Some(body.before(close + 1)),
        );
    }
    let start = head.len()
        - head
            .chars
            .iter()
            .rev()
            .take_while(|c| c.is_ascii_digit() || "./)".contains(**c))
            .count();
    let start = start - usize::from(start > 0 && head.chars[start - 1] == '(');
    let rest = head.before(start);
    let weight = head.from(start);
    let is_fraction = weight.len() > 1
        && weight.chars.iter().any(|c| "./".contains(*c))
        && weight.chars.iter().any(char::is_ascii_digit);
    if !is_fraction
        || head.chars.contains(&':')
        || weight.at(0) != Some('(') && rest.chars.last() != Some(&' ')
    {
        return (head, body, None);
    }
    let dash = usize::from(rest.len() > 1 && rest.chars.ends_with(&['-']));
    (rest.before(rest.len() - dash).trim(), body, Some(weight))
}

fn check_symbol(symbol: char, at: Span) -> Result<(), Fault> {
    match symbol {
        '(' | ')' => Err(at.fault(
            format!("the parenthesis `{symbol}` belongs to no symbol"),
            "parameters follow their symbol, as in `F(2)`; if it changes the angle, add `dialect: bourke`",
        )),
        '→' | '=' => Err(at.fault(
            "a second arrow in one rule",
            "put each rule on its own line, or commas between them",
        )),
        '?' => Err(at.fault(
            "`?` stands where a character was lost in saving",
            "type the symbol again, and save the file as UTF-8; if `?` changes the width, add `dialect: houdini` or `dialect: lparser`",
        )),
        c if c.is_control() || c == '\u{fffd}' => Err(at.fault(
            format!("U+{:04X} cannot be a symbol", u32::from(c)),
            "this may not be a text file; save it as UTF-8",
        )),
        _ => Ok(()),
    }
}
