//! The step that recognises code and settings that only other programs can read.

use crate::grammar::source::{Fault, Span};

/// Each entry has the starts of such lines, what the error calls them, and its hint.
const FOREIGN: [(&[&str], &str, &str); 5] = [
    (
        &["actions:"],
        "a list of actions",
        "write them as `draw: A B`, or as rules such as `interpret c -> +(30)`",
    ),
    (
        &["decomposition"],
        "decomposition after every step",
        "write it into the rules that call for it; `decompose A -> B` applies after the last step only",
    ),
    (
        &["define:", "start each:", "end each:"],
        "cpfg's blocks of statements",
        "write constants with #define",
    ),
    (
        &["contact point", "precision s"],
        "a surface file of cpfg",
        "open the .l file of the model",
    ),
    (
        &[
            "angle factor:",
            "initial color:",
            "initial line width:",
            "viewpoint:",
            "view reference point:",
        ],
        "a view file of cpfg",
        "open the .l file of the model, and add its angle as `angle: 30`",
    ),
];

const PYTHON_STARTS: [&str; 9] = [
    "def ", "class ", "if ", "elif ", "else:", "for ", "while ", "nproduce", "return ",
];

/// Returns `true` for an import, which can be skipped, and fails on any other code.
pub fn try_code(line: Span) -> Result<bool, Fault> {
    let starts_with = |start: &str| line.after_prefix(start).is_some();
    if starts_with("import ") || starts_with("from ") && line.text().contains(" import ") {
        return Ok(true);
    }
    // With a capital letter, `For` or `If` starts a sentence.
    if line.at(0).is_some_and(char::is_lowercase) && PYTHON_STARTS.into_iter().any(starts_with) {
        let hint =
            "nothing is executed here; write it as rules, such as `A(x) : x > 0 -> F A(x-1)`";
        return Err(line.fault("Python code cannot be read", hint));
    }
    for (starts, what, hint) in FOREIGN {
        if starts.iter().copied().any(starts_with) {
            return Err(line.fault(format!("{what} cannot be read"), hint));
        }
    }
    Ok(false)
}
