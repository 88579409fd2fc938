//! One row, and its fields.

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
    /// Whether the row is empty, a comment, or a spreadsheet's row of empty cells.
    #[inline]
    pub fn is_blank(&self) -> bool {
        match self.text {
            [b'0'..=b'9', ..] => false,
            [b'#', ..] | [b'/', b'/', ..] => true,
            text => text.iter().all(|byte| b" \t,;\"\x1a".contains(byte)),
        }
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

    /// A trailing comment starts at a `#` that stands between blanks.
    #[inline]
    pub fn without_trailing_comment(self) -> Self {
        let is_alone = |&at: &usize| {
            matches!(
                self.text.get(at.wrapping_sub(1)..at + 2),
                Some([b' ' | b'\t', _, b' '])
            )
        };
        let start = memchr::memchr_iter(b'#', self.text)
            .find(is_alone)
            .filter(|&at| !self.text[..at].contains(&b'"'));
        Self {
            text: start.map_or(self.text, |at| self.text[..at].trim_ascii_end()),
            ..self
        }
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
        }
    }
}

/// Yields fields without the blanks and quotes around them. A doubled quote inside a field stays doubled.
pub struct Fields<'a> {
    rest: Option<&'a [u8]>,
    separator: u8,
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
            .and_then(|_| closing_quote(rest));
        let after = closing.unwrap_or(0);
        let end = rest[after..]
            .iter()
            .position(|&byte| ends(byte))
            .map(|at| after + at);
        self.rest = end.map(|end| &rest[end + 1..]);
        let field = closing.map_or(&rest[..end.unwrap_or(rest.len())], |closing| {
            &rest[1..closing]
        });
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
        let opens = text[0] != b'#'
            && text[..at]
                .last()
                .is_none_or(|before| b",;\t| ".contains(before));
        at += 1 + if opens {
            closing_quote(&text[at..])?
        } else {
            0
        };
    }
}
