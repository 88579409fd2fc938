//! The panel's tabs: which is open, and the row of buttons that opens them.

use super::action::Action;
use super::widgets;
use egui::{Button, RichText, Ui, vec2};

/// The line under the open tab is this many points thick, and this much shorter at each end than its button.
const UNDERLINE_WIDTH: f32 = 2.0;
const UNDERLINE_INSET: f32 = 5.0;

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

/// Which parts of the user interface are open.
pub struct Chrome {
    pub shows_panel: bool,
    pub shows_help: bool,
    pub tab: Tab,
    /// Whether the tab's text field should take the cursor.
    pub wants_focus: bool,
    /// A narrow window has its tabs at the bottom, and the open one is a sheet above them.
    pub is_narrow: bool,
    /// Whether those tabs are on screen.
    pub has_bottom_panel: bool,
    is_sheet_open: bool,
    is_bare: bool,
}

impl Chrome {
    pub fn new(tab: Tab) -> Self {
        Self {
            shows_panel: true,
            shows_help: false,
            tab,
            wants_focus: false,
            is_narrow: false,
            has_bottom_panel: false,
            is_sheet_open: false,
            is_bare: false,
        }
    }

    pub fn show(&mut self, tab: Tab) {
        self.set_bare(false);
        self.is_sheet_open = true;
        self.tab = tab;
    }

    pub fn toggle_panel(&mut self) {
        self.shows_panel ^= true;
        self.is_bare = false;
    }

    pub fn close_sheet(&mut self) {
        self.is_sheet_open = false;
    }

    pub fn open_tab(&self) -> Option<Tab> {
        (self.shows_panel && (self.is_sheet_open || !self.is_narrow)).then_some(self.tab)
    }

    /// Whether the figure stands alone, without even its heading, as `panel=0` in a link asks.
    pub fn is_bare(&self) -> bool {
        self.is_bare
    }

    pub fn set_bare(&mut self, is_bare: bool) {
        self.is_bare = is_bare;
        self.shows_panel = !is_bare;
    }
}

/// In a narrow window, the open tab's button closes its sheet.
pub fn row(ui: &mut Ui, chrome: &Chrome, actions: &mut Vec<Action>) {
    let button_size = vec2(
        ui.available_width() / Tab::ALL.len() as f32,
        ui.available_height(),
    );
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        for tab in Tab::ALL {
            let is_open = chrome.open_tab() == Some(tab);
            let text = RichText::new(format!("{tab:?}"));
            let text = if is_open { text.strong() } else { text.weak() };
            let button = Button::new(text).frame_when_inactive(false);
            let button = if chrome.is_narrow {
                ui.add_sized(button_size, button)
            } else {
                ui.add(button)
            };
            if is_open {
                ui.painter().hline(
                    button.rect.shrink(UNDERLINE_INSET).x_range(),
                    button.rect.bottom() + UNDERLINE_WIDTH,
                    (UNDERLINE_WIDTH, widgets::accent(ui)),
                );
            }
            if button.clicked() {
                actions.push(if is_open && chrome.is_narrow {
                    Action::CloseSheet
                } else {
                    Action::ShowTab(tab)
                });
            }
        }
    });
}
