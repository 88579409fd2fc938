//! The panel as a screen reader finds it, over buses of the test's own.

use super::driver::{Setup, Viewer};
use crate::app::program::wait_for;
use crate::support::data;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use tempfile::TempDir;

const REMEDY: &str = "D-Bus, AT-SPI and pyatspi are needed: scripts/test installs them";

struct Buses {
    address: String,
    session: Child,
    launcher: Child,
    _folder: TempDir,
}

impl Buses {
    fn start() -> Self {
        let folder = TempDir::new().unwrap();
        let isolated = |program: &str| {
            let mut command = Command::new(program);
            command
                .env("XDG_RUNTIME_DIR", folder.path())
                .env("GSETTINGS_BACKEND", "memory");
            command.env_remove("DISPLAY").stderr(Stdio::null());
            command
        };
        let mut session = isolated("dbus-daemon")
            .args(["--session", "--print-address"])
            .stdout(Stdio::piped())
            .spawn()
            .expect(REMEDY);
        let mut lines = BufReader::new(session.stdout.take().unwrap()).lines();
        let address = lines.next().expect(REMEDY).unwrap();
        let launcher = isolated("/usr/libexec/at-spi-bus-launcher")
            .args(["--launch-immediately", "--a11y=1", "--screen-reader=1"])
            .env("DBUS_SESSION_BUS_ADDRESS", &address)
            .stdout(Stdio::null())
            .spawn()
            .expect(REMEDY);
        wait_for("the accessibility bus", || {
            folder.path().join("at-spi").exists()
        });
        Self {
            address,
            session,
            launcher,
            _folder: folder,
        }
    }

    /// Runs tests/data/screen_reader.py. It may fail while widgets come and go, and then prints less.
    fn reader(&self, arguments: &[&str]) -> String {
        let output = Command::new("/usr/bin/python3")
            .arg(data("screen_reader.py"))
            .args(arguments)
            .env("DBUS_SESSION_BUS_ADDRESS", &self.address)
            .env_remove("DISPLAY")
            .output()
            .expect(REMEDY);
        assert!(
            !String::from_utf8_lossy(&output.stderr).contains("ModuleNotFoundError"),
            "{REMEDY}"
        );
        String::from_utf8(output.stdout).unwrap()
    }
}

impl Drop for Buses {
    fn drop(&mut self) {
        // The launcher ends with the session's bus, and takes its own bus with it.
        _ = Command::new("kill")
            .arg(self.session.id().to_string())
            .status();
        _ = self.session.wait();
        _ = self.launcher.wait();
    }
}

#[test]
fn a_screen_reader_reads_the_panel_and_presses_its_buttons() {
    let buses = Buses::start();
    let mut viewer = Viewer::with(Setup {
        environment: &[("DBUS_SESSION_BUS_ADDRESS", &buses.address)],
        ..Setup::default()
    });
    wait_for("the gallery's buttons", || {
        buses.reader(&[]).contains("button: hilbert3d")
    });
    buses.reader(&["hilbert3d"]);
    viewer.wait_for_title("hilbert3d -");
    viewer.quit_with("q");
}
