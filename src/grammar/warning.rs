//! Warnings and notes about a text that could be read, and the edits that resolve them.

use super::source::{Fault, Place};

/// More warnings would bury the first, which is often the cause of the others.
pub const MAX_WARNINGS: usize = 20;

#[derive(Clone, Debug)]
pub struct Warning {
    pub fault: Fault,
    /// A note only says how the text was read; it reports no likely mistake.
    pub is_note: bool,
    pub fix: Option<Fix>,
}

/// An edit to the text that resolves a warning.
#[derive(Clone, Debug, PartialEq)]
pub enum Fix {
    AddLines(Vec<String>),
    /// Each edit is a place, the number of characters to remove there, and the text to insert.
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

    /// A warning whose fix adds `lines`. Its hint starts with `lead` and then quotes them.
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
    /// The text for the button that applies the fix.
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
