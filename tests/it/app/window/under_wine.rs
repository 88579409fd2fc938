//! The Windows program under Wine. `scripts/test-windows` builds it and runs these tests.

use super::driver::{Setup, Viewer};
use super::settings::is_light;
use super::xvfb::Xvfb;
use super::{CHANGED, KOCH};
use crate::app::program::*;
use crate::app::snapshots;
use crate::support::{assert_mentions, data};
use std::io::Read;
use std::path::PathBuf;
use std::process::{Command, Stdio};

fn variable(name: &str) -> String {
    std::env::var(name).expect("run this test through scripts/test-windows")
}

/// Wine keeps to the display that it has started with, so each test starts it anew.
fn stop_wine() {
    variable("WINEPREFIX");
    for request in ["--kill", "--wait"] {
        _ = Command::new("wineserver").arg(request).status();
    }
}

/// Wine's Vulkan needs a display even for a picture without a window.
struct Wine(Xvfb);

impl Wine {
    fn start() -> Self {
        stop_wine();
        Self(Xvfb::start([800, 600], &[]))
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new("wine");
        command
            .arg(variable("CURVESCOPE_EXE"))
            .args(arguments.split_whitespace());
        command
            .env("DISPLAY", &self.0.display)
            .env("LC_ALL", "C.UTF-8");
        command
    }
}

/// The program's folder below the user's `AppData/Roaming` or `AppData/Local`.
fn app_data(kind: &str) -> PathBuf {
    let users = PathBuf::from(variable("WINEPREFIX")).join("drive_c/users");
    let user = names(&users)
        .into_iter()
        .find(|name| name != "Public")
        .unwrap();
    users
        .join(user)
        .join("AppData")
        .join(kind)
        .join("curvescope")
}

fn viewer(program: &[&str], arguments: &str) -> Viewer {
    stop_wine();
    for kind in ["Roaming", "Local"] {
        _ = std::fs::remove_dir_all(app_data(kind));
    }
    Viewer::with(Setup {
        arguments,
        program: Some(program),
        file: Some(("koch.lsys", KOCH)),
        ..Setup::default()
    })
}

#[test]
#[ignore = "scripts/test-windows runs it"]
fn commands_print_what_they_print_on_linux() {
    let wine = Wine::start();
    for arguments in [
        "--version",
        "list",
        "info hilbert3d -n 21 --json",
        "expand plant -n 3",
        "points hilbert -n 32 --from 1000000000000 --count 5000",
        "points hilbert3d -n 4 --engine gpu",
        "locate hilbert -n 32 3000000000 1234567890",
        "ranges hilbert -n 16 100,200 900,700 --max 8",
        "completions powershell",
    ] {
        assert_eq!(
            succeeds(&mut wine.command(arguments)),
            run(arguments),
            "{arguments}"
        );
    }
    assert_mentions(fails(&mut wine.command("info hilbret"), 2), &["hilbert"]);
    assert_mentions(
        fails(&mut wine.command("info missing.lsys"), 1),
        &["missing.lsys"],
    );
}

#[test]
#[ignore = "scripts/test-windows runs it"]
fn exports_look_as_stored_and_the_check_passes() {
    let wine = Wine::start();
    let draw = |arguments: &str| {
        Picture::open(&export_by(&mut wine.command(&format!("export {arguments}")), "png").path)
    };
    snapshots::compare(snapshots::FLAT, draw);
    snapshots::compare(snapshots::IN_3D, draw);
    assert_mentions(
        succeeds(&mut wine.command("check")),
        &["on windows", "All tests have passed"],
    );
}

#[test]
#[ignore = "scripts/test-windows runs it"]
fn paths_may_hold_spaces_and_accents() {
    let wine = Wine::start();
    let folder = tempfile::tempdir().unwrap();
    let inner = folder.path().join("Mes modèles");
    std::fs::create_dir(&inner).unwrap();
    std::fs::write(inner.join("côte d'été.lsys"), KOCH.replace('\n', "\r\n")).unwrap();
    // The second export replaces the first.
    for order in ["1", "2"] {
        let mut export = wine.command("export -n");
        export.args([
            order,
            r"Mes modèles\côte d'été.lsys",
            "-o",
            r"Mes modèles\größe 曲線.csv",
        ]);
        succeeds(export.current_dir(&folder));
    }
    let written = std::fs::read_to_string(inner.join("größe 曲線.csv")).unwrap();
    assert_eq!((written.lines().count(), names(&inner).len()), (1 + 16, 2));
    let mut of_data = wine.command("info --json --data");
    assert_mentions(
        succeeds(
            of_data
                .arg(inner.join("größe 曲線.csv"))
                .args(["--as", "bytes"]),
        ),
        &["größe 曲線.csv"],
    );
}

