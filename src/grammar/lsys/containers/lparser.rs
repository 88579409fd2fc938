//! Lparser's `.ls`: one line each for the order, the angle, the thickness and the axiom, and then rules up to an `@`.

use super::Unpacked;
use crate::grammar::source::{Span, SplicedLine};

/// Returns `None` if the text is not in this format.
pub fn unpack(lines: &[Span]) -> Option<Unpacked> {
    fn code<'a>(line: &Span<'a>) -> Span<'a> {
        let comment = line.chars.windows(2).position(|pair| pair == ['/', '*']);
        line.before(
            line.leading(|c| c != '#')
                .min(comment.unwrap_or(usize::MAX)),
        )
        .trim()
    }
    let mut lines = lines.iter().map(code).filter(|line| !line.is_empty());
    let is_a_number = |line: &Span| line.text().parse::<f64>().is_ok();
    let mut number = || lines.next().filter(is_a_number);
    let order = number()?;
    let angle = number()?;
    let _thickness = number()?;
    let axiom = lines.next()?;
    let mut unpacked = Unpacked {
        tool: Some(("lparser", order.place)),
        ..Unpacked::default()
    };
    for (name, value) in [("order", order), ("angle", angle), ("axiom", axiom)] {
        unpacked.add_key(name, value);
    }
    for line in lines.take_while(|line| line.at(0) != Some('@')) {
        match line.chars.iter().skip(1).position(|&c| c == '=') {
            Some(at) => unpacked.add(line.before(at + 1).into(), " → ", line.from(at + 2)),
            None => unpacked.lines.push(SplicedLine::from(line)),
        }
    }
    Some(unpacked)
}
