//! A phone's screen, and fingers.

use super::*;
use egui::{TouchDeviceId, TouchId, TouchPhase};

fn phone(name: &str, order: u32) -> Harness {
    let mut harness = Harness::new(name, order);
    harness.window = vec2(390.0, 800.0);
    harness.send([]);
    harness
}

fn finger(id: u64, phase: TouchPhase, x: f32, y: f32) -> Event {
    Event::Touch {
        device_id: TouchDeviceId(0),
        id: TouchId(id),
        phase,
        pos: pos2(x, y),
        force: None,
    }
}

#[test]
fn each_tab_opens_and_closes_from_the_bottom_and_leaves_the_figure_its_width() {
    let mut harness = phone("hilbert", 3);
    let closed = harness.state.size;
    assert!(closed[0] == 390 && closed[1] > 600);
    for (number, tab) in Tab::ALL.into_iter().enumerate() {
        let button = pos2(39.0 + 78.0 * number as f32, 776.0);
        harness.click(button);
        assert_eq!(harness.state.chrome.open_tab(), Some(tab));
        assert!(harness.state.size[0] == 390 && (300..400).contains(&harness.state.size[1]));
        harness.click(button);
        assert_eq!(harness.state.size, closed);
    }
}

#[test]
fn a_click_counts_although_a_slow_frame_comes_between_its_press_and_its_release() {
    let mut harness = phone("hilbert", 3);
    let first_tab = pos2(39.0, 776.0);
    for (event, time) in click_events(first_tab).into_iter().zip([10.0, 10.1, 13.0]) {
        let input = egui::RawInput {
            events: vec![event],
            time: Some(time),
            ..Default::default()
        };
        harness.input(input, 0.1);
    }
    assert_eq!(harness.state.chrome.open_tab(), Some(Tab::ALL[0]));
}

#[test]
fn the_editor_keeps_the_cursor_when_a_keyboard_takes_half_the_screen() {
    let mut harness = phone("koch", 2);
    harness.press(&[Key::E]);
    harness.window.y = 330.0;
    harness.send([]);
    harness.send([Event::Text("# typed".into())]);
    assert!(
        harness
            .state
            .editor
            .unsaved_text()
            .unwrap()
            .ends_with("# typed")
    );
}

#[test]
fn the_figure_sticks_to_two_fingers() {
    let mut harness = phone("hilbert", 8);
    let under = |harness: &Harness, x, y| {
        let screen = harness.input.on_screen(pos2(x, y));
        harness.state.scene.camera.unproject(screen)
    };
    let before = [under(&harness, 150.0, 300.0), under(&harness, 200.0, 300.0)];
    harness.send([
        finger(1, TouchPhase::Start, 150.0, 300.0),
        finger(2, TouchPhase::Start, 200.0, 300.0),
        finger(1, TouchPhase::Move, 100.0, 400.0),
        finger(2, TouchPhase::Move, 300.0, 400.0),
        finger(1, TouchPhase::End, 100.0, 400.0),
        finger(2, TouchPhase::Move, 0.0, 0.0),
    ]);
    let after = [under(&harness, 100.0, 400.0), under(&harness, 300.0, 400.0)];
    for (before, after) in before.into_iter().zip(after) {
        assert!(before.distance(after) < 1e-3, "{before} {after}");
    }
}
