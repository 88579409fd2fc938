//! Finds the link that a PNG carries.

use super::Link;
use crate::error::{Error, Result};
use crate::file_system::{FileSystem, path_label};
use crate::grammar::source::{MAX_FILE_BYTES, PNG_SIGNATURE};
use std::io::{Cursor, Read};
use std::path::Path;

/// The keyword of the `tEXt` chunk that holds the link.
pub const PNG_KEYWORD: &str = "curvescope link";
/// The link comes before the pixels. Percent-encoding makes a grammar up to three times as long.
const MAX_HEAD_BYTES: u64 = 4 * MAX_FILE_BYTES as u64;

pub enum Carried {
    Link(Box<Link>),
    /// The file is a PNG without a link.
    Nothing,
    NotAPng,
}

/// A pipe is left unread, and a file that cannot be opened is left for another reader to report.
pub fn link_in(files: &dyn FileSystem, path: &Path) -> Result<Carried> {
    let Some(Ok(file)) = (!files.is_stream(path)).then(|| files.open(path)) else {
        return Ok(Carried::NotAPng);
    };
    let mut stream = file.into_stream();
    let mut head = PNG_SIGNATURE.map(|_| 0).to_vec();
    if stream.read_exact(&mut head).is_err() || head != PNG_SIGNATURE {
        return Ok(Carried::NotAPng);
    }
    let read = stream.take(MAX_HEAD_BYTES).read_to_end(&mut head);
    read.map_err(Error::file(path))?;
    let name = path_label(path);
    let reader = png::Decoder::new(Cursor::new(head))
        .read_info()
        .map_err(|why| Error::Data(format!("{name} is a damaged PNG: {why}")))?;
    let mut chunks = reader.info().uncompressed_latin1_text.iter();
    let Some(chunk) = chunks.find(|chunk| chunk.keyword == PNG_KEYWORD) else {
        return Ok(Carried::Nothing);
    };
    let link = Link::parse(&chunk.text).map_err(|why| Error::Data(format!("{name}: {why}")))?;
    Ok(Carried::Link(Box::new(link)))
}
