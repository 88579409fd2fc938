//! Decodes bytes as UTF-8, UTF-16 or UTF-32, or else in a Windows or DOS code page, and normalises typographic characters.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Bytes 0x80 to 0xFF of DOS code page 437, which encoding_rs does not have.
const DOS_UPPER_HALF: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

pub fn decode(bytes: &[u8]) -> String {
    let utf32 = |rest: &[u8], read: fn([u8; 4]) -> u32| {
        rest.as_chunks()
            .0
            .iter()
            .map(|&unit| char::from_u32(read(unit)).unwrap_or('\u{fffd}'))
            .collect()
    };
    if let Some(rest) = bytes.strip_prefix(b"\xff\xfe\0\0") {
        return utf32(rest, u32::from_le_bytes);
    }
    if let Some(rest) = bytes.strip_prefix(b"\0\0\xfe\xff") {
        return utf32(rest, u32::from_be_bytes);
    }
    if let Some(encoding) = Encoding::for_bom(bytes)
        .map(|(encoding, _)| encoding)
        .or_else(|| unmarked_utf16(bytes))
    {
        return encoding.decode(bytes).0.into_owned();
    }
    if let Ok(text) = str::from_utf8(bytes) {
        return text.to_owned();
    }
    let dos = looks_like_dos(bytes);
    // Adjacent non-ASCII bytes suggest a script other than Latin, whose code page shows in its statistics.
    let windows = if bytes
        .windows(2)
        .any(|pair| pair.iter().all(|byte| !byte.is_ascii()))
    {
        detected(bytes)
    } else {
        WINDOWS_1252
    };
    // Each line is decoded on its own, so that a comment added in one editor does not spoil the arrows typed in another.
    let line = |line: &[u8]| match str::from_utf8(line) {
        Ok(text) => text.to_owned(),
        Err(_) if dos && windows.is_single_byte() => {
            line.iter().map(|&byte| from_dos(byte)).collect()
        }
        Err(_) => windows.decode_without_bom_handling(line).0.into_owned(),
    };
    bytes
        .split_inclusive(|&byte| byte == b'\n')
        .map(line)
        .collect()
}

/// Whether the bytes are UTF-16 or UTF-32, in which a byte may look like ASCII and be none.
pub fn is_wide(bytes: &[u8]) -> bool {
    let marks: [&[u8]; 3] = [b"\xff\xfe", b"\xfe\xff", b"\0\0\xfe\xff"];
    marks.iter().any(|mark| bytes.starts_with(mark)) || unmarked_utf16(bytes).is_some()
}

fn detected(bytes: &[u8]) -> &'static Encoding {
    let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, chardetng::Utf8Detection::Deny)
}

fn from_dos(byte: u8) -> char {
    byte.checked_sub(0x80)
        .and_then(|upper| DOS_UPPER_HALF.chars().nth(upper.into()))
        .unwrap_or(byte.into())
}

/// Grammars are mostly ASCII, which in UTF-16 leaves every other byte zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let mostly_zero = |start| {
        bytes
            .iter()
            .skip(start)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
            * 4
            > bytes.len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(start, _)| mostly_zero(start))
        .map(|(_, encoding)| encoding)
}

/// Tells code page 437 from Windows-1252 by a vote among the few non-ASCII bytes that are likely in a grammar.
fn looks_like_dos(bytes: &[u8]) -> bool {
    let votes = bytes.windows(2).map(|pair| match *pair {
        // A degree sign after a digit is the strongest evidence.
        [b'0'..=b'9', 0xf8] => 4,
        [b'0'..=b'9', 0xb0 | 0xba] => -4,
        // In DOS these are accented letters, a no-break space, and δ at the start of a line.
        [_, 0x81..=0x84 | 0x87..=0x90 | 0xff] | [b'\n', 0xeb] => 1,
        [before, 0x94] if before.is_ascii_alphabetic() => 1,
        // In Windows these are quotation marks, dashes, a no-break space and accented letters.
        [_, 0x91..=0x97 | 0xa0 | 0xe0..=0xfc] => -1,
        _ => 0,
    });
    votes.sum::<i32>() > 0
}

/// Replaces a typographic character by its typed form. One character gives one, so columns stay the same.
pub fn normalize_char(c: char) -> char {
    match c {
        '\u{2010}'..='\u{2015}' | '−' | '﹣' => '-',
        '∧' | 'ˆ' => '^',
        '∗' => '*',
        '∼' | '˜' => '~',
        '’' | '‘' | '′' => '\'',
        '⟶' | '⇒' | '➔' | '➝' | '⟹' | '↦' | '\u{f0e0}' => '→',
        '◦' | 'º' | '˚' => '°',
        '∣' => '|',
        // Full-width forms of ASCII.
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(c) - 0xfee0) as u8),
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}' | '\0' => ' ',
        c if c.is_whitespace() => ' ',
        c => c,
    }
}
