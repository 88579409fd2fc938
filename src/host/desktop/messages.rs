//! Every message for the terminal passes through here, so that no text from a user can act on it.

use crate::error::printable;
use std::fmt::Display;
use std::io::Write;

/// Keeps the line ends, which a message may have, and no other control character.
pub fn say(message: impl Display) {
    let lines = Vec::from_iter(message.to_string().split('\n').map(printable));
    _ = writeln!(std::io::stderr(), "{}", lines.join("\n"));
}

pub fn note(message: impl Display) {
    say(format_args!("note: {message}"));
}

pub fn warning(message: impl Display) {
    say(format_args!("warning: {message}"));
}

pub fn error(message: impl Display) {
    say(format_args!("error: {message}"));
}
