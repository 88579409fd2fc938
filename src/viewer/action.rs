//! Everything that a person can ask of the viewer, and the keys that ask it.

use crate::data::Kind;
use crate::data::scale::Look;
use crate::grammar::warning::Fix;
use crate::view::scene::Cut;
use crate::view::spread::Position;
use crate::view::style::Style;
use egui::{Key, Modifiers};
use glam::{DVec2, DVec3, I64Vec3};
use std::ops::Range;
use std::path::PathBuf;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tab {
    Gallery,
    Adjust,
    Edit,
    Explore,
    Export,
}

impl Tab {
    pub const ALL: [Self; 5] = [
        Self::Gallery,
        Self::Adjust,
        Self::Edit,
        Self::Explore,
        Self::Export,
    ];
}

/// A file that is to be written.
#[derive(Clone, Debug, PartialEq)]
pub struct ExportJob {
    pub path: PathBuf,
    pub settings: crate::export::ExportSettings,
    pub is_transparent: bool,
    pub is_bare: bool,
}

/// A place to fly to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Destination {
    /// If it is a single point of the figure.
    pub index: Option<u128>,
    pub point: DVec3,
    pub span: f64,
}

/// Screen positions and distances are in view heights, y up, from the middle of the view.
#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    StepOrder(i32),
    SetOrder(u32),
    StepFigure(isize),
    OpenPreset(&'static str),
    OpenFile(PathBuf),
    OpenEntry(usize),
    /// A preset, for the data that is shown.
    SetCurve(&'static str),
    ReadAs(Kind),
    SetLook(Look),
    /// The rest of a file whose reading was cancelled.
    ReadOn,
    BrowseForFile,
    /// A grammar from the clipboard.
    Paste(String),
    Fix(Fix),
    SetText(String),
    RevertText,
    /// Where text that has no file yet is to be saved.
    NameText(String),
    /// The answers to the question about unsaved text.
    SaveAndGoOn,
    DiscardAndGoOn,
    /// A constant, or the angle.
    Override(String, f64),
    ClearOverrides,
    SetSeed(u64),
    SetStyle(Style),
    SetRange(Option<Range<u128>>),
    SetCut(Option<Cut>),
    PullApart(f64),
    TogglePerspective,
    GoTo(Destination),
    /// Pans in 2D and orbits in 3D.
    Drag(DVec2),
    Pan(DVec2),
    Zoom {
        at: DVec2,
        factor: f64,
    },
    /// On the figure, without a drag.
    Click(DVec2),
    /// To what the loupe shows.
    Dive,
    /// A point of the figure, at the same zoom.
    FlyTo(DVec3),
    /// Yaw and pitch.
    LookFrom([f64; 2]),
    Fit,
    ToggleLoupe,
    ToggleQuery,
    /// From where the drag began to where it is.
    DragBox([DVec2; 2]),
    /// Two opposite cells.
    SetBox([I64Vec3; 2]),
    LimitRuns(Option<usize>),
    SwapZOrder,
    ToggleWord,
    StepSymbol(i64),
    TogglePlay,
    SetTip(Option<Position>),
    SetSpeed(f64),
    ToggleLoop,
    ToggleFollow,
    ToggleTour,
    ToggleTurntable,
    ToggleGrid,
    ToggleGhost,
    TogglePath,
    NextScheme,
    SavePicture,
    Export(Box<ExportJob>),
    CancelExport,
    CopyCommandLine,
    SaveText,
    /// Takes up what is on offer, if anything is.
    Confirm,
    RestoreDraft,
    DiscardDraft,
    TogglePanel,
    ShowTab(Tab),
    /// Shows a tab and puts the cursor in its text field.
    TypeIn(Tab),
    ToggleHelp,
    Dismiss,
    ToggleFullScreen,
    ResetDevice,
    Quit,
}

/// winit reports a touchpad's pinch on macOS only.
const ZOOM_GESTURES: &str = if cfg!(target_os = "macos") {
    "Wheel, pinch or PgUp, PgDn"
} else {
    "Wheel or PgUp, PgDn"
};

/// The keys and gestures, as the help shows them.
pub const KEYS: &[(&str, &str)] = &[
    ("Up, Down or +, -", "next, previous order"),
    ("Right, Left", "next, previous figure"),
    ("Drag", "pan in 2D, orbit in 3D"),
    ("Right-, middle- or Shift-drag", "pan"),
    (ZOOM_GESTURES, "zoom"),
    ("F or Home", "fit"),
    ("Click", "dive; on data, copy the position"),
    ("L", "show or hide the loupe"),
    ("W, then , and .", "the word, symbol by symbol"),
    ("X, Z", "box query, Z-order and back"),
    ("Space", "draw along the curve"),
    ("M", "morph through the orders"),
    ("R", "turntable"),
    ("C", "next colour scheme"),
    ("G, B", "grid, ghost of the order before"),
    ("P", "GPU or CPU path"),
    ("S", "save a picture"),
    ("Tab", "show or hide the panel"),
    ("1 to 5", "the panel's tabs"),
    ("/, E, I", "search, edit, go to an index"),
    ("Ctrl+O, Ctrl+V, Ctrl+S", "open, paste, save a grammar"),
    ("F9", "reset the graphics device"),
    ("F11", "full screen"),
    ("H, ? or F1", "these keys"),
    ("Q", "quit"),
];

const KEY_ZOOM: f64 = 2.0;

impl Action {
    /// On a layout without Latin letters, egui gives the key by its position.
    pub fn of_key(key: Key, modifiers: Modifiers) -> Option<Self> {
        if modifiers.command || modifiers.alt {
            return match key {
                Key::S if modifiers.command && !modifiers.alt => Some(Self::SaveText),
                Key::O if modifiers.command && !modifiers.alt => Some(Self::BrowseForFile),
                Key::Q if modifiers.command && !modifiers.alt => Some(Self::Quit),
                _ => None,
            };
        }
        let tabs = [Key::Num1, Key::Num2, Key::Num3, Key::Num4, Key::Num5];
        Some(match key {
            Key::ArrowUp | Key::Plus | Key::Equals => Self::StepOrder(1),
            Key::ArrowDown | Key::Minus => Self::StepOrder(-1),
            Key::ArrowRight => Self::StepFigure(1),
            Key::ArrowLeft => Self::StepFigure(-1),
            Key::PageUp => Self::Zoom {
                at: DVec2::ZERO,
                factor: 1.0 / KEY_ZOOM,
            },
            Key::PageDown => Self::Zoom {
                at: DVec2::ZERO,
                factor: KEY_ZOOM,
            },
            Key::F | Key::Home => Self::Fit,
            Key::L => Self::ToggleLoupe,
            Key::X => Self::ToggleQuery,
            Key::Z => Self::SwapZOrder,
            Key::W => Self::ToggleWord,
            Key::Comma => Self::StepSymbol(-1),
            Key::Period => Self::StepSymbol(1),
            Key::Space => Self::TogglePlay,
            Key::M => Self::ToggleTour,
            Key::R => Self::ToggleTurntable,
            Key::C => Self::NextScheme,
            Key::G => Self::ToggleGrid,
            Key::B => Self::ToggleGhost,
            Key::P => Self::TogglePath,
            Key::S => Self::SavePicture,
            Key::Tab => Self::TogglePanel,
            Key::Slash => Self::TypeIn(Tab::Gallery),
            Key::E => Self::TypeIn(Tab::Edit),
            Key::I => Self::TypeIn(Tab::Explore),
            Key::H | Key::Questionmark | Key::F1 => Self::ToggleHelp,
            Key::Enter => Self::Confirm,
            Key::Escape => Self::Dismiss,
            Key::F9 => Self::ResetDevice,
            Key::F11 => Self::ToggleFullScreen,
            Key::Q => Self::Quit,
            _ => Self::ShowTab(Tab::ALL[tabs.iter().position(|&tab| tab == key)?]),
        })
    }

    /// Whether holding the key down repeats it.
    pub fn repeats(&self) -> bool {
        matches!(
            self,
            Self::StepOrder(_) | Self::StepFigure(_) | Self::StepSymbol(_) | Self::Zoom { .. }
        )
    }

    /// Whether it makes no sense while cells of data are shown.
    pub fn needs_lines(&self) -> bool {
        matches!(
            self,
            Self::TogglePlay
                | Self::ToggleWord
                | Self::StepSymbol(_)
                | Self::ToggleQuery
                | Self::ToggleGrid
                | Self::ToggleGhost
                | Self::TogglePath
        )
    }

    /// Whether it would drop the editor's text.
    pub fn leaves_text(&self) -> bool {
        matches!(
            self,
            Self::OpenPreset(_)
                | Self::OpenFile(_)
                | Self::SetCurve(_)
                | Self::Paste(_)
                | Self::SwapZOrder
                | Self::RestoreDraft
                | Self::Quit
        )
    }
}
