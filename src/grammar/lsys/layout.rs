//! Reads lines that are not in the plain notation: captions, wrapped rules, keys in any form, sections.

use super::foreign;
use super::keys::{self, Key};
use super::names::{SymbolNames, is_prose};
use super::pieces;
use super::statements::{
    self, RuleText, Stage, Statement, find_arrow, unquoted, without_label, without_remarks,
};
use crate::grammar::expr::is_name;
use crate::grammar::source::{Fault, Place, Span, SplicedLine};
use crate::grammar::warning::Warning;
use rustc_hash::FxHashSet;

/// What a text says, before its words are read.
#[derive(Default)]
pub struct Classified {
    pub statements: Vec<Statement<SplicedLine>>,
    pub names: SymbolNames,
    /// The dialect of the tool that it comes from, and the place that tells.
    pub tool: Option<(&'static str, Place)>,
    pub warnings: Vec<Warning>,
}

/// It reads twice, since only the names of symbols tell a wrapped word from a remark.
pub fn read(lines: &[SplicedLine]) -> Result<Classified, Fault> {
    let tidy: Vec<SplicedLine> = lines
        .iter()
        .map(|line| pieces::tidy_line(line.span()))
        .collect();
    let mut survey = LineClassifier::default();
    tidy.iter().for_each(|line| _ = survey.line(line.span()));
    let mut layout = LineClassifier::after(survey);
    tidy.iter().try_for_each(|line| layout.line(line.span()))?;
    Ok(layout.found)
}

#[derive(Default)]
struct LineClassifier {
    found: Classified,
    /// From the first reading: whether a key gives the axiom, and the characters of all words.
    has_axiom_key: bool,
    symbols: FxHashSet<char>,
    /// A key or a rule's left side that has had nothing after it yet.
    waiting_key: Option<(Key, SplicedLine)>,
    waiting_left: Option<SplicedLine>,
    /// So far.
    has_axiom: bool,
    has_rule: bool,
    /// Of the rules that come now, unless they are productions.
    stage: Option<Stage>,
    is_in_comment: bool,
    /// Whether the last statement can be continued.
    is_open: bool,
}

impl LineClassifier {
    fn after(survey: Self) -> Self {
        let mut layout = Self::default();
        layout.found.names = survey.found.names;
        for statement in &survey.found.statements {
            layout.has_axiom_key |= matches!(
                statement,
                Statement::Key {
                    key: Key::Axiom,
                    ..
                }
            );
            if let Statement::Rule { left, .. } | Statement::StagedRule { left, .. } = statement {
                layout.found.names.add(rewritten_name(left.span()).chars);
            }
        }
        layout.symbols = survey.symbols;
        layout
    }

    fn push(&mut self, statement: Statement<Span>) {
        self.is_open = statement.word().is_some();
        self.has_axiom |= matches!(
            statement,
            Statement::Key {
                key: Key::Axiom,
                ..
            } | Statement::BareWord(_)
        );
        if let Statement::Rule { left, .. } = &statement {
            self.has_rule = true;
            self.symbols.extend(left.chars);
        }
        if !matches!(statement, Statement::BareWord(_)) {
            self.symbols
                .extend(statement.word().into_iter().flat_map(|word| word.chars));
        }
        self.found
            .statements
            .push(statement.map(|&span| span.into()));
    }

    fn line(&mut self, line: Span) -> Result<(), Fault> {
        let line = self.outside_comments(line).trim();
        let line = self.after_a_lone_label(line).unwrap_or(line);
        let is_rolling = self.is_open
            && !self.found.names.is_prose_without_names(line)
            && line.chars.contains(&'[');
        if line.at(0) == Some('#') || line.after_prefix("//").is_some() && !is_rolling {
            let mut found = Vec::new();
            statements::read_line(line, &mut found)?;
            found.into_iter().for_each(|statement| self.push(statement));
        } else if !line.is_empty() && !foreign::is_an_import(line) {
            foreign::refuse(line)?;
            for piece in pieces::at_keys(line) {
                self.piece(piece)?;
            }
        }
        Ok(())
    }

