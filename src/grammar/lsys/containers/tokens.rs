//! The tokens that JSON, JavaScript and Python have in common.

use crate::grammar::expr::is_name;
use crate::grammar::source::{Span, SplicedLine};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TokenKind {
    /// A string literal, without its quotation marks and escapes.
    Text,
    Name,
    Number,
    Punct(char),
    LineEnd,
}

#[derive(Clone)]
pub struct Token {
    pub kind: TokenKind,
    pub text: SplicedLine,
}

pub fn tokens(lines: &[Span]) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut is_in_comment = false;
    for &line in lines {
        let mut rest = line.trim();
        while let Some(first) = rest.at(0) {
            if is_in_comment || rest.after_prefix("/*").is_some() {
                let end = rest.chars.windows(2).position(|pair| pair == ['*', '/']);
                is_in_comment = end.is_none();
                rest = rest
                    .from(end.map_or(rest.len(), |end| end + 2))
                    .trim_start();
                continue;
            }
            if first == '#' || rest.after_prefix("//").is_some() {
                break;
            }
            let (token, length) = match first {
                '"' | '\'' | '`' | '“' => quoted(rest),
                _ => plain(rest, first),
            };
            tokens.push(token);
            rest = rest.from(length).trim_start();
        }
        tokens.push(Token {
            kind: TokenKind::LineEnd,
            text: SplicedLine::at(rest.place),
        });
    }
    tokens
}

fn plain(rest: Span, first: char) -> (Token, usize) {
    let is_digit = |at: usize| rest.at(at).is_some_and(|c| c.is_ascii_digit());
    let (kind, length) = match first {
        _ if is_digit(0) || first == '.' && is_digit(1) => (
            TokenKind::Number,
            rest.leading(|c| c.is_ascii_digit() || c == '.'),
        ),
        _ if is_name(first) => (TokenKind::Name, rest.leading(is_name)),
        _ => (TokenKind::Punct(first), 1),
    };
    let text = rest.before(length).into();
    (Token { kind, text }, length)
}

fn quoted(rest: Span) -> (Token, usize) {
    let closing = if rest.chars[0] == '“' {
        '”'
    } else {
        rest.chars[0]
    };
    let mut text = SplicedLine::at(rest.from(1).place);
    let mut at = 1;
    while let Some(c) = rest.at(at).filter(|&c| c != closing) {
        let escaped = rest.at(at + 1).filter(|_| c == '\\');
        let (meant, length) = match escaped {
            Some(mark @ ('\\' | '"' | '\'' | '/')) => (mark, 2),
            // A line break in a string separates rules, as `;` does.
            Some('n') => (';', 2),
            _ => (c, 1),
        };
        text.push(meant, rest.from(at).place);
        at += length;
    }
    let kind = TokenKind::Text;
    (Token { kind, text }, rest.len().min(at + 1))
}
