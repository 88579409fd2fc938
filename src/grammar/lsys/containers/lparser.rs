//! Lparser's `.ls`, in its two forms. In the first, the order, the angle, the thickness and the axiom have a line each,
//! and rules follow up to an `@`. In the second, which Lparser 2 reads, each line starts with a keyword.
use super::super::dialects::LPARSER_COLORS;
use super::super::key_syntax::marked_key;
use super::super::keys::Key;
use super::super::statements::Statement;
use super::verbatim::find;
use super::{Unpacked, is_added_line};
use crate::grammar::color::Rgb;
use crate::grammar::source::{Fault, Span, SplicedLine};

/// Lparser 2's values for the keywords that a file leaves out.
const DEFAULTS: [(&str, Key, &str); 2] = [
    ("angle", Key::Angle, "45"),
    ("thickness", Key::Thickness, "100"),
];
/// These keywords concern Lparser's own output.
const SKIPPED: [&str; 6] = [
    "min_thickness",
    "shape",
    "switch_yz",
    "poly_limit",
    "trace",
    "no_wait",
];

/// Returns `None` if the text is in neither form.
pub fn unpack(lines: &[Span]) -> Option<Result<Unpacked, Fault>> {
    let is_added = |line: &Span| is_added_line(*line) && line.after_prefix("rule ").is_none();
    let (added, pasted): (Vec<Span>, Vec<Span>) = lines.iter().copied().partition(is_added);
    let code = pasted.into_iter().map(|line| {
        let end = line
            .leading(|c| c != '#')
            .min(find(line, "/*").unwrap_or(usize::MAX));
        line.before(end).trim()
    });
    let code: Vec<Span> = code.filter(|line| !line.is_empty()).collect();
    if let Some(fault) = faulty_header(&code) {
        return Some(Err(fault));
    }
    let (mut unpacked, rules) = by_position(&code).or_else(|| by_keyword(&code, &added))?;
    Some(add_rules(&rules, &code, &mut unpacked).map(|()| unpacked.followed_by(&added)))
}

fn is_a_number(text: Span) -> bool {
    text.text().parse::<f64>().is_ok()
}

/// A text that starts with a number and has a line `@` is meant for Lparser, even if its first lines are wrong.
fn faulty_header(lines: &[Span]) -> Option<Fault> {
    if !is_a_number(*lines.first()?) || !lines.iter().any(|line| line.chars == ['@']) {
        return None;
    }
    let mut header = lines.iter().zip(["order", "angle", "thickness"]);
    let (line, name) = header.find(|(line, _)| !is_a_number(**line))?;
    Some(line.fault(
        format!("Lparser's {name} belongs on this line, and must be a number"),
        "the first three lines are the order, the angle and the thickness, such as 4, 22.5 and 20",
    ))
}

/// Returns the settings, and the lines that hold rules.
fn by_position<'a>(lines: &[Span<'a>]) -> Option<(Unpacked, Vec<Span<'a>>)> {
    let [order, angle, thickness, axiom, ref rules @ ..] = *lines else {
        return None;
    };
    if ![order, angle, thickness].into_iter().all(is_a_number) {
        return None;
    }
    let mut unpacked = Unpacked::for_tool("lparser", order.place);
    add_order(order, &mut unpacked);
    for (key, value) in [
        (Key::Angle, angle),
        (Key::Thickness, thickness),
        (Key::Axiom, axiom),
    ] {
        unpacked.push_key(key, value, value);
    }
    Some((
        unpacked,
        rules
            .iter()
            .copied()
            .take_while(|line| line.at(0) != Some('@'))
            .collect(),
    ))
}

/// The value after a keyword and a blank.
fn value_of<'a>(line: Span<'a>, keyword: &str) -> Option<Span<'a>> {
    let value = line.after_prefix(keyword)?.after_prefix(" ")?.trim();
    (!matches!(value.at(0), Some(':' | '='))).then_some(value)
}