    /// The book labels a system's only rule `p:`, which the plain notation takes for a symbol with a condition.
    fn after_a_lone_label<'a>(&self, line: Span<'a>) -> Option<Span<'a>> {
        let (label, rule) = line.split_once(':')?;
        let rule = rule.trim();
        let starts_with_a_symbol = self.symbols.contains(&rule.at(0)?);
        (label.trim().chars == ['p'] && is_rule(rule) && starts_with_a_symbol).then_some(rule)
    }

    /// Comments between `/*` and `*/` may span lines.
    fn outside_comments<'a>(&mut self, line: Span<'a>) -> Span<'a> {
        let find =
            |line: Span, mark: [char; 2]| line.chars.windows(2).position(|pair| pair == mark);
        let mut line = line;
        if self.is_in_comment || line.after_prefix("/*").is_some() {
            let end = find(line, ['*', '/']);
            self.is_in_comment = end.is_none();
            line = line.from(end.map_or(line.len(), |end| end + 2));
        }
        let start =
            find(line, ['/', '*']).filter(|&start| start == 0 || line.chars[start - 1] == ' ');
        self.is_in_comment |=
            start.is_some_and(|start| find(line.from(start), ['*', '/']).is_none());
        line
    }

    fn piece(&mut self, piece: Span) -> Result<(), Fault> {
        let text = without_remarks(piece, &self.found.names);
        let key = pieces::marked_key(piece).or_else(|| pieces::unmarked_key(piece));
        let (waiting_key, waiting_left) = (self.waiting_key.take(), self.waiting_left.take());
        let stages = [
            ("interpret ", Stage::Interpret),
            ("decompose ", Stage::Decompose),
        ];
        let late = (stages.into_iter())
            .find_map(|(mark, stage)| Some((text.after_prefix(mark)?.trim(), stage)));
        if let Some((rule, stage)) = late.filter(|&(rule, _)| is_rule(rule)) {
            let section = self.stage.replace(stage);
            self.rules(rule)?;
            self.stage = section;
        } else if let Some((left, right)) = produced(text, waiting_left.as_ref()) {
            self.rule(left, right);
        } else if let Some((key, name, value)) =
            key.filter(|(_, name, _)| !self.is_a_symbol(*name, text))
        {
            self.key(key, name, value)?;
        } else if is_rule(text) && !self.is_a_sentence(text) {
            self.rules(text)?;
        } else if let Some(rules) = pieces::with_bare_arrows(text)
            .filter(|_| text.at(1) == Some(' ') && waiting_key.is_none())
        {
            self.rules(rules.span())?;
        } else if let Some((key, name)) = waiting_key {
            self.key(key, name.span(), text)?;
        } else if !text.is_empty() {
            self.without_an_arrow(text)?;
        }
        Ok(())
    }

    /// Whether a key's name is the grammar's own here, as `base` is in `base = F base`.
    fn is_a_symbol(&self, name: Span, piece: Span) -> bool {
        let rest = piece.from(name.len().min(piece.len()));
        self.has_axiom
            && rest.text().contains(&name.text())
            && name.len() > 2
            && rest.trim().at(0) == Some('=')
    }

    /// Prose with an arrow in it, such as `where F = draw forward`.
    fn is_a_sentence(&self, text: Span) -> bool {
        let rule = without_label(text);
        find_arrow(rule).is_some_and(|(start, end)| {
            let left = rule.before(start).trim();
            let explains = rule.chars[start..end] == ['=']
                && rule.from(end).trim().chars.contains(&' ')
                && left.len() == 1;
            left.chars.contains(&' ')
                && !left.chars.iter().any(|c| "<>:(".contains(*c))
                && is_prose(left)
                || explains && self.found.names.is_prose_without_names(rule.from(end))
        })
    }

    fn key(&mut self, key: Key, name: Span, value: Span) -> Result<(), Fault> {
        let found = keys::tool_of(name).map(|tool| (tool, name.place));
        self.found.tool = self
            .found
            .tool
            .or(found.filter(|(tool, _)| *tool != "lpy" || value.is_empty()));
        let text = without_remarks(value, &self.found.names);
        let is_number = text.at(0).is_some_and(|c| c.is_ascii_digit() || c == '-');
        self.is_open = false;
        match key {
            Key::Rules | Key::Interpretation => {
                self.stage = (key == Key::Interpretation).then_some(Stage::Interpret);
                let rule = without_a_number(text);
                if let Some(rules) = pieces::with_bare_arrows(rule).filter(|_| !is_rule(rule)) {
                    self.rules(rules.span())?;
                } else if !is_rule(rule) && rule.chars.contains(&':') {
                    self.without_an_arrow(rule)?;
                } else if !rule.is_empty() && (is_rule(rule) || !is_prose(rule)) {
                    self.rules(rule)?;
                }
            }
            Key::Unused if name.text().to_lowercase().starts_with("end") => {}
            _ if value.is_empty() => self.waiting_key = Some((key, name.into())),
            Key::Modules => {
                for module in text.split(',') {
                    self.found
                        .names
                        .add(module.before(module.leading(is_name)).chars);
                }
            }
            Key::Unused => self.left_out(name, text),
            Key::Axiom if value.at(0) == Some('{') && name.text().eq_ignore_ascii_case("start") => {
                return Err(name.fault(
                    "cpfg's blocks of statements cannot be read",
                    "write constants with #define",
                ));
            }
            Key::Seed if !is_number => self.key(Key::Axiom, name, value)?,
            Key::Axiom => self.push(Statement::Key {
                key,
                name,
                value: text,
            }),
            // Some tools grow the last generation in part.
            Key::Order => self.push(Statement::Key {
                key,
                name,
                value: text.before(text.leading(|c| c != '.')),
            }),
            _ => {
                let mut found = Vec::new();
                statements::read_key(key, name, value, &mut found)?;
                found.into_iter().for_each(|statement| self.push(statement));
            }
        }
        Ok(())
    }

    fn left_out(&mut self, name: Span, value: Span) {
        let is_chance = name.text().to_lowercase().starts_with("random");
        if is_chance && value.chars.iter().any(|c| ('1'..='9').contains(c)) {
            let message = format!("`{}` is left out", name.text());
            let hint = "for chance in a step or a turn, write a rule such as `interpret F -> F(rand(0.9, 1.1))`";
            self.found.warnings.push(name.fault(message, hint).into());
        }
    }

    fn rules(&mut self, text: Span) -> Result<(), Fault> {
        let mut written = statements::split_rules(text)?;
        if written.len() == 1 {
            let pieces = pieces::at_rules(text)
                .into_iter()
                .map(statements::split_rules);
            written = pieces
                .collect::<Result<Vec<_>, _>>()?
                .into_iter()
                .flatten()
                .collect();
        }
        for RuleText { left, arrow, right } in written {
            let is_a_typo =
                arrow.chars == ['='] && left.len() > 3 && keys::nearest_key(left).is_some();
            if is_a_typo && !right.text().contains(&left.text()) && !self.has_axiom_key {
                return Err(keys::unknown(left));
            }
            match Key::named(left).filter(|&key| key == Key::Axiom && !self.has_axiom) {
                Some(key) if left.text() != "start" => self.push(Statement::Key {
                    key,
                    name: left,
                    value: right,
                }),
                _ => self.rule(left, right),
            }
        }
        Ok(())
    }

    fn rule(&mut self, left: Span, right: Span) {
        let (left, right) = (single_unquoted(left), single_unquoted(right));
        self.push(match self.stage {
            Some(stage) => Statement::StagedRule { stage, left, right },
            None => Statement::Rule { left, right },
        });
    }

    fn without_an_arrow(&mut self, text: Span) -> Result<(), Fault> {
        let is_caption = self.found.statements.is_empty();
        if let Some((left, right)) = text.split_once(':') {
            let name = rewritten_name(left);
            let is_symbol = name.len() == 1 && (left.len() == 1 || left.at(1) == Some('('));
            if right.is_empty() && (is_symbol || self.found.tool.is_some()) {
                self.waiting_left = Some(left.into());
                return Ok(());
            }
            if is_symbol && !self.found.names.is_prose_without_names(right) {
                match matches!(left.chars, ['w' | 'W']) && !self.has_axiom {
                    true => self.push(Statement::Key {
                        key: Key::Axiom,
                        name: left,
                        value: right,
                    }),
                    false => self.rule(left, right),
                }
                return Ok(());
            }
            let is_a_setting = !right.is_empty()
                && !is_prose(right)
                && left
                    .chars
                    .iter()
                    .all(|&c| c.is_alphabetic() || " -_".contains(c));
            if is_a_setting
                && !is_symbol
                && (!is_caption || keys::nearest_key(left).is_some())
                && !self.is_a_word(text)
            {
                return Err(keys::unknown(left));
            }
        }
        if text.chars.contains(&'?')
            && text.chars.contains(&' ')
            && !self.symbols.contains(&'?')
            && !is_prose(text)
        {
            return Err(statements::not_a_statement(text));
        }
        let is_taken = self.is_a_word(text) && self.word(text);
        if !is_taken && !is_caption {
            let hint = "if it is a key or a rule, write it like `angle: 60` or `F -> F+F`; `#` marks a comment";
            self.found.warnings.push(
                text.fault("this line is taken for a remark, and left out", hint)
                    .into(),
            );
            self.is_open = false;
        }
        Ok(())
    }

    /// Whether it can be nothing but symbols: all its letters are known from elsewhere, or it turns or branches.
    fn is_a_word(&self, text: Span) -> bool {
        let outside = text.outside_parentheses().map(|(_, c)| c);
        let chars: Vec<char> = outside
            .map(|c| if c.is_alphanumeric() { c } else { ' ' })
            .collect();
        let letters = || chars.iter().copied().filter(|&c| c != ' ');
        let reads_as_prose = self.found.names.is_prose_without_names(Span {
            chars: &chars,
            ..text
        });
        let is_known = letters().all(|c| self.symbols.contains(&c));
        let moves = text.chars.iter().any(|c| "[]+&".contains(*c));
        (!reads_as_prose || text.chars.contains(&'[') && is_known)
            && (is_known && !text.chars.contains(&':') || moves)
    }

    /// Adds it to the word before, or takes it for the axiom. Tells whether it did either.
    fn word(&mut self, text: Span) -> bool {
        let needs_axiom = !self.has_axiom_key;
        let has_axiom = !needs_axiom || self.has_axiom;
        let is_open = self.is_open;
        match self.found.statements.last_mut() {
            Some(Statement::BareWord(word)) if !is_unfinished(word.span(), text) => {
                *word = text.into()
            }
            Some(Statement::Rule { right: word, .. })
                if !has_axiom && !is_unfinished(word.span(), text) =>
            {
                self.push(Statement::BareWord(text))
            }
            Some(
                Statement::Rule { right: word, .. }
                | Statement::StagedRule { right: word, .. }
                | Statement::Key {
                    key: Key::Axiom,
                    value: word,
                    ..
                }
                | Statement::BareWord(word),
            ) if is_open => {
                word.push(' ', text.place);
                word.append(text);
            }
            _ if needs_axiom && !self.has_rule => {
                // What came before it was a caption, such as the letter of a figure's panel.
                let statements = &mut self.found.statements;
                let caption = statements
                    .iter()
                    .rposition(|known| matches!(known, Statement::BareWord(_)));
                _ = caption.map(|at| statements.remove(at));
                self.push(Statement::BareWord(text));
            }
            _ => return false,
        }
        true
    }
}

