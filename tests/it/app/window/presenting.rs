//! Faults in presenting and in waiting for the device, provoked through the faulty driver.

use super::driver::{Setup, Viewer};
use crate::app::drivers::faulty_driver;
use crate::app::program::{names, succeeds, wait_for};
use std::process::Command;
use std::time::Duration;

/// The cube is turning, and Vulkan is the only back end, so no other adapter can take over.
fn turning_cube(fault: (&str, &str)) -> Viewer {
    let viewer = Viewer::with(Setup {
        arguments: "hilbert3d -n 3",
        // With a full backtrace, even a panic that the viewer recovers from is printed.
        environment: &[
            faulty_driver(),
            fault,
            ("WGPU_BACKEND", "vulkan"),
            ("RUST_BACKTRACE", "full"),
        ],
        ..Setup::default()
    });
    viewer.xdotool("key r");
    watch_it_turn(&viewer, 1);
    viewer
}

#[track_caller]
fn watch_it_turn(viewer: &Viewer, frames: u32) {
    for _ in 0..frames {
        let before = viewer.screen();
        wait_for("motion", || viewer.screen().difference(&before) > 1.0);
    }
}

#[test]
fn pictures_are_saved_while_the_cube_turns_on_a_busy_machine() {
    const PRESSES: usize = 12;
    let mut viewer = turning_cube(("FAULTY_BUSY", "1"));
    for _ in 0..PRESSES {
        viewer.xdotool("key s sleep 0.2");
    }
    let pictures = || {
        names(&viewer.path(""))
            .into_iter()
            .filter(|name| name.ends_with(".png"))
    };
    wait_for("the pictures", || pictures().count() == PRESSES);
    viewer.quit_with("q");
}

#[test]
fn good_frames_make_up_for_earlier_failures() {
    let mut viewer = turning_cube(("FAULTY_REFUSE", "refuse"));
    for _ in 0..4 {
        std::fs::write(viewer.path("refuse"), "").unwrap();
        wait_for("a new device", || !viewer.path("refuse").exists());
        watch_it_turn(&viewer, 12);
    }
    viewer.quit_with("q");
}

#[test]
fn a_minimised_window_that_gets_no_swapchain_keeps_its_device() {
    let mut viewer = turning_cube(("FAULTY_REFUSE", "refuse"));
    // A window manager would set this state. As on Windows, no `Occluded` event comes with it.
    let window = viewer.xdotool("search --name curvescope");
    let xprop = |arguments: &str| {
        let mut xprop = Command::new("xprop");
        xprop.args(["-display", viewer.display(), "-id", &window]);
        succeeds(xprop.args(arguments.split(' ')));
    };
    xprop("-f _NET_WM_STATE 32a -set _NET_WM_STATE _NET_WM_STATE_HIDDEN");
    std::fs::write(viewer.path("refuse"), "").unwrap();
    // Refusals that counted would have ended in a new device within a second.
    std::thread::sleep(Duration::from_secs(4));
    std::fs::remove_file(viewer.path("refuse")).expect("no new device has removed it");
    xprop("-remove _NET_WM_STATE");
    watch_it_turn(&viewer, 2);
    viewer.quit_with("q");
}

/// On another thread, destroying a swapchain can deadlock on Windows, acquiring is undefined on macOS,
/// and presenting can commit a frame of the wrong scale on Wayland.
#[test]
fn only_the_thread_of_the_window_uses_its_swapchain() {
    let mut viewer = turning_cube(("FAULTY_MAIN_THREAD", "1"));
    viewer.xdotool("key s F9 windowsize WINDOW 900 700");
    watch_it_turn(&viewer, 5);
    viewer.quit_with("q");
}
