//! What connects the viewer to a platform: its window, threads, clock and files.

pub mod desktop;
pub mod preferences;