fn is_rule(text: Span) -> bool {
    statements::split_rules(text).is_ok()
}

/// Whether a word and the line after it look like two parts of one.
fn is_unfinished(word: Span, next: Span) -> bool {
    let count = |wanted: char| word.chars.iter().filter(|&&c| c == wanted).count();
    let is_turn = |c: Option<&char>| c.is_some_and(|c| "+-/\\&^[".contains(*c));
    count('[') > count(']')
        || word.is_empty()
        || is_turn(word.chars.last()) && is_turn(next.chars.first())
}

/// The symbol that a rule's left side rewrites.
pub fn rewritten_name(left: Span) -> Span {
    let pattern = left.split_once(':').map_or(left, |(pattern, _)| pattern);
    let after_context = pattern
        .split_once('<')
        .map(|(_, rest)| rest)
        .filter(|rest| !rest.is_empty());
    let rest = after_context.unwrap_or(pattern);
    rest.before(rest.leading(is_name).max(1).min(rest.len()))
}

/// `1: F -> FF` after the word "rule".
fn without_a_number(text: Span) -> Span {
    let digits = text.leading(|c| c.is_ascii_digit());
    let rest = text.from(digits).trim();
    let rest = if matches!(rest.at(0), Some(':' | '.' | '=')) {
        rest.from(1).trim()
    } else {
        rest
    };
    if digits > 0 && find_arrow(rest).is_some() && rest.at(0).is_some_and(is_name) {
        rest
    } else {
        text
    }
}

fn single_unquoted(span: Span) -> Span {
    match span.chars {
        ['\'', inner @ .., '\''] if !inner.contains(&'\'') => span.before(span.len() - 1).from(1),
        _ => unquoted(span),
    }
}

/// L-Py's `A(x): produce WORD`, on one line or on two.
fn produced<'a>(
    text: Span<'a>,
    waiting_left: Option<&'a SplicedLine>,
) -> Option<(Span<'a>, Span<'a>)> {
    let (left, body) = waiting_left
        .map(|left| (left.span(), text))
        .or_else(|| text.split_once(':'))?;
    let word = body
        .after_prefix("produce")
        .filter(|word| word.at(0).is_none_or(|c| c == ' '))?;
    Some((left, word.trim()))
}