/// `added` has the lines of our own notation, which win over the keywords.
fn by_keyword<'a>(lines: &[Span<'a>], added: &[Span<'a>]) -> Option<(Unpacked, Vec<Span<'a>>)> {
    let first = |keyword| lines.iter().find_map(|&line| value_of(line, keyword));
    let order = first("recursion").filter(|&order| is_a_number(order))?;
    let mut unpacked = Unpacked::for_tool("lparser2", order.place);
    add_order(order, &mut unpacked);
    unpacked.push_key(Key::Axiom, order, first("axiom")?);
    for (keyword, key, default) in DEFAULTS {
        let default = SplicedLine::synthetic(default, order.place);
        if !added
            .iter()
            .chain(lines)
            .any(|&line| marked_key(line).is_some_and(|(given, ..)| given == key))
        {
            let value = first(keyword).unwrap_or(default.span());
            unpacked.push_key(key, value, value);
        }
    }
    let mut rules = Vec::new();
    let mut palette = LPARSER_COLORS.to_vec();
    for &line in lines {
        let is_any = |keywords: &[&str]| {
            keywords
                .iter()
                .any(|keyword| line.text() == *keyword || value_of(line, keyword).is_some())
        };
        let numbers = value_of(line, "color").map(|value| {
            value
                .text()
                .split_whitespace()
                .map_while(|word| word.parse::<u8>().ok())
                .collect::<Vec<_>>()
        });
        if let Some(rule) = value_of(line, "rule") {
            rules.push(rule);
        } else if let Some(&[number, red, green, blue]) = numbers.as_deref() {
            palette.resize(
                palette.len().max(usize::from(number) + 1),
                LPARSER_COLORS[0],
            );
            palette[usize::from(number)] = Rgb([red, green, blue]);
        } else if is_any(&["mutation"]) {
            unpacked.warnings.push(
                line.fault(
                    "`mutation` is left out",
                    "the figure is that of the rules as they are written",
                )
                .into(),
            );
        } else if !is_any(&SKIPPED) && !is_any(&["recursion", "axiom", "angle", "thickness"]) {
            unpacked.pass_on(line);
        }
    }
    if palette != LPARSER_COLORS {
        unpacked.push_palette(&palette, order.place);
    }
    Some((unpacked, rules))
}

fn add_order(order: Span, unpacked: &mut Unpacked) {
    let whole = order.before(order.leading(|c| c != '.'));
    if order
        .from(whole.len())
        .chars
        .iter()
        .any(|c| ('1'..='9').contains(c))
    {
        let message = format!("the order {} is read as {}", order.text(), whole.text());
        unpacked
            .warnings
            .push(order.place.note(message, "an order is a whole number here"));
    }
    unpacked.push_key(Key::Order, order, whole);
}

/// Lparser rewrites text, so under `F=FF` it makes `FF(2)` of `F(2)`. A second rule for each symbol does the same here.
fn add_rules(rules: &[Span], all_lines: &[Span], unpacked: &mut Unpacked) -> Result<(), Fault> {
    let mut sides = Vec::new();
    for &rule in rules {
        match rule.from(1).split_once('=') {
            Some((_, right)) if right.at(0) == Some('(') => {
                return Err(right.fault(
                    "a rule that writes a parameter for the symbol before it cannot be read",
                    "write the parameter in the symbol's place",
                ));
            }
            Some((more, right)) => {
                if !more.is_empty() {
                    let message =
                        "a rule for Lparser rewrites only its first symbol, so this is left out";
                    unpacked
                        .warnings
                        .push(more.fault(message, "remove it").into());
                }
                sides.push((rule.before(1), right));
            }
            None => unpacked.pass_on(rule),
        }
    }
    let words = all_lines.iter().flat_map(|line| line.chars.windows(2));
    let mut with_parameter: Vec<char> = words
        .filter(|pair| pair[1] == '(')
        .map(|pair| pair[0])
        .collect();
    for &(left, right) in &sides {
        unpacked.push(Statement::Rule { left, right });
    }
    while let Some(symbol) = with_parameter.pop() {
        let Some((left, right)) = sides
            .extract_if(.., |(left, _)| left.chars == [symbol])
            .next()
        else {
            continue;
        };
        let parameter = SplicedLine::synthetic("(x)", left.place);
        let [mut left, mut word] = [left, right].map(SplicedLine::from);
        left.append(parameter.span());
        if let Some(&last) = right.chars.last().filter(|last| !")]}".contains(**last)) {
            word.append(parameter.span());
            with_parameter.push(last);
        }
        unpacked.push(Statement::Rule {
            left: left.span(),
            right: word.span(),
        });
    }
    Ok(())
}
