//! Numbers as files hold them.

/// Below this, an `f64` holds every whole number.
const MAX_EXACT: f64 = (1u64 << 53) as f64;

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
    let spelled_out =
        || real(field).filter(|x| x.fract() == 0.0 && x.abs() < MAX_EXACT && !is_grouped);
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
    real(field).is_some()
        || field.first().is_some_and(u8::is_ascii_digit) && is_made_of(b"./-")
        || field.starts_with(b"0x") && is_made_of(b"abcdefABCDEFx-")
        || count(b':') >= 2 && is_made_of(b"abcdefABCDEF:./-")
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
