//! The facts about the host that the panels show.

use super::inset::Insets;
use egui::TextureId;
use std::path::{Path, PathBuf};
use std::time::Duration;

pub struct HostInfo<'a> {
    pub rendered: &'a Rendered,
    /// The files that were opened, newest first.
    pub recent_files: &'a [PathBuf],
    /// Where files are saved unless a path says otherwise.
    pub working_folder: &'a Path,
    /// Tells whether there is a file at a path.
    pub is_file: fn(&Path) -> bool,
    /// The setting for the page that copied links lead to. It is `None` in the page itself.
    pub page_address: Option<&'a str>,
    /// Whether a file that is dropped on the window reaches the viewer.
    pub takes_drops: bool,
}

/// What the graphics device is, and what it has drawn for the panels.
#[derive(Default)]
pub struct Rendered {
    pub adapter: String,
    pub can_decode: bool,
    /// Whether a frame has reached the screen.
    pub has_presented: bool,
    pub frame_time: FrameTime,
    /// The thumbnails that are finished, in the order of the presets.
    pub thumbnails: Vec<TextureId>,
    pub insets: Insets<TextureId>,
}

#[derive(Clone, Copy, Default)]
pub struct FrameTime {
    /// What the last moving picture took.
    pub duration: Duration,
    /// Whether the picture on screen has less than full resolution.
    pub is_coarse: bool,
}
