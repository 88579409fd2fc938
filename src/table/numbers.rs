//! Numbers as files hold them.

/// Below this, an `f64` holds every whole number.
const MAX_EXACT: f64 = (1u64 << 53) as f64;

/// How a column writes fractions. The other of the two marks then groups thousands, wherever it could.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum DecimalMark {
    Point,
    Comma,
    /// Nothing groups thousands.
    #[default]
    Either,
}

impl DecimalMark {
    /// Decides from a column's cells. If they leave it open, one that could be read both ways is returned too.
    pub fn of<'a>(
        cells: impl Iterator<Item = &'a [u8]>,
        separator: u8,
    ) -> (Self, Option<&'a [u8]>) {
        let (mut doubtful, mut has_plain_cells) = (None, false);
        for cell in cells {
            match [Self::Point, Self::Comma].map(|mark| mark.strict(cell)) {
                [Some(_), None] => return (Self::Point, None),
                [None, Some(_)] => return (Self::Comma, None),
                [Some(one), Some(other)] if one != other => doubtful = doubtful.or(Some(cell)),
                [both, _] => has_plain_cells |= both.is_some(),
            }
        }
        let has_a_comma = doubtful.is_some_and(|cell| cell.contains(&b','));
        match separator {
            // Spreadsheets separate by semicolons where the comma is decimal.
            b';' if has_a_comma => (Self::Comma, doubtful),
            b';' => (Self::Point, doubtful.filter(|_| has_plain_cells)),
            _ if separator == b',' || !has_a_comma => (Self::Point, None),
            // A column with three decimals has them in every cell.
            _ if has_plain_cells => (Self::Point, doubtful),
            _ => (Self::Comma, doubtful),
        }
    }

    /// Reads a number only if it is written with this mark.
    fn strict(self, field: &[u8]) -> Option<f64> {
        match field.contains(&self.group_mark()) {
            true => real(&self.ungrouped(field)?),
            false => self.real(field),
        }
    }

    fn group_mark(self) -> u8 {
        if self == Self::Comma { b'.' } else { b',' }
    }

    /// Takes out the marks between groups of three digits. `None` unless the field has such groups.
    fn ungrouped(self, field: &[u8]) -> Option<Vec<u8>> {
        let text = super::text_of(field);
        let marks = [
            char::from(self.group_mark()),
            ' ',
            '\u{a0}',
            '\u{202f}',
            '\'',
            '’',
        ];
        let decimal_mark = if self == Self::Comma { ',' } else { '.' };
        let (whole, fraction) = text.split_at(text.find(decimal_mark).unwrap_or(text.len()));
        let mut groups = whole.trim_start_matches(['-', '+', '−']).split(marks);
        let are_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
        let first = groups.next()?;
        let is_grouped = self != Self::Either
            && whole.contains(marks)
            && (1..=3).contains(&first.len())
            && are_digits(first)
            && !first.starts_with('0')
            && groups.all(|group| group.len() == 3 && are_digits(group));
        is_grouped.then(|| (whole.replace(marks, "") + fraction).into_bytes())
    }

    #[inline]
    pub fn real(self, field: &[u8]) -> Option<f64> {
        let may_be_grouped = self != Self::Point && field.contains(&b'.');
        if !may_be_grouped && let Some(number) = plain_real(field) {
            return Some(number);
        }
        real(self.ungrouped(field).as_deref().unwrap_or(field))
    }

    #[inline(always)]
    pub fn whole(self, field: &[u8]) -> Option<i128> {
        match digits(field) {
            Some(number) => Some(number.into()),
            None => whole_in_any_form(self.ungrouped(field).as_deref().unwrap_or(field)),
        }
    }
}

#[inline]
fn plain_real(field: &[u8]) -> Option<f64> {
    let number: f64 = std::str::from_utf8(field).ok()?.parse().ok()?;
    number.is_finite().then_some(number)
}

/// Whether a field stands for a value that is not known.
pub fn is_missing(field: &[u8]) -> bool {
    const MARKS: [&str; 10] = [
        "", ".", "-", "?", "NA", "N/A", "#N/A", "NaN", "null", "None",
    ];
    MARKS
        .iter()
        .any(|mark| field.eq_ignore_ascii_case(mark.as_bytes()))
}

/// Whether a field is a number with either decimal mark.
pub fn is_a_number(field: &[u8]) -> bool {
    let may_be_one = field.iter().any(u8::is_ascii_digit);
    may_be_one
        && (DecimalMark::Point.real(field).is_some() || DecimalMark::Comma.real(field).is_some())
}

/// Whether a spreadsheet has shortened a long integer, as in `1.23457E+11`.
pub fn is_rounded(field: &[u8]) -> bool {
    /// A person would not write this many digits before an exponent.
    const MIN_DECIMALS: usize = 4;
    let parts = || {
        let (mantissa, exponent) = std::str::from_utf8(field).ok()?.split_once("E+")?;
        Some((
            mantissa.split_once(['.', ','])?.1,
            exponent.parse::<usize>().ok()?,
        ))
    };
    parts().is_some_and(|(decimals, exponent)| {
        (MIN_DECIMALS..exponent).contains(&decimals.len()) && !decimals.ends_with('0')
    })
}

