//! The words by which a header says what a column holds.

pub type Words = &'static [&'static str];

/// In each list, an earlier word wins over a later one if both are the whole name of a column.
pub const X: Words = &[
    "x",
    "lon",
    "lng",
    "long",
    "longitude",
    "easting",
    "lond",
    "longd",
    "xcoord",
];
pub const Y: Words = &["y", "lat", "latitude", "northing", "latd", "ycoord"];
pub const Z: Words = &["z", "alt", "altitude", "elevation"];
pub const INDEX: Words = &["index", "key", "hilbert", "morton", "idx"];
pub const CHROMOSOME: Words = &[
    "chrom",
    "chr",
    "chromosome",
    "seqname",
    "seqnames",
    "seqid",
    "contig",
    "scaffold",
];
pub const ADDRESS: Words = &[
    "ip", "address", "addr", "network", "subnet", "cidr", "prefix", "ipv4", "ipv6",
];
pub const POSITION: Words = &["position", "pos", "offset", "address", "addr"];
/// These name a position only in the first column of numbers. Elsewhere they may name a value, as in `uv_index`.
pub const LEADING_POSITION: Words = &["index", "key", "timestamp", "epoch", "ip"];
/// The position on a chromosome.
pub const BASE: Words = &["position", "pos", "bp"];
pub const FIRST: Words = &[
    "first", "start", "begin", "from", "low", "lo", "min", "lower",
];
pub const LAST: Words = &[
    "last",
    "end",
    "stop",
    "to",
    "high",
    "hi",
    "max",
    "upper",
    "broadcast",
];
pub const LENGTH: Words = &["length", "len"];
pub const PREFIX: Words = &[
    "prefix",
    "prefixlen",
    "prefixlength",
    "masklen",
    "plen",
    "cidr",
    "netmask",
    "mask",
];
pub const VALUE: Words = &[
    "value", "val", "count", "hits", "score", "signal", "weight", "total", "requests", "bytes",
    "depth",
];
pub const NAME: Words = &["name", "label", "category"];

const ALL: [Words; 14] = [
    X,
    Y,
    Z,
    INDEX,
    CHROMOSOME,
    ADDRESS,
    POSITION,
    LEADING_POSITION,
    FIRST,
    LAST,
    LENGTH,
    PREFIX,
    VALUE,
    NAME,
];

/// Splits a name into lower-case words, at all but letters and digits, and where a capital follows a small letter.
pub fn words_of(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut follows_small_letter = false;
    for letter in name.chars() {
        if letter.is_uppercase() && follows_small_letter {
            spaced.push(' ');
        }
        follows_small_letter = letter.is_lowercase();
        spaced.extend(letter.to_lowercase());
    }
    let words = spaced.split(|letter: char| !letter.is_alphanumeric());
    words
        .filter(|word| !word.is_empty())
        .flat_map(unglued)
        .map(Into::into)
        .collect()
}

/// Splits the name of a range's end that is written as one word, such as `startip` or `chromend`.
fn unglued(word: &str) -> Vec<&str> {
    const SUBJECTS: Words = &["ip", "ipnum", "addr", "address", "chrom", "pos", "range"];
    let is_an_end = |part: &str| FIRST.contains(&part) || LAST.contains(&part);
    let halves = |subject: &&'static str| {
        let before = word.strip_suffix(subject).filter(|part| is_an_end(part));
        let after = word.strip_prefix(subject).filter(|part| is_an_end(part));
        Some(vec![before.or(after)?, subject])
    };
    SUBJECTS
        .iter()
        .find_map(halves)
        .unwrap_or_else(|| vec![word])
}

pub fn has_a_word(name: &str, words: Words) -> bool {
    words_of(name)
        .iter()
        .any(|own| words.contains(&own.as_str()))
}

pub fn is_a_word(name: &str, words: Words) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(name))
}

pub fn has_a_known_word(name: &str) -> bool {
    ALL.iter().any(|words| has_a_word(name, words))
}

#[test]
fn a_word_is_found_wherever_it_stands_in_a_name() {
    for name in [
        "lat",
        "stop_lat",
        "Latitude (deg)",
        "decimalLatitude",
        "geo.LAT",
    ] {
        assert!(has_a_word(name, Y), "{name}");
    }
    assert!(!has_a_word("population", Y) && !has_a_word("year", Y));
}
