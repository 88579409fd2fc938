//! Exports under failing drivers, signals and other builds of ffmpeg.

use super::drivers::faulty_driver;
use super::program::*;
use crate::support::*;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::{Command, Stdio};
use tempfile::TempDir;

fn faulty(arguments: &str, fault: &str, value: u32) -> Command {
    let mut command = command(arguments);
    command.envs([faulty_driver(), ("WGPU_BACKEND", "vulkan")]);
    command.env(fault, value.to_string());
    command
}

#[test]
fn an_export_goes_on_with_a_new_device_wherever_the_old_one_is_lost() {
    for view in [
        "hilbert -n 4 --size 2100x100",
        "hilbert3d -n 2 --size 64x64",
    ] {
        let expected = picture(view);
        for submission in [0, 1, 2, 3, 5, 8] {
            let mut command = faulty(&format!("export {view}"), "FAULTY_LOSE_AT", submission);
            let found = Picture::open(&export_by(&mut command, "png").path);
            assert!(found == expected, "{view}, lost at {submission}");
        }
    }
    let animation = "export hilbert -n 2 --size 64x64 --seconds 1 --fps 5";
    let [whole, lost] = [command(animation), faulty(animation, "FAULTY_LOSE_AT", 20)]
        .map(|mut command| std::fs::read(&export_by(&mut command, "gif").path).unwrap());
    assert!(whole == lost);
}

#[test]
fn a_device_that_keeps_failing_ends_with_a_message_and_no_file() {
    let folder = TempDir::new().unwrap();
    for (arguments, fault, reason) in [
        ("export koch -o a.png", "FAULTY_LOSE_EACH_AT", "was lost"),
        ("export bush -o a.mp4", "FAULTY_LOSE_EACH_AT", "was lost"),
        (
            "export bush --size 2000x1200 -o a.png",
            "FAULTY_NO_MEMORY",
            "emory",
        ),
    ] {
        let message = fails(faulty(arguments, fault, 1).current_dir(&folder), 1);
        assert_mentions(&message, &["error: the graphics device", reason]);
        assert!(!message.contains("panicked") && names(folder.path()).is_empty());
    }
    let mut points = faulty("points hilbert --engine gpu", "FAULTY_LOSE_AT", 1);
    assert_mentions(fails(points.stdout(Stdio::null()), 1), &["was lost"]);
}

/// A folder with a script of this name, and a `PATH` on which it comes first.
fn stub_program(name: &str, script: &str) -> (TempDir, String) {
    let folder = TempDir::new().unwrap();
    let file = folder.path().join(name);
    std::fs::write(&file, format!("#!/bin/sh\nPATH=${{PATH#*:}}\n{script}\n")).unwrap();
    std::fs::set_permissions(&file, PermissionsExt::from_mode(0o755)).unwrap();
    let path = format!(
        "{}:{}",
        folder.path().display(),
        std::env::var("PATH").unwrap()
    );
    (folder, path)
}

/// An ffmpeg wrapper that creates the file `started` in the working folder, then waits a second before it encodes.
const SLOW_FFMPEG: &str =
    r#"case "$*" in *pipe:0*) touch started; sleep 1;; esac; exec ffmpeg "$@""#;

fn signal_as_ffmpeg_starts(launcher: &[&str], signal: &str, folder: &Path) -> Option<i32> {
    let (_script, path) = stub_program("ffmpeg", SLOW_FFMPEG);
    let mut program = Command::new(launcher[0]);
    program.args(&launcher[1..]).arg(PROGRAM);
    program.env("PATH", path).current_dir(folder);
    program.args("export koch --size 64x64 --seconds 1 -o a.mp4".split(' '));
    let mut child = program.stdout(Stdio::null()).spawn().unwrap();
    wait_for("ffmpeg", || {
        std::fs::remove_file(folder.join("started")).is_ok()
    });
    succeeds(Command::new("kill").args([signal, &child.id().to_string()]));
    child.wait().unwrap().code()
}

