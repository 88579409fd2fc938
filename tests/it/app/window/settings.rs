//! What the viewer remembers.

use super::driver::Viewer;
use super::editing;
use crate::app::program::{Picture, command, export_by, wait_for};
use crate::support::assert_mentions;
use std::process::Command;

const FILE: &str = "curvescope/settings.json";

pub(super) fn is_light(viewer: &Viewer) -> bool {
    viewer.screen().at(780, 300)[0] > 200
}

#[test]
fn size_background_and_files_are_remembered_and_flags_win() {
    let mut viewer = editing();
    viewer.click([165, 245]);
    wait_for("the light background", || is_light(&viewer));
    viewer.xdotool("windowsize WINDOW 900 700");
    viewer.figure();
    viewer.quit_with("q");
    let remembered = viewer.read(FILE);

    viewer.restart("");
    assert!(
        viewer
            .xdotool("getwindowgeometry WINDOW")
            .contains("900x700")
            && is_light(&viewer)
    );
    viewer.click([45, 109]);
    viewer.wait_for_title("koch -");
    viewer.quit_with("q");

    viewer.restart("--size 820x610 --background #000010");
    assert!(
        viewer
            .xdotool("getwindowgeometry WINDOW")
            .contains("820x610")
            && !is_light(&viewer)
    );
    viewer.quit_with("q");
    assert_eq!(viewer.read(FILE), remembered, "a flag holds for one start");

    let mut export = command("export koch");
    let picture =
        Picture::open(&export_by(export.env("XDG_CONFIG_HOME", viewer.path("")), "png").path);
    assert!(picture.width == 1024 && picture.at(0, 0)[0] < 50);

    std::fs::write(viewer.path(FILE), "{\"version\": 99}").unwrap();
    viewer.restart("");
    viewer.quit_with("q");
    assert_mentions(viewer.read("messages"), &["set aside", "newer"]);
}

#[test]
fn data_from_the_command_line_is_a_recent_file() {
    let mut viewer = Viewer::start("koch");
    viewer.quit_with("q");
    for (name, content) in [("bytes.bin", "\0\u{1}"), ("hosts.txt", "10.0.0.1")] {
        std::fs::write(viewer.path(name), content).unwrap();
        viewer.restart(&format!("--data {name}"));
        wait_for("the file to be remembered", || {
            std::fs::read_to_string(viewer.path(FILE)).is_ok_and(|settings| settings.contains(name))
        });
        viewer.quit_with("q");
    }
}

#[test]
fn a_copied_link_leads_to_the_page_in_the_settings() {
    let mut viewer = Viewer::start("koch");
    viewer.quit_with("q");
    std::fs::create_dir_all(viewer.path("curvescope")).unwrap();
    let settings = r#"{"version": 1, "page": "https://example.org/class/#dragon"}"#;
    std::fs::write(viewer.path(FILE), settings).unwrap();
    viewer.restart("koch -n 2");
    viewer.figure();
    viewer.xdotool("key k");
    let mut paste = Command::new("xclip");
    paste.args([
        "-out",
        "-selection",
        "clipboard",
        "-display",
        viewer.display(),
    ]);
    wait_for("the link", || {
        paste.output().unwrap().stdout == b"https://example.org/class/#koch&n=2"
    });
}
