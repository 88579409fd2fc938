//! The keys, their actions, and the lines of the help that describe them.

use super::action::Action::{
    self, Camera, Editor, Explore, Export, Figure, Gallery, Loupe, Playback, Query, Style, Word,
};
use super::camera::CameraAction;
use super::editor::EditorAction;
use super::explore::ExploreAction;
use super::export::ExportAction;
use super::figure::FigureAction;
use super::gallery::GalleryAction;
use super::link::LinkAction;
use super::loupe::LoupeAction;
use super::playback::PlaybackAction;
use super::query::QueryAction;
use super::style::StyleAction;
use super::tabs::Tab;
use super::word::WordAction;
use crate::platform::IS_BROWSER;
use egui::{Key, Modifiers};
use glam::DVec2;

/// One line of the help. A gesture has no keys here, because `input.rs` reads it.
pub struct Shortcut {
    pub label: &'static str,
    pub help: &'static str,
    keys: &'static [(Key, Action)],
}

impl Shortcut {
    /// A page cannot quit.
    pub fn is_offered(&self) -> bool {
        !(IS_BROWSER && self.keys.iter().any(|(_, action)| *action == Action::Quit))
    }
}

const fn shortcut(
    label: &'static str,
    help: &'static str,
    keys: &'static [(Key, Action)],
) -> Shortcut {
    Shortcut { label, help, keys }
}

const ORDER_UP: Action = Figure(FigureAction::StepOrder(1));
const ORDER_DOWN: Action = Figure(FigureAction::StepOrder(-1));
const ZOOM_IN: Action = Camera(CameraAction::Zoom {
    at: DVec2::ZERO,
    factor: 0.5,
});
const ZOOM_OUT: Action = Camera(CameraAction::Zoom {
    at: DVec2::ZERO,
    factor: 2.0,
});
const FIT: Action = Camera(CameraAction::Fit);

/// winit reports a touchpad's pinch on macOS only, and a browser does so everywhere.
const ZOOM_LABEL: &str = if IS_BROWSER || cfg!(target_os = "macos") {
    "Wheel, pinch or PgUp, PgDn"
} else {
    "Wheel or PgUp, PgDn"
};

