//! What the viewer remembers from one start to the next. docs/viewer.md has the format.

use crate::grammar::color::Rgb;
use serde_json::{Value, json};
use std::path::PathBuf;

const VERSION: u64 = 1;
/// This many names fit above the gallery without pushing the presets out of sight.
const MAX_RECENT: usize = 6;
/// The window sides that are remembered, in points. A smaller window is probably an accident.
pub const SIDES: std::ops::RangeInclusive<u32> = 200..=8192;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Preferences {
    /// The window's size in points.
    pub window: Option<[u32; 2]>,
    pub background: Option<Rgb>,
    /// The files that were opened, newest first.
    pub recent: Vec<PathBuf>,
    /// The address of the page that copied links lead to.
    pub page: Option<String>,
}

impl Preferences {
    /// The error says why the text cannot be used.
    pub fn from_json(text: &str) -> Result<Self, String> {
        let file: Value =
            serde_json::from_str(text).map_err(|why| format!("it is damaged ({why})"))?;
        match file["version"].as_u64() {
            Some(VERSION) => {}
            Some(VERSION..) => return Err("it is from a newer version of curvescope".into()),
            _ => return Err("it has no version".into()),
        }
        Ok(Self {
            window: field(&file, "window", |value| {
                let sides: [u32; 2] = serde_json::from_value(value.clone()).ok()?;
                sides
                    .iter()
                    .all(|side| SIDES.contains(side))
                    .then_some(sides)
            })?,
            background: field(&file, "background", |value| value.as_str()?.parse().ok())?,
            recent: field(&file, "recent", |value| {
                let paths = value.as_array()?.iter().take(MAX_RECENT);
                paths.map(|path| path.as_str().map(PathBuf::from)).collect()
            })?
            .unwrap_or_default(),
            page: field(&file, "page", |value| value.as_str().map(String::from))?,
        })
    }

    pub fn to_json(&self) -> String {
        let file = json!({
            "version": VERSION,
            "window": self.window,
            "background": self.background.map(|color| color.to_string()),
            "recent": self.recent.iter().filter_map(|path| path.to_str()).collect::<Vec<_>>(),
            "page": self.page,
        });
        format!("{file:#}\n")
    }

    /// Merges two sets of preferences. Where both have a value, this one wins.
    pub fn over(&self, mut older: Self) -> Self {
        older.recent.retain(|path| !self.recent.contains(path));
        Self {
            window: self.window.or(older.window),
            background: self.background.or(older.background),
            page: self.page.clone().or(older.page),
            recent: (self.recent.iter().cloned().chain(older.recent))
                .take(MAX_RECENT)
                .collect(),
        }
    }
}

fn field<T>(
    file: &Value,
    name: &str,
    read: impl Fn(&Value) -> Option<T>,
) -> Result<Option<T>, String> {
    let value = Some(&file[name]).filter(|value| !value.is_null());
    (value.map(|value| read(value).ok_or(format!("its `{name}` is damaged")))).transpose()
}
