//! What the viewer remembers from one start to the next, as a file. docs/viewer.md has the format.

use crate::grammar::color::Rgb;
use crate::grammar::source::Source;
use crate::host::desktop::atomic;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

const VERSION: u64 = 1;
const MAX_RECENT: usize = 6;
/// In points. A smaller window is an accident.
pub const SIDES: std::ops::RangeInclusive<u32> = 200..=8192;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    /// In points.
    pub window: Option<[u32; 2]>,
    pub background: Option<Rgb>,
    /// Newest first.
    pub recent: Vec<PathBuf>,
}

pub fn usual_path() -> Option<PathBuf> {
    Some(dirs::config_dir()?.join("curvescope").join("settings.json"))
}

impl Settings {
    /// A file that cannot be understood is set aside, with a note that says so.
    pub fn load(path: &Path) -> (Self, Option<String>) {
        match Self::read(path) {
            Ok(settings) => (settings, None),
            Err(why) => {
                let names =
                    (1..).map(|number| path.with_extension(format!("set-aside-{number}.json")));
                let aside = names
                    .into_iter()
                    .find(|name| name.symlink_metadata().is_err());
                let fate = match aside.filter(|aside| std::fs::rename(path, aside).is_ok()) {
                    Some(aside) => format!("was set aside as {}", aside.display()),
                    None => "is ignored".into(),
                };
                let note = format!("{} {fate}: {why}", path.display());
                (Self::default(), Some(note))
            }
        }
    }

    fn read(path: &Path) -> Result<Self, String> {
        match path.metadata() {
            Err(_) => return Ok(Self::default()),
            Ok(entry) if !entry.is_file() => return Err("it is not a file".into()),
            Ok(_) => {}
        }
        let text = Source::read(path).map_err(|why| why.to_string())?.text;
        let file: Value =
            serde_json::from_str(&text).map_err(|why| format!("it is damaged ({why})"))?;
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
        })
    }

    /// Lays these changes over others.
    pub fn over(&self, mut older: Self) -> Self {
        older.recent.retain(|path| !self.recent.contains(path));
        Self {
            window: self.window.or(older.window),
            background: self.background.or(older.background),
            recent: (self.recent.iter().cloned().chain(older.recent))
                .take(MAX_RECENT)
                .collect(),
        }
    }

    /// Lays these changes over the file as it is now, which another viewer may have written.
    pub fn save_over(&self, path: &Path) -> Option<()> {
        let all = self.over(Self::read(path).ok()?);
        let file = json!({
            "version": VERSION,
            "window": all.window,
            "background": all.background.map(|color| color.to_string()),
            "recent": all.recent.iter().filter_map(|path| path.to_str()).collect::<Vec<_>>(),
        });
        std::fs::create_dir_all(path.parent()?).ok()?;
        atomic::write(path, format!("{file:#}\n").as_bytes()).ok()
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn version_1_is_read_whole() {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/settings-1.json");
        let expected = Settings {
            window: Some([900, 700]),
            background: Some(Rgb::hex(0xfaf8f3)),
            recent: vec!["/plants/fern \"2\".lsys".into(), "/plants/größer.l".into()],
        };
        assert_eq!(Settings::read(&path), Ok(expected));
    }

    #[test]
    fn a_damaged_or_newer_file_is_set_aside_and_never_overwritten() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("settings.json");
        let texts = [
            "",
            "{\"version\": 1, \"win",
            "[]",
            "{\"version\": 2}",
            "{\"version\": 1, \"window\": [0, -3]}",
        ];
        for (number, text) in (1..).zip(texts) {
            std::fs::write(&path, text).unwrap();
            assert!(Settings::default().save_over(&path).is_none());
            let (settings, note) = Settings::load(&path);
            let aside = path.with_extension(format!("set-aside-{number}.json"));
            assert!(settings == Settings::default() && note.unwrap().contains("set aside"));
            assert_eq!(std::fs::read_to_string(aside).unwrap(), text);
        }
    }

    #[test]
    fn two_viewers_keep_each_other_s_changes() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new/settings.json");
        let change = |window, recent: &[&str]| Settings {
            window,
            background: None,
            recent: recent.iter().map(PathBuf::from).collect(),
        };
        change(Some([900, 700]), &["a", "b"])
            .save_over(&path)
            .unwrap();
        change(None, &["b"]).save_over(&path).unwrap();
        assert_eq!(
            Settings::load(&path),
            (change(Some([900, 700]), &["b", "a"]), None)
        );
    }
}