#[test]
fn a_signal_just_as_ffmpeg_starts_leaves_nothing() {
    let folder = TempDir::new().unwrap();
    for signal in ["-TERM", "-HUP", "-QUIT"] {
        assert_eq!(
            signal_as_ffmpeg_starts(&WITH_DEFAULT_HANGUP, signal, folder.path()),
            Some(130)
        );
    }
    std::thread::sleep(std::time::Duration::from_secs(2));
    assert_eq!(names(folder.path()), [""; 0]);
}

#[test]
fn a_video_that_ffmpeg_cuts_short_replaces_nothing_and_is_private_meanwhile() {
    let on_a_full_disk = r#"ffmpeg "$@"; for last; do :; done
        case $last in file:*) stat -c %a "${last#file:}" >mode; truncate -s -100 "${last#file:}";; esac"#;
    let (_script, path) = stub_program("ffmpeg", on_a_full_disk);
    let folder = TempDir::new().unwrap();
    let film = folder.path().join("a.mp4");
    std::fs::write(&film, "old").unwrap();
    std::fs::set_permissions(&film, PermissionsExt::from_mode(0o600)).unwrap();
    let mut program = command("export koch --size 64x64 --seconds 1 -o a.mp4");
    assert_mentions(
        fails(program.env("PATH", path).current_dir(&folder), 1),
        &["incomplete"],
    );
    assert_eq!(std::fs::read(film).unwrap(), b"old");
    assert_eq!(std::fs::read(folder.path().join("mode")).unwrap(), b"600\n");
}

#[test]
fn under_nohup_an_export_outlives_a_hangup() {
    let folder = TempDir::new().unwrap();
    assert_eq!(
        signal_as_ffmpeg_starts(&["nohup"], "-HUP", folder.path()),
        Some(0)
    );
    assert_eq!(names(folder.path()), ["a.mp4"]);
}

#[test]
fn a_video_is_tagged_as_srgb_and_stays_sharp_without_x264() {
    let without_x264 = r#"case "$*" in
        *-encoders*) ffmpeg "$@" | grep -v 264;;
        *264*) echo "Unknown encoder" >&2; exit 1;;
        *) exec ffmpeg "$@";;
    esac"#;
    let (_script, path) = stub_program("ffmpeg", without_x264);
    let view = "hilbert -n 5 --size 400x400 --color plain";
    for (path, codec) in [(std::env::var("PATH").unwrap(), "h264"), (path, "mpeg4")] {
        let mut program = command(&format!("export {view} --animate zoom --seconds 2"));
        let video = export_by(program.env("PATH", path), "mp4");
        assert_eq!(video.messages.contains("no libx264"), codec == "mpeg4");
        assert_mentions(
            succeeds(
                Command::new("ffprobe")
                    .arg("-show_streams")
                    .arg(&video.path),
            ),
            &[
                &format!("codec_name={codec}"),
                "color_primaries=bt709",
                "color_transfer=iec61966-2-1",
                "color_space=bt709",
            ],
        );
        let mut decoder = Command::new("ffmpeg");
        decoder.arg("-i").arg(&video.path);
        decoder.args("-frames 1 -f rawvideo -pix_fmt rgba -".split(' '));
        let first = Picture::of(400, &decoder.output().unwrap().stdout);
        let loss = first.difference(&picture(view));
        assert!(loss < 3.5, "{codec}: {loss}");
    }
}

#[test]
fn the_setup_tries_to_install_vulkan_and_falls_back_to_gl() {
    let script = r#"source scripts/setup.sh; need() { echo "need $*"; exit $STATUS; }; need_best_driver "$0""#;
    let setup = |backend: &str, install_status: &str| {
        let mut shell = Command::new("bash");
        shell
            .args(["-c", script, PROGRAM])
            .current_dir(env!("CARGO_MANIFEST_DIR"));
        succeeds(shell.envs([("WGPU_BACKEND", backend), ("STATUS", install_status)]))
    };
    assert_eq!(setup("vulkan", "0"), "");
    assert_mentions(setup("gl", "0"), &["mesa-vulkan-drivers"]);
    assert_mentions(setup("gl", "1"), &["mesa-vulkan-drivers"]);
}
