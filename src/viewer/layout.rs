//! Lays out the window: the side panel, the bars at the bottom, the canvas, and what floats over it.

use super::action::Action;
use super::explore::panel::ExplorePanel;
use super::explore::plots::Plots;
use super::export::panel::ExportPanel;
use super::gallery::panel::GalleryPanel;
use super::host_info::HostInfo;
use super::input::Input;
use super::inset::{self, Insets};
use super::overlay::{self, Pointed};
use super::state::State;
use super::{adjust, camera, dialogs, editor, loupe, map, playback, query, widgets, word};
use crate::plan::Region;
use crate::view::scene::View;
use egui::{Frame, Margin, Panel, Rect, RichText, Ui, Vec2, vec2};

/// All sizes here are in points.
const PANEL_WIDTH: f32 = 316.0;
/// The editor takes this fraction of a wide window, up to its maximum width.
const EDITOR_FRACTION: f32 = 0.36;
const MAX_EDITOR_WIDTH: f32 = 520.0;
/// The plots take this fraction of the window's height, up to their maximum.
const PLOTS_FRACTION: f32 = 0.28;
const MAX_PLOTS_HEIGHT: f32 = 260.0;
/// In a smaller window the panel would leave the figure no room.
const SMALLEST_WITH_PANEL: Vec2 = vec2(480.0, 200.0);
/// Panels have no fill, because the window is cleared to their colour.
const PANEL_FRAME: Frame = Frame {
    inner_margin: Margin::symmetric(14, 10),
    ..Frame::NONE
};
const BAR_MARGIN: Margin = Margin::symmetric(12, 8);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tab {
    Gallery,
    Adjust,
    Edit,
    Explore,
    Export,
}

impl Tab {
    const ALL: [Self; 5] = [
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
}

impl Chrome {
    pub fn new(tab: Tab) -> Self {
        Self {
            shows_panel: true,
            shows_help: false,
            tab,
            wants_focus: false,
        }
    }

    pub fn show(&mut self, tab: Tab) {
        self.shows_panel = true;
        self.tab = tab;
    }

    pub fn shows(&self, tab: Tab) -> bool {
        self.shows_panel && self.tab == tab
    }
}

/// What the panels remember between frames, such as the text in their fields.
#[derive(Default)]
pub struct Panels {
    gallery: GalleryPanel,
    explore: ExplorePanel,
    export: ExportPanel,
    plots: Plots,
    /// The index under the pointer, on the figure or on the plots.
    pub hovered: Option<u128>,
    /// The part of the window that is left for the figure.
    pub canvas: Region,
    pub insets: Insets<View>,
}

impl Panels {
    /// Returns what the user has asked for in the panels. The state is only told the canvas's size and where the pointer is.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        state: &mut State,
        input: &mut Input,
        host: &HostInfo,
    ) -> Vec<Action> {
        let mut asked = Vec::new();
        let actions = &mut asked;
        let window = ui.max_rect().size();
        let has_room = window.x >= SMALLEST_WITH_PANEL.x && window.y >= SMALLEST_WITH_PANEL.y;
        let open_tab = (state.chrome.shows_panel && has_room).then_some(state.chrome.tab);
        if let Some(tab) = open_tab {
            let width = match tab {
                Tab::Edit => (window.x * EDITOR_FRACTION).clamp(PANEL_WIDTH, MAX_EDITOR_WIDTH),
                _ => PANEL_WIDTH,
            };
            Panel::left("panel")
                .exact_size(width)
                .resizable(false)
                .frame(PANEL_FRAME)
                .show(ui, |ui| self.side_panel(ui, state, actions, host));
            state.chrome.wants_focus = false;
        }
        let on_plots = self.bottom_bars(ui, state, actions, window.y, open_tab.is_some());

        // The canvas lies on whole pixels, so that the picture is not resampled.
        let scale = ui.pixels_per_point();
        let free = ui.available_rect_before_wrap() * scale;
        let pixels = Rect::from_min_max(free.min.round(), free.max.round());
        input.canvas = pixels / scale;
        state.resize([pixels.width(), pixels.height()].map(|side| side.max(1.0) as u32));
        self.canvas = Region {
            corner: [pixels.left() as u32, pixels.top() as u32],
            size: state.size,
        };

        let pointer = input
            .pointer
            .filter(|&at| input.is_on_canvas(ui, at) && !input.is_dragging());
        let pointer = pointer.map(|at| input.on_screen(at));
        state.aim_loupe(pointer);
        let pointer = pointer.filter(|_| !state.is_animating());
        // A grid curve always tells the index under the pointer. Other figures do so only while they are explored.
        let figure = &state.scene.figure;
        let is_explored =
            open_tab.is_some_and(|tab| tab == Tab::Explore || self.explore.shows_plots);
        let tells_index = state.scene.content.has_lines()
            && (figure.visits_cells() || figure.grid.is_some() || is_explored);
        let pointed = Pointed {
            index: on_plots.or_else(|| state.index_at(pointer.filter(|_| tells_index)?)),
            block: pointer.and_then(|at| state.block_under(at)),
        };
        // The plots were laid out with the old index, so they need another frame.
        if self.hovered != pointed.index && self.explore.shows_plots {
            ui.request_repaint();
        }
        self.hovered = pointed.index;

        let canvas = input.canvas;
        // An open editor shows errors and warnings itself.
        let is_editing = open_tab == Some(Tab::Edit);
        word::panel::turtle(ui, canvas, state);
        overlay::show(ui, canvas, state, host.rendered, pointed, is_editing);
        query::panel::outline(ui, canvas, state);
        camera::axes::show(ui, canvas, state, actions);
        self.insets = Insets::default();
        if canvas.size().min_elem() >= inset::SMALLEST_CANVAS {
            let [loupe, overview] = host.rendered.insets;
            self.insets = [
                loupe::panel::show(ui, canvas, state, actions, loupe),
                camera::overview::show(ui, canvas, state, actions, overview),
            ];
        }
        if !is_editing {
            editor::warnings::card(ui, canvas, state, actions);
        }
        dialogs::show(ui, canvas, state, actions);
        editor::dialogs::show(ui, canvas, state, actions, host);
        asked
    }

