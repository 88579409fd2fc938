//! One row, and its fields.

use super::numbers::is_a_value;

/// The separator of a file whose fields stand between any number of blanks.
pub const BLANKS: u8 = b' ';

#[derive(Clone, Copy)]
pub struct Row<'a> {
    /// Counted from 1.
    pub line: u64,
    /// The row verbatim, without its line end.
    pub text: &'a [u8],
}

impl<'a> Row<'a> {
    /// Whether the row is empty, or a spreadsheet's row of empty cells.
    #[inline]
    pub fn is_blank(&self) -> bool {
        match self.text {
            [b'0'..=b'9', ..] => false,
            text => text.iter().all(|byte| b" \t,;\"\x1a".contains(byte)),
        }
    }

    /// Whether the row starts as a comment does. A spreadsheet's error, such as `#N/A`, is no such start.
    #[inline]
    pub fn has_a_comment_mark(&self) -> bool {
        const ERRORS: [&str; 7] = [
            "#N/A", "#VALUE!", "#REF!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!",
        ];
        match self.text {
            [b'#', ..] => !ERRORS
                .iter()
                .any(|error| self.text.starts_with(error.as_bytes())),
            text => matches!(text, [b';', ..] | [b'/', b'/', ..]),
        }
    }

    /// The number of fields that are numbers or addresses.
    pub fn values(&self, separator: u8) -> usize {
        let fields = self.without_trailing_comment(separator).fields(separator);
        fields.filter(|field| is_a_value(field)).count()
    }

    /// Whether the row is Excel's `sep=` line, or holds settings for a genome browser.
    #[inline]
    pub fn is_a_preamble(&self) -> bool {
        let starts = ["sep=", "track ", "track\t", "browser ", "browser\t"];
        self.text == b"track"
            || starts
                .iter()
                .any(|start| self.text.starts_with(start.as_bytes()))
    }

    /// A trailing comment starts at a `#` that stands between blanks. Where fields may hold blanks, it must follow a value.
    #[inline]
    pub fn without_trailing_comment(self, separator: u8) -> Self {
        match memchr::memchr(b'#', self.text) {
            None => self,
            Some(_) => self.before_comment(separator).unwrap_or(self),
        }
    }

    fn before_comment(self, separator: u8) -> Option<Self> {
        let is_a_mark = |three: &[u8]| matches!(three, [b' ' | b'\t', b'#', b' ']);
        let (before, comment) = self
            .text
            .split_at(self.text.windows(3).position(is_a_mark)?);
        let row = Self {
            text: before.trim_ascii_end(),
            ..self
        };
        let follows_a_value = || {
            row.fields(separator).last().is_some_and(is_a_value) && !comment[1..].contains(&b'\t')
        };
        (!before.contains(&b'"') && (separator == BLANKS || follows_a_value())).then_some(row)
    }

    /// The text from `field`, which must be a slice of this row, to the end of the row.
    pub fn rest_from(&self, field: &'a [u8]) -> &'a [u8] {
        self.text[field.as_ptr().addr() - self.text.as_ptr().addr()..].trim_ascii_end()
    }

    #[inline]
    pub fn fields(&self, separator: u8) -> Fields<'a> {
        let text = if separator == BLANKS {
            self.text.trim_ascii()
        } else {
            self.text
        };
        Fields {
            rest: Some(text),
            separator,
            joins_ranges: false,
        }
    }
}

/// Yields fields without the blanks and quotes around them. A doubled quote inside a field stays doubled.
pub struct Fields<'a> {
    rest: Option<&'a [u8]>,
    separator: u8,
    joins_ranges: bool,
}

impl<'a> Fields<'a> {
    #[inline]
    pub fn joining_ranges(self, joins_ranges: bool) -> Self {
        Self {
            joins_ranges: joins_ranges && self.separator == BLANKS,
            ..self
        }
    }

    /// `field` starts `text`. If a dash and another value follow it, they are taken too.
    fn with_end_of_range(&mut self, field: &'a [u8], text: &'a [u8]) -> Option<&'a [u8]> {
        let mut later = Self {
            rest: self.rest?.trim_ascii_start().strip_prefix(b"- "),
            joins_ranges: false,
            ..*self
        };
        later
            .next()
            .filter(|last| is_a_value(field) && is_a_value(last))?;
        self.rest = later.rest;
        Some(text[..text.len() - later.rest.map_or(0, <[u8]>::len)].trim_ascii())
    }
}

impl<'a> Iterator for Fields<'a> {
    type Item = &'a [u8];

    #[inline(always)]
    fn next(&mut self) -> Option<&'a [u8]> {
        let (mut rest, separator) = (self.rest?, self.separator);
        let ends = |byte: u8| byte == separator || separator == BLANKS && byte == b'\t';
        while let [first @ (b' ' | b'\t'), later @ ..] = rest
            && (*first != separator || separator == BLANKS)
        {
            rest = later;
        }
        let closing = rest
            .first()
            .filter(|&&first| first == b'"')
            .and_then(|_| closing_quote(rest))
            .filter(|&closing| separator != b'\t' || !rest[..closing].contains(&b'\t'));
        let after = closing.unwrap_or(0);
        let end = rest[after..]
            .iter()
            .position(|&byte| ends(byte))
            .map(|at| after + at);
        self.rest = end.map(|end| &rest[end + 1..]);
        let field = closing.map_or(&rest[..end.unwrap_or(rest.len())], |closing| {
            &rest[1..closing]
        });
        if self.joins_ranges
            && let Some(range) = self.with_end_of_range(field, rest)
        {
            return Some(range);
        }
        Some(field.trim_ascii())
    }
}

/// `text` must start with the opening quote.
fn closing_quote(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        at += memchr::memchr(b'"', &text[at..])?;
        if text.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 2;
    }
}

/// The offset of the first newline outside a quoted field, or `None` if the row is incomplete.
pub fn row_length(text: &[u8]) -> Option<usize> {
    let mut at = 0;
    loop {
        at += memchr::memchr2(b'\n', b'"', &text[at..])?;
        if text[at] == b'\n' {
            return Some(at);
        }
        // A quote inside a field, as in 5" disk, or in a comment, does not open a quoted field.
        let opens = !b"#;/".contains(&text[0])
            && text[..at]
                .last()
                .is_none_or(|before| b",;\t| ".contains(before));
        at += 1 + if opens {
            quoted_length(&text[at..])?
        } else {
            0
        };
    }
}

/// The offset of the closing quote, or 0 if the quote at the start of `text` is only a stray one.
/// A stray quote must not swallow the rows up to the next. `None` if the text ends too early to tell.
fn quoted_length(text: &[u8]) -> Option<usize> {
    /// Spreadsheets hold at most 32,767 characters in a cell.
    const MAX_MULTILINE_BYTES: usize = 1 << 17;
    let closing = closing_quote(text);
    let inside = &text[..closing.unwrap_or(text.len())];
    if !inside.contains(&b'\n') {
        return closing;
    }
    if inside.len() > MAX_MULTILINE_BYTES || inside.contains(&b'\t') {
        return Some(0);
    }
    let ends_a_field = b",;\t| \r\n".contains(text.get(closing? + 1)?);
    Some(if ends_a_field { inside.len() } else { 0 })
}