#[rustfmt::skip]
pub const SHORTCUTS: &[Shortcut] = &[
    shortcut("Up, Down or +, -", "next, previous order", &[
        (Key::ArrowUp, ORDER_UP), (Key::Plus, ORDER_UP), (Key::Equals, ORDER_UP),
        (Key::ArrowDown, ORDER_DOWN), (Key::Minus, ORDER_DOWN),
    ]),
    shortcut("Right, Left", "next, previous figure", &[
        (Key::ArrowRight, Gallery(GalleryAction::Step(1))),
        (Key::ArrowLeft, Gallery(GalleryAction::Step(-1))),
    ]),
    shortcut("Drag", "pan in 2D, orbit in 3D", &[]),
    shortcut("Right-, middle- or Shift-drag", "pan", &[]),
    shortcut(ZOOM_LABEL, "zoom", &[(Key::PageUp, ZOOM_IN), (Key::PageDown, ZOOM_OUT)]),
    shortcut("F or Home", "fit", &[(Key::F, FIT), (Key::Home, FIT)]),
    shortcut("Click", "dive; on data, copy the position", &[]),
    shortcut("L", "show or hide the loupe", &[(Key::L, Loupe(LoupeAction::Toggle))]),
    shortcut("W, then , and .", "the word, symbol by symbol", &[
        (Key::W, Word(WordAction::Toggle)),
        (Key::Comma, Word(WordAction::StepSymbol(-1))),
        (Key::Period, Word(WordAction::StepSymbol(1))),
    ]),
    shortcut("X, Z", "box query, Z-order and back", &[
        (Key::X, Query(QueryAction::Toggle)),
        (Key::Z, Query(QueryAction::SwapZOrder)),
    ]),
    shortcut("Space", "draw along the curve", &[(Key::Space, Playback(PlaybackAction::TogglePlay))]),
    shortcut("M", "morph through the orders", &[(Key::M, Playback(PlaybackAction::ToggleTour))]),
    shortcut("R, T", "turntable, turn by 90 degrees", &[
        (Key::R, Camera(CameraAction::ToggleTurntable)),
        (Key::T, Camera(CameraAction::Rotate(90.0))),
    ]),
    shortcut("C", "next colour scheme", &[(Key::C, Style(StyleAction::NextScheme))]),
    shortcut("G, B", "grid, ghost of the order before", &[
        (Key::G, Explore(ExploreAction::ToggleGrid)),
        (Key::B, Figure(FigureAction::ToggleGhost)),
    ]),
    shortcut("P", "GPU or CPU path", &[(Key::P, Style(StyleAction::ToggleEngine))]),
    shortcut("S", "save a picture", &[(Key::S, Export(ExportAction::SavePicture))]),
    shortcut("K", "copy a link to this view", &[(Key::K, Action::Link(LinkAction::Copy))]),
    shortcut("Tab", "show or hide the panel", &[(Key::Tab, Action::TogglePanel)]),
    shortcut("1 to 5", "the panel's tabs", &[
        (Key::Num1, Action::ShowTab(Tab::Gallery)),
        (Key::Num2, Action::ShowTab(Tab::Adjust)),
        (Key::Num3, Action::ShowTab(Tab::Edit)),
        (Key::Num4, Action::ShowTab(Tab::Explore)),
        (Key::Num5, Action::ShowTab(Tab::Export)),
    ]),
    shortcut("/, E, I", "search, edit, go to an index", &[
        (Key::Slash, Action::TypeIn(Tab::Gallery)),
        (Key::E, Action::TypeIn(Tab::Edit)),
        (Key::I, Action::TypeIn(Tab::Explore)),
    ]),
    shortcut("O, Ctrl+V, Ctrl+S", "open, paste, save a grammar", &[(Key::O, Gallery(GalleryAction::BrowseForFile))]),
    shortcut("Ctrl+Z", "bring back a text that was replaced", &[]),
    shortcut("F9", "reset the graphics device", &[(Key::F9, Action::ResetDevice)]),
    shortcut("F11", "full screen", &[(Key::F11, Action::ToggleFullScreen)]),
    shortcut("H, ? or F1", "these keys", &[
        (Key::H, Action::ToggleHelp), (Key::Questionmark, Action::ToggleHelp), (Key::F1, Action::ToggleHelp),
    ]),
    shortcut("Q", "quit", &[(Key::Q, Action::Quit)]),
];

/// These keys are pressed with Ctrl, or with Cmd on macOS.
const COMMAND_KEYS: &[(Key, Action)] = &[
    (Key::O, Gallery(GalleryAction::BrowseForFile)),
    (Key::S, Editor(EditorAction::Save)),
    (Key::Z, Editor(EditorAction::BringBack)),
    (Key::Q, Action::Quit),
];

/// The dialogs name these keys themselves, so the help leaves them out.
const DIALOG_KEYS: &[(Key, Action)] = &[
    (Key::Enter, Action::Confirm),
    (Key::Escape, Action::Dismiss),
];

fn plain_keys() -> impl Iterator<Item = &'static (Key, Action)> {
    SHORTCUTS
        .iter()
        .flat_map(|shortcut| shortcut.keys)
        .chain(DIALOG_KEYS)
}

/// On a keyboard layout without Latin letters, egui names the key by its position.
pub fn action_of(key: Key, modifiers: Modifiers) -> Option<Action> {
    let is_the_key = |(bound, _): &&(Key, Action)| *bound == key;
    let binding = match modifiers {
        Modifiers { alt: true, .. } => None,
        Modifiers { command: true, .. } => COMMAND_KEYS.iter().find(is_the_key),
        _ => plain_keys().find(is_the_key),
    };
    binding.map(|(_, action)| action.clone())
}

#[test]
fn no_key_is_bound_twice() {
    let mut seen = std::collections::HashSet::new();
    for (key, _) in plain_keys() {
        assert!(seen.insert(key), "{key:?}");
    }
}
