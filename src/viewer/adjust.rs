//! The Adjust tab, which several features share.

use super::action::Action;
use super::host_info::HostInfo;
use super::state::State;
use super::widgets::section;
use super::{camera, figure, map, style};
use egui::Ui;

pub fn show(ui: &mut Ui, state: &State, actions: &mut Vec<Action>, host: &HostInfo) {
    map::panel::show_unread(ui, state, actions);
    if state.scene.content.has_lines() {
        figure::panel::show(ui, state, actions);
    } else {
        map::panel::show(ui, state, actions);
    }
    section(ui, "Look");
    style::panel::show(ui, state, actions);
    section(ui, "View");
    if state.scene.content.has_lines() {
        camera::panel::show_rotation(ui, state, actions);
    }
    camera::panel::show_orbit(ui, state, actions);
    style::panel::show_engine(ui, state, actions, host);
    camera::panel::show_zoom(ui, state, actions);
}
