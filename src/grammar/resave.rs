//! Puts an edited text back into the bytes of its file.

use super::encoding::{decode, is_wide};
use super::source::END_OF_TEXT;
use rustc_hash::FxHashMap;

/// A line that has not changed keeps its bytes, whatever its encoding, and so does all that follows a Ctrl+Z.
/// New lines are in UTF-8, with the file's line ends. A file in UTF-16 or UTF-32 becomes UTF-8 as a whole.
pub fn resaved(old: &[u8], text: &str) -> Vec<u8> {
    const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
    let decoded = decode(old);
    let old = if is_wide(old) {
        decoded.as_bytes()
    } else {
        old
    };
    let unmarked = old.strip_prefix(BYTE_ORDER_MARK).unwrap_or(old);
    let end = unmarked
        .iter()
        .position(|&byte| char::from(byte) == END_OF_TEXT);
    let (shown, hidden) = unmarked.split_at(end.unwrap_or(unmarked.len()));
    let (separator, line_end) = match shown.iter().position(|&byte| byte == b'\n') {
        Some(at) if shown[..at].ends_with(b"\r") => (b'\n', "\r\n"),
        None if shown.contains(&b'\r') => (b'\r', "\r"),
        _ => (b'\n', "\n"),
    };
    let spellings = shown.split(|&byte| byte == separator);
    let lines = decoded
        .split(END_OF_TEXT)
        .take(1)
        .flat_map(|text| text.split(char::from(separator)));
    let mut bytes_of: FxHashMap<String, Vec<&[u8]>> = FxHashMap::default();
    // Lines that look alike may differ in bytes that cannot be decoded, so each is used once, in order.
    for (line, bytes) in Vec::from_iter(lines.zip(spellings)).into_iter().rev() {
        let bytes = bytes.strip_suffix(b"\r").unwrap_or(bytes);
        bytes_of
            .entry(line.replace('\r', ""))
            .or_default()
            .push(bytes);
    }
    let spelled =
        |line| (bytes_of.get_mut::<str>(line).and_then(Vec::pop)).unwrap_or(str::as_bytes(line));
    let body = Vec::from_iter(text.split('\n').map(spelled)).join(line_end.as_bytes());
    [&old[..old.len() - unmarked.len()], &body, hidden].concat()
}

#[test]
fn only_the_edited_line_changes() {
    use super::source::Source;
    let files: [&[u8]; 5] = [
        b"a { ; 60\xf8 \x81ber\r\nangle 6\r\n}\r\n\x1amore \xff\r\nb {}",
        b"; \xcf\xf0\xe8\xe2\xe5\xf2\rangle 6\r",
        b"\xef\xbb\xbf# \xff\n# \xfe\nangle 6",
        b"angle 6\x1a\x1a",
        b"angle 6\n",
    ];
    for old in files {
        let text = Source::from_reader("a.l".as_ref(), old).unwrap().text;
        let mut expected = old.to_vec();
        expected[old.windows(7).position(|word| word == b"angle 6").unwrap() + 6] = b'8';
        assert_eq!(resaved(old, &text.replace("angle 6", "angle 8")), expected);
    }
    assert_eq!(resaved(b"\xff\xfeF\0\n\0\x1a\0x\0", "G\n"), b"G\n\x1ax");
}