/// Says that a field is not `wanted`, or that a spreadsheet has spoiled it.
pub fn complaint(field: &[u8], wanted: &str) -> super::BadRow {
    let text = super::quoted(field);
    if is_rounded(field) {
        format!("{text} has lost its last digits, as in a spreadsheet; save the column as text")
            .into()
    } else if is_a_number(field) {
        format!("{text} is not {wanted}").into()
    } else {
        super::BadRow::stray(format!("{text} is not {wanted}"))
    }
}

/// Parses a finite number with a decimal point or a decimal comma.
#[inline]
pub fn real(field: &[u8]) -> Option<f64> {
    let text = std::str::from_utf8(field).ok()?;
    let tidied = || {
        text.replacen(',', ".", 1)
            .replacen('−', "-", 1)
            .parse()
            .ok()
    };
    text.parse()
        .ok()
        .or_else(tidied)
        .filter(|number: &f64| number.is_finite())
}

/// Parses an integer, also as a spreadsheet writes one: `3.0`, `1E+06`.
/// `1,000` is rejected, because its comma could be decimal or could group thousands.
#[inline(always)]
pub fn whole(field: &[u8]) -> Option<i128> {
    match digits(field) {
        Some(number) => Some(number.into()),
        None => whole_in_any_form(field),
    }
}

/// The fast path, for a field of digits alone that is too short to overflow.
#[inline(always)]
fn digits(field: &[u8]) -> Option<u64> {
    const MAX_DIGITS: usize = 19;
    if !(1..=MAX_DIGITS).contains(&field.len()) {
        return None;
    }
    let (eights, rest) = field.as_chunks();
    let eight = |sum: u64, &text| Some(sum * 100_000_000 + eight_digits(text)?);
    let one = |sum: u64, byte: &u8| {
        byte.is_ascii_digit()
            .then(|| sum * 10 + u64::from(byte - b'0'))
    };
    rest.iter().try_fold(eights.iter().try_fold(0, eight)?, one)
}

/// Parses eight digits at once (SWAR): pairs of digits are joined, then pairs of pairs, then the two halves.
#[inline(always)]
fn eight_digits(text: [u8; 8]) -> Option<u64> {
    const EACH_BYTE: u64 = u64::from_le_bytes([1; 8]);
    let ones = u64::from_le_bytes(text) ^ (u64::from(b'0') * EACH_BYTE);
    if (ones | ones.wrapping_add(6 * EACH_BYTE)) & (0xf0 * EACH_BYTE) != 0 {
        return None;
    }
    let twos = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos * 100 + (twos >> 16)) & 0x0000_ffff_0000_ffff;
    Some((fours & 0xffff_ffff) * 10_000 + (fours >> 32))
}

#[inline(never)]
fn whole_in_any_form(field: &[u8]) -> Option<i128> {
    let is_grouped = field.len() > 4 && field[field.len() - 4] == b',';
    let spelled_out = || {
        real(field).filter(|x| {
            x.fract() == 0.0 && x.abs() < MAX_EXACT && !is_grouped && !is_rounded(field)
        })
    };
    std::str::from_utf8(field)
        .ok()?
        .parse()
        .ok()
        .or_else(|| spelled_out().map(|x| x as i128))
}

/// Whether the field looks like a number, an address or a range of either.
pub fn is_a_value(field: &[u8]) -> bool {
    let is_made_of = |others: &[u8]| {
        field
            .iter()
            .all(|byte| byte.is_ascii_digit() || others.contains(byte))
    };
    let count = |wanted: u8| field.iter().filter(|&&byte| byte == wanted).count();
    is_a_number(field)
        || field.first().is_some_and(u8::is_ascii_digit) && is_made_of(b"./-")
        || count(b'.') >= 3 && is_made_of(b".:")
        || field.starts_with(b"0x") && is_made_of(b"abcdefABCDEFx-")
        || count(b':') >= 2 && is_made_of(b"abcdefABCDEF:./-[]")
}

#[test]
fn digits_are_read_as_the_standard_library_reads_them() {
    for length in 1..=19 {
        for (place, byte) in (0..length).flat_map(|place| (0..=255).map(move |byte| (place, byte)))
        {
            let mut text = b"9999999990817263549"[..length].to_vec();
            text[place] = byte;
            let expected = String::from_utf8_lossy(&text)
                .parse()
                .ok()
                .filter(|_| byte != b'+');
            assert_eq!(digits(&text), expected, "{text:?}");
        }
    }
}

#[test]
fn a_column_decides_what_its_commas_and_points_mean() {
    for (cells, separator, first, is_assumed) in [
        ("1,200 3", b',', 1200.0, false),
        ("1,200 0,5", b',', 1.2, false),
        ("1,200 1,234,567", b'\t', 1200.0, false),
        ("1,200 2.5", b';', 1200.0, false),
        ("1.200 2,5", b';', 1200.0, false),
        ("1.234,5", b';', 1234.5, false),
        ("1\u{a0}200,5", b';', 1200.5, false),
        ("1.200 3.400", b'\t', 1.2, false),
        ("1,200 3", b'\t', 1200.0, true),
        ("1,200 3,400", b'\t', 1.2, true),
        ("1,200 3", b';', 1.2, true),
        ("1.200 3", b';', 1.2, true),
    ] {
        let cells = || cells.split(' ').map(str::as_bytes);
        let (mark, doubtful) = DecimalMark::of(cells(), separator);
        let found = (
            cells().next().and_then(|cell| mark.real(cell)),
            doubtful.is_some(),
        );
        assert_eq!(found, (Some(first), is_assumed));
    }
}
