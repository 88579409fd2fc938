//! Guesses what a file holds, from its name and its first bytes.

use super::Request;
use super::parse::{Purpose, RecordParser};
use super::source::{HEAD_BYTES, PeekedFile};
use crate::data::Kind;
use crate::error::Result;
use crate::file_system::FileSystem;
use crate::grammar::Grammar;
use crate::grammar::document::{Document, Origin};
use crate::grammar::source::Source;
use crate::table::{RowReader, Table};
use std::io::Cursor;
use std::path::Path;

const BED_EXTENSIONS: [&str; 6] = ["bed", "bedgraph", "bg", "bdg", "narrowpeak", "broadpeak"];
const GRAMMAR_EXTENSIONS: [&str; 4] = ["lsys", "l", "ls", "lpy"];

/// Whether the path ends in one of the extensions, perhaps followed by `.gz`.
fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    let name = path.to_string_lossy().to_lowercase();
    let extension = name.trim_end_matches(".gz").rsplit_once('.');
    extension.is_some_and(|(_, extension)| extensions.contains(&extension))
}

/// Picks the first kind for which at least half of the sampled rows parse.
pub fn kind(request: &Request, head: &[u8]) -> Kind {
    if request.genome.is_some() || has_extension(&request.path, &BED_EXTENSIONS) {
        return Kind::Bed;
    }
    let table = as_a_table(head);
    let fits = |&kind: &Kind| {
        let parser =
            |table| RecordParser::new(table, kind, &request.columns, Purpose::Values, None).ok();
        table
            .as_ref()
            .is_some_and(|table| parser(table).is_some_and(|parser| parser.recognizes(table)))
    };
    let otherwise = if request.columns.is_empty() {
        Kind::Bytes
    } else {
        Kind::Table
    };
    [Kind::Ipv4, Kind::Ipv6, Kind::Bed, Kind::Table]
        .into_iter()
        .find(fits)
        .unwrap_or(otherwise)
}

/// Returns `None` unless the head is text.
fn as_a_table(head: &[u8]) -> Option<Table> {
    let mut text = RowReader::decode_head(head, HEAD_BYTES);
    if head.len() == HEAD_BYTES || text.len() == HEAD_BYTES {
        text.truncate(memchr::memrchr2(b'\n', b'\r', &text)?);
    }
    let input = RowReader::of("", Box::new(Cursor::new(text)), None).ok()?;
    Table::new(input, 1).ok().filter(|table| {
        table
            .first_chunk()
            .is_some_and(|chunk| !chunk.text.contains(&0))
    })
}

/// Whether a file of unstated kind should be read as a grammar.
/// A file that cannot be opened counts as one, so that the grammar reader reports the error.
pub fn holds_a_grammar(files: &dyn FileSystem, path: &Path) -> bool {
    if has_extension(path, &GRAMMAR_EXTENSIONS) || files.is_stream(path) {
        return true;
    }
    let Ok(source) = PeekedFile::open(files, path) else {
        return true;
    };
    let is_grammar = |document: Document| {
        let has_rules = |grammar: Grammar| grammar.rules.iter().any(|rules| !rules.is_empty());
        document.entry_names().next().is_some()
            || document.source.text.to_lowercase().contains("axiom")
            || document.grammar(0).is_ok_and(has_rules)
    };
    matches!(
        kind(&Request::of(path), &source.head),
        Kind::Bytes | Kind::Table
    ) && open_document(files, path).is_ok_and(is_grammar)
}

/// Does what [`Document::open`] does, through a host's file system.
pub fn open_document(files: &dyn FileSystem, path: &Path) -> Result<Document> {
    let text = Source::from_reader(path, files.open(path)?.into_stream())?;
    Ok(Document::new(Origin::File(path.into()), text))
}
