//! What a draft was made from, as it is stored beside the draft: `file PATH`, `preset NAME` or nothing.

use crate::grammar::Grammar;
use crate::grammar::document::Origin;

pub fn write(origin: &Origin) -> String {
    match origin {
        Origin::File(path) => format!("file {}", path.display()),
        Origin::Preset(name) => format!("preset {name}"),
        Origin::Typed => String::new(),
    }
}

pub fn read(line: &str) -> Origin {
    let preset = |name| Grammar::preset_names().find(|&known| known == name);
    match line.split_once(' ') {
        Some(("file", path)) => Origin::File(path.into()),
        Some(("preset", name)) => preset(name).map_or(Origin::Typed, Origin::Preset),
        _ => Origin::Typed,
    }
}
