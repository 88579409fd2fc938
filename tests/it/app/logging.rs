//! What `RUST_LOG` shows.

use super::program::{command, export, export_by};
use crate::support::assert_mentions;

fn log_of(filter: &str, arguments: &str, extension: &str) -> String {
    let mut command = command(&format!("export {arguments} --size 200x200"));
    export_by(command.env("RUST_LOG", filter), extension).messages
}

#[test]
fn the_log_shows_the_adapter_the_plan_the_times_and_wgpu() {
    assert_mentions(
        log_of("debug", "hilbert3d -n 3", "png"),
        &[
            "opened ",
            "planned 200x200 pixels",
            "lattice faces",
            "GPU time: ",
            "sample ",
            "wgpu_",
        ],
    );
    assert_eq!(export("hilbert3d -n 3 --size 200x200", "png").messages, "");
}

#[test]
fn a_frame_is_one_submission_and_soon_creates_nothing() {
    for figure in ["hilbert3d -n 3 --ghost", "tree3d -n 4", "hilbert -n 4"] {
        let log = log_of(
            "curvescope=trace",
            &format!("{figure} --seconds 1 --fps 30"),
            "gif",
        );
        let frames: Vec<&str> = log.split("planned ").skip(1).collect();
        assert!(frames.len() >= 30);
        for frame in &frames {
            assert_eq!(frame.matches("submitting").count(), 1, "{figure}: {frame}");
        }
        // A buffer may still grow now and then.
        let creates = |frame: &&&str| frame.contains("allocating") || frame.contains("creating");
        let creating = frames.iter().filter(creates).count();
        assert!(
            creating <= frames.len() / 3,
            "{figure}: {creating} of {}",
            frames.len()
        );
    }
}
