//! A virtual screen whose pixels are watched from outside.

use crate::xvfb::Xvfb;
use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek, SeekFrom};
use std::ops::Range;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use tempfile::TempDir;

pub const SCREEN_SIZE: [u32; 2] = [1400, 900];
/// These pixels of a window of 1280 x 800 show the figure and the loupe, and neither the panel nor the overlay's text.
const COLUMNS: Range<u64> = 340..1280;
const ROWS: Range<u64> = 100..690;
/// Only every so many rows are read, so that watching takes little from the viewer.
const ROW_STEP: usize = 37;
const LOOK_INTERVAL: Duration = Duration::from_millis(1);
/// Changes closer than this, in seconds, are one frame on its way to the screen.
const SAME_FRAME: f64 = 0.004;

pub struct Screen {
    server: Xvfb,
    folder: TempDir,
}

impl Screen {
    pub fn start(size: [u32; 2]) -> Self {
        let folder = TempDir::new().unwrap();
        let server = Xvfb::start(
            size,
            &["-nocursor", "-fbdir", folder.path().to_str().unwrap()],
        );
        Self { server, folder }
    }

    /// Makes a program open its window here, with no settings or drafts of the user's.
    pub fn host<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        let folders = ["XDG_CONFIG_HOME", "XDG_STATE_HOME", "XDG_RUNTIME_DIR"]
            .map(|name| (name, self.folder.path()));
        command
            .env("DISPLAY", &self.server.display)
            .env_remove("WAYLAND_DISPLAY")
            .envs(folders)
    }

    fn xdotool(&self, commands: &str) -> Command {
        let mut command = Command::new("xdotool");
        self.host(&mut command).args(commands.split(' '));
        command
    }

    /// Waits for the viewer's window, gives it the focus, and moves the pointer off it.
    pub fn focus_window(&self) {
        crate::run(&mut self.xdotool(
            "search --sync --onlyvisible --name curvescope windowfocus mousemove 9999 9999",
        ));
    }

    pub fn press(&self, key: &str) {
        crate::run(&mut self.xdotool(&format!("key {key}")));
    }

    /// Presses a key, and returns the times at which the figure's pixels changed, in seconds after the press.
    pub fn changes_after_key(&self, key: &str, watched_seconds: f64) -> Vec<f64> {
        let mut dump = File::open(self.folder.path().join("Xvfb_screen0")).unwrap();
        let mut shown = figure_pixels(&mut dump);
        // xdotool prints a line just before the press, so that the time it takes to start does not count.
        let mut command = self.xdotool(&format!("sleep 0.05 getmouselocation key {key}"));
        let mut xdotool = command.stdout(Stdio::piped()).spawn().unwrap();
        BufReader::new(xdotool.stdout.take().unwrap())
            .read_line(&mut String::new())
            .unwrap();
        let pressed = Instant::now();
        let mut changes: Vec<f64> = Vec::new();
        while pressed.elapsed().as_secs_f64() < watched_seconds {
            std::thread::sleep(LOOK_INTERVAL);
            let pixels = figure_pixels(&mut dump);
            let now = pressed.elapsed().as_secs_f64();
            if pixels != shown && changes.last().is_none_or(|last| now - last > SAME_FRAME) {
                changes.push(now);
            }
            shown = pixels;
        }
        assert!(xdotool.wait().unwrap().success());
        changes
    }
}

/// Reads from Xvfb's dump, which is an XWD file.
fn figure_pixels(dump: &mut File) -> Vec<u8> {
    let mut read = |offset: u64, bytes: &mut [u8]| {
        dump.seek(SeekFrom::Start(offset)).unwrap();
        dump.read_exact(bytes).unwrap();
    };
    let mut header = [0; 100];
    read(0, &mut header);
    let field = |number: usize| u64::from(u32::from_be_bytes(header.as_chunks().0[number]));
    // Fields 0, 19 and 12 are the header's size, the number of 12-byte colours, and the bytes in a row.
    let start = field(0) + 12 * field(19);
    let row = |row: u64| {
        let mut pixels = vec![0; 4 * COLUMNS.count()];
        read(start + row * field(12) + 4 * COLUMNS.start, &mut pixels);
        pixels
    };
    Vec::from_iter(ROWS.step_by(ROW_STEP).map(row)).concat()
}