#[test]
#[ignore = "scripts/test-windows runs it"]
fn a_closed_pipe_ends_the_output_quietly() {
    let wine = Wine::start();
    let mut points = wine.command("points hilbert -n 20");
    let mut child = points
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 100])
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(
        (
            output.status.code(),
            String::from_utf8_lossy(&output.stderr)
        ),
        (Some(0), "".into())
    );
}

#[test]
#[ignore = "scripts/test-windows runs it"]
fn drafts_and_settings_are_kept_in_app_data() {
    let mut viewer = viewer(&["wine", &variable("CURVESCOPE_EXE")], "koch.lsys");
    viewer.xdotool("key e ctrl+End plus");
    let drafts = app_data("Local").join("drafts");
    let is_kept = |name: &String| {
        std::fs::read(drafts.join(name)).is_ok_and(|text| text.ends_with(b"F+F--F+F+"))
    };
    wait_for("the draft", || names(&drafts).iter().any(is_kept));
    viewer.signal("-KILL");
    viewer.wait_for_exit();

    let settings = app_data("Roaming").join("settings.json");
    std::fs::create_dir_all(app_data("Roaming")).unwrap();
    std::fs::copy(data("settings-1.json"), &settings).unwrap();
    viewer.restart("--size 800x600 hilbert");
    assert!(is_light(&viewer), "the stored background is light");
    viewer.xdotool("key Return");
    viewer.wait_for_title("koch -");
    viewer.quit_with("ctrl+s q");
    assert_eq!(viewer.read("koch.lsys"), format!("{KOCH}+"));
    assert_eq!(names(&drafts), [""; 0]);
    assert_mentions(
        std::fs::read_to_string(settings).unwrap(),
        &[r"\\koch.lsys"],
    );
}

#[test]
#[ignore = "scripts/test-windows runs it"]
fn the_window_steps_orbits_saves_and_comes_back_from_being_minimised() {
    let mut viewer = viewer(&["wine", &variable("CURVESCOPE_EXE")], "hilbert3d -n 2");
    let second = viewer.figure();
    viewer.xdotool("key Up");
    viewer.wait_for_title("hilbert3d - order 3");
    let third = viewer.figure();
    viewer.drag([500, 300], [560, 320]);
    assert!(third.difference(&second) > CHANGED && viewer.figure().difference(&third) > CHANGED);
    assert!(viewer.has_an_icon());

    let mut openbox = Command::new("openbox");
    let _manager = Running(openbox.env("DISPLAY", viewer.display()).spawn().unwrap());
    wait_for("the window manager", || {
        !viewer.xdotool("get_desktop_for_window WINDOW").is_empty()
    });
    viewer.xdotool("windowactivate --sync WINDOW");
    // The cube is turning, so frames fall due while the window is away.
    viewer.xdotool("key r sleep 1 windowminimize --sync WINDOW");
    wait_for("rest while minimised", || viewer.is_idle());
    viewer.xdotool("windowactivate --sync WINDOW sleep 1 key r Up");
    viewer.wait_for_title("hilbert3d - order 4");
    assert!(viewer.figure().coverage() > 0.2);
    viewer.xdotool("key s");
    wait_for("the picture", || {
        viewer.path("hilbert3d-order-4.png").exists()
    });
    // This is the window's own close button.
    viewer.quit_with("alt+F4");
    assert!(
        !viewer.read("messages").contains("error"),
        "{}",
        viewer.read("messages")
    );
}

/// `start` gives a program a new console, as a double click does. With `cmd /c`, a shell shares that console.
#[test]
#[ignore = "scripts/test-windows runs it"]
fn a_double_click_leaves_no_console_and_a_terminal_stays_open() {
    let program = format!("Z:{}", variable("CURVESCOPE_EXE").replace('/', "\\"));
    for (shell, consoles) in [(&[][..], 0), (&["cmd", "/c"], 1)] {
        let words = [&["wine", "start", "/wait"], shell, &[&program]].concat();
        let mut viewer = viewer(&words, "hilbert");
        wait_for("the number of consoles", || {
            viewer
                .xdotool("search --onlyvisible --class conhost")
                .lines()
                .count()
                == consoles
        });
        viewer.quit_with("q");
    }
}