    /// Returns the index under the pointer, if that is on the plots.
    fn bottom_bars(
        &mut self,
        ui: &mut Ui,
        state: &State,
        actions: &mut Vec<Action>,
        window_height: f32,
        has_panel: bool,
    ) -> Option<u128> {
        let bar = |name: &'static str, margin: Margin| {
            Panel::bottom(name)
                .resizable(false)
                .frame(PANEL_FRAME.inner_margin(margin))
        };
        let mut on_plots = None;
        if let Some(map) = state.scene.map()
            && window_height >= SMALLEST_WITH_PANEL.y
        {
            bar("legend", Margin::symmetric(14, 0))
                .exact_size(map::panel::LEGEND_HEIGHT)
                .show(ui, |ui| map::panel::legend(ui, state, &map));
        } else if has_panel && state.scene.content.has_lines() {
            bar("timeline", BAR_MARGIN).show(ui, |ui| playback::panel::show(ui, state, actions));
            if self.explore.shows_plots {
                let height = (window_height * PLOTS_FRACTION).min(MAX_PLOTS_HEIGHT);
                let plots = bar("plots", PANEL_FRAME.inner_margin).exact_size(height);
                on_plots = plots
                    .show(ui, |ui| self.plots.show(ui, state, self.hovered))
                    .inner;
            }
        }
        if state.word.is_open() && window_height >= 2.5 * word::panel::HEIGHT {
            bar("word", BAR_MARGIN)
                .exact_size(word::panel::HEIGHT)
                .show(ui, |ui| word::panel::show(ui, state, actions));
        }
        on_plots
    }

    fn side_panel(
        &mut self,
        ui: &mut Ui,
        state: &State,
        actions: &mut Vec<Action>,
        host: &HostInfo,
    ) {
        let open = state.chrome.tab;
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            for tab in Tab::ALL {
                let text = RichText::new(format!("{tab:?}"));
                let text = if tab == open {
                    text.strong()
                } else {
                    text.weak()
                };
                let button = ui.add(egui::Button::new(text).frame_when_inactive(false));
                if tab == open {
                    ui.painter().hline(
                        button.rect.shrink(5.0).x_range(),
                        button.rect.bottom() + 2.0,
                        (2.0, widgets::accent(ui)),
                    );
                }
                actions.extend(button.clicked().then_some(Action::ShowTab(tab)));
            }
        });
        ui.add_space(6.0);
        let scrolled = egui::ScrollArea::vertical()
            .id_salt(open as u8)
            .auto_shrink(false);
        match open {
            Tab::Gallery => self.gallery.show(ui, state, actions, host),
            Tab::Edit => editor::panel::show(ui, state, actions, host),
            Tab::Adjust => _ = scrolled.show(ui, |ui| adjust::show(ui, state, actions, host)),
            Tab::Explore => _ = scrolled.show(ui, |ui| self.explore.show(ui, state, actions)),
            Tab::Export => _ = scrolled.show(ui, |ui| self.export.show(ui, state, actions, host)),
        }
    }
}
