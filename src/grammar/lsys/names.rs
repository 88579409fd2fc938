//! Symbols whose names have several letters, such as `leaf` and `Fl`.
//!
//! A name is known if it has a rule or is declared. Once a grammar has such a name, anything written in the same style
//! is a name too. Otherwise the `f` of a `leaf` without a rule would move the turtle.

use crate::grammar::expr::is_name;
use crate::grammar::source::Span;
use rustc_hash::FxHashSet;

pub const MAX_NAME_LENGTH: usize = 64;

#[derive(Clone, Default)]
pub struct SymbolNames {
    /// This includes names of one letter.
    known: FxHashSet<Vec<char>>,
    longest: usize,
    /// Whether a known name is like `Fl`.
    has_subscripts: bool,
    /// Whether a known name is like `leaf`.
    has_words: bool,
}

/// Whether the name is `F` with a subscript: `Fl`, `F1` or `F_r`.
pub fn is_subscripted(name: &[char]) -> bool {
    match name {
        ['F', mark] => mark.is_alphanumeric() && !mark.is_uppercase(),
        ['F', '_', mark] => mark.is_alphanumeric(),
        ['F', digits @ ..] => !digits.is_empty() && digits.iter().all(|c| c.is_numeric()),
        _ => false,
    }
}

impl SymbolNames {
    pub fn add(&mut self, name: &[char]) {
        if name.len() <= MAX_NAME_LENGTH && name.iter().all(|&c| is_name(c)) {
            self.known.insert(name.to_vec());
            self.longest = self.longest.max(name.len());
            self.has_subscripts |= is_subscripted(name);
            self.has_words |= name.len() > 2 && name.iter().any(|c| c.is_lowercase());
        }
    }

    /// The length of the longest known name at the start of `chars`.
    fn known_at(&self, chars: &[char]) -> Option<usize> {
        let run = chars
            .iter()
            .take(self.longest)
            .take_while(|&&c| is_name(c))
            .count();
        (1..=run)
            .rev()
            .find(|&length| self.known.contains(&chars[..length]))
    }

    /// The length of the first symbol in `chars`, which must not be empty.
    pub fn length_at(&self, chars: &[char]) -> usize {
        let known = self.known_at(chars).unwrap_or(1);
        if known > 1 {
            return known;
        }
        let is_free = |at: &usize| {
            self.known_at(&chars[*at..])
                .is_none_or(|length| length == 1)
        };
        let small_letters = (1..chars.len().min(MAX_NAME_LENGTH))
            .take_while(|at| chars[*at].is_lowercase() && is_free(at));
        let word = &chars[..1 + small_letters.count()];
        let is_symbols = || {
            word[1..]
                .iter()
                .all(|&c| c == 'f' || self.known.contains(&[c][..]))
        };
        if self.has_words && word.len() > 2 && word[0].is_alphabetic() && !is_symbols() {
            return word.len();
        }
        let has_subscript = self.has_subscripts
            && chars.len() > 1
            && is_subscripted(&chars[..2])
            && chars[1] != 'f'
            && self.known_at(&chars[1..]).is_none();
        1 + usize::from(has_subscript)
    }

    /// Whether a text still reads as prose once these names are taken out of it.
    pub fn is_prose_without_names(&self, span: Span) -> bool {
        let mut rest = Vec::new();
        while rest.len() < span.len() {
            match self.known_at(&span.chars[rest.len()..]) {
                Some(length @ 2..) => rest.extend(std::iter::repeat_n(' ', length)),
                _ => rest.push(span.chars[rest.len()]),
            }
        }
        is_prose(Span {
            chars: &rest,
            ..span
        })
    }
}

/// Whether the text reads as prose: it has three different small letters in a row, and no character typical of a rule.
pub fn is_prose(span: Span) -> bool {
    let is_word = |c: &[char]| {
        c.iter().all(char::is_ascii_lowercase) && c[0] != c[1] && c[1] != c[2] && c[0] != c[2]
    };
    span.chars.windows(3).any(is_word) && !span.chars.iter().any(|c| "[]+*(→>".contains(*c))
}
