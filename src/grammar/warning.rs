//! What a reader has to say about a text that it could read.

use super::source::{Fault, Place};

/// More would bury the first, which is often the cause of the others.
pub const MAX_WARNINGS: usize = 20;

#[derive(Clone, Debug)]
pub struct Warning {
    pub fault: Fault,
    /// Whether it only tells how the text was taken, and nothing is in doubt.
    pub is_note: bool,
    pub fix: Option<Fix>,
}

/// A change to the text that settles a warning.
#[derive(Clone, Debug, PartialEq)]
pub enum Fix {
    AddLines(Vec<String>),
    /// Each of so many characters at a place, by a text.
    Replace(Vec<(Place, usize, String)>),
}

impl From<Fault> for Warning {
    fn from(fault: Fault) -> Self {
        Self {
            fault,
            is_note: false,
            fix: None,
        }
    }
}

impl Place {
    pub fn note(self, message: impl Into<String>, hint: impl Into<String>) -> Warning {
        Warning {
            is_note: true,
            ..self.fault(message, hint).into()
        }
    }

    /// The hint is `lead`, and the lines to add.
    pub fn suggest(self, message: impl Into<String>, lead: &str, lines: &[&str]) -> Warning {
        let lines: Vec<String> = lines.iter().map(|&line| line.into()).collect();
        let hint = format!("{lead} add `{}`", lines.join("` and `"));
        Warning {
            fix: Some(Fix::AddLines(lines)),
            ..self.fault(message, hint).into()
        }
    }
}

impl Fix {
    /// For a button.
    pub fn label(&self) -> String {
        match self {
            Self::AddLines(lines) => format!("Add {}", lines.join(", ")),
            Self::Replace(edits) => match &edits[..] {
                [(.., text)] if text == "\n" => "Break the line".into(),
                [(.., text)] => format!("Write {text}"),
                _ => format!("Mend all {}", edits.len()),
            },
        }
    }

    pub fn applied_to(&self, text: &str) -> String {
        match self {
            Self::AddLines(lines) => format!("{}\n{}\n", text.trim_end(), lines.join("\n")),
            Self::Replace(edits) => {
                let mut lines: Vec<Vec<char>> = text
                    .split('\n')
                    .map(|line| line.chars().collect())
                    .collect();
                for (place, length, new) in edits.iter().rev() {
                    let start = place.column as usize;
                    let line = lines.get_mut(place.line as usize);
                    if let Some(line) = line.filter(|line| start + length <= line.len()) {
                        line.splice(start..start + length, new.chars());
                    }
                }
                lines
                    .iter()
                    .map(String::from_iter)
                    .collect::<Vec<_>>()
                    .join("\n")
            }
        }
    }
}
