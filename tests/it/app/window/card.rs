//! The paths that only a graphics card takes, on the model of one. It really draws here, so that it can be watched.

use super::SAME;
use super::driver::{Setup, Viewer};
use crate::app::drivers::model_of_a_card;
use crate::app::program::wait_for;

fn on_a_card(arguments: &str, compile_milliseconds: &str) -> Viewer {
    Viewer::with(Setup {
        arguments,
        environment: &[
            model_of_a_card(),
            ("WGPU_BACKEND", "vulkan"),
            ("MODEL_DRAWS", "1"),
            ("MODEL_COMPILE_MS", compile_milliseconds),
            ("RUST_LOG", "curvescope=trace"),
        ],
        ..Setup::default()
    })
}

fn count(viewer: &Viewer, message: &str) -> usize {
    viewer.read("messages").matches(message).count()
}

fn wait_for_frames(viewer: &Viewer, frames: usize) {
    let before = count(viewer, "painting a moving frame");
    wait_for("frames", || {
        count(viewer, "painting a moving frame") >= before + frames
    });
}

#[test]
fn a_turning_tree_uploads_no_model_and_then_comes_to_rest() {
    let mut viewer = on_a_card("tree3d -n 5 --full-resolution", "0");
    viewer.xdotool("key Tab");
    let first = viewer.figure();
    viewer.xdotool("key r");
    wait_for_frames(&viewer, 10);
    let uploads = count(&viewer, "uploading a model");
    wait_for_frames(&viewer, 40);
    assert_eq!(count(&viewer, "uploading a model"), uploads);
    viewer.xdotool("key r");
    assert!(viewer.figure().difference(&first) > SAME);
    viewer.quit_with("q");
}

#[test]
fn the_old_picture_turns_on_while_a_shader_is_compiled() {
    let mut viewer = on_a_card("hilbert3d -n 2 --full-resolution", "2000");
    viewer.xdotool("key r");
    wait_for_frames(&viewer, 5);
    let known = viewer.read("messages").len();
    // The ghost needs another variant of the lattice's shader.
    viewer.xdotool("key b");
    let since_the_key = || viewer.read("messages").split_off(known);
    let has_turned_on = |stall: &str| {
        let waiting = stall.split_once("the shaders are ready");
        waiting.is_some_and(|(log, _)| log.matches("painting a moving frame").count() >= 3)
    };
    wait_for("frames while the shader is compiled", || {
        (since_the_key().split("waiting for a shader").skip(1)).any(has_turned_on)
    });

    viewer.xdotool("key r");
    wait_for("the picture at rest", || {
        since_the_key().contains("samples at rest")
    });
    assert!(viewer.figure().coverage() > 0.1);
    viewer.quit_with("q");
}
