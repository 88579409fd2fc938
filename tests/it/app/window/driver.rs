//! The real viewer on a display of its own, driven by xdotool and seen through the X server's frame buffer.

use super::xvfb::Xvfb;
use crate::app::program::{PROGRAM, Picture, WITH_DEFAULT_HANGUP, names, succeeds, wait_for};
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use tempfile::TempDir;

const WITH_LIMITED_MEMORY: [&str; 4] = ["sh", "-c", "ulimit -d 2500000; exec \"$@\"", "sh"];

#[derive(Default)]
pub struct Setup<'a> {
    pub arguments: &'a str,
    /// The words that start the viewer, if it is not this build's.
    pub program: Option<&'a [&'a str]>,
    pub environment: &'a [(&'a str, &'a str)],
    /// A file to put in the working folder first.
    pub file: Option<(&'a str, &'a str)>,
    pub size: Option<[usize; 2]>,
    pub screen: Option<[u32; 2]>,
}

pub struct Viewer {
    process: Child,
    program: Vec<String>,
    environment: Vec<(String, String)>,
    server: Xvfb,
    folder: TempDir,
    window: String,
    pub size: [usize; 2],
    _lock: MutexGuard<'static, ()>,
}

impl Viewer {
    pub fn start(arguments: &str) -> Self {
        Self::with(Setup {
            arguments,
            ..Setup::default()
        })
    }

    pub fn with(setup: Setup) -> Self {
        let mut viewer = Self::launch(setup);
        viewer.wait_for_its_window();
        viewer
    }

    /// Starts the viewer without waiting for its window.
    pub fn launch(setup: Setup) -> Self {
        // Two software-drawn windows would starve each other.
        static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
        let lock = ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner);
        let folder = TempDir::new().unwrap();
        let size = setup.size.unwrap_or([800, 600]);
        let home = folder.path().to_str().unwrap();
        let server = Xvfb::start(
            setup.screen.unwrap_or([1700, 1300]),
            &["-nocursor", "-fbdir", home],
        );
        if let Some((name, text)) = setup.file {
            let path = folder.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        let environment = [
            ("DISPLAY", server.display.as_str()),
            ("XDG_RUNTIME_DIR", home),
            ("XDG_STATE_HOME", home),
            ("XDG_CONFIG_HOME", home),
            ("WINIT_X11_SCALE_FACTOR", "1"),
            ("DBUS_SESSION_BUS_ADDRESS", "disabled:"),
        ];
        let environment: Vec<_> = (environment.iter().chain(setup.environment))
            .map(|&(name, value)| (name.to_owned(), value.to_owned()))
            .collect();
        let arguments = format!("--size {}x{} {}", size[0], size[1], setup.arguments);
        let this_build = [&WITH_DEFAULT_HANGUP[..], &WITH_LIMITED_MEMORY, &[PROGRAM]].concat();
        let program = setup.program.unwrap_or(&this_build);
        let program: Vec<String> = program.iter().map(|&word| word.into()).collect();
        Self {
            process: spawn(&program, &arguments, &environment, folder.path()),
            program,
            environment,
            server,
            folder,
            window: String::new(),
            size,
            _lock: lock,
        }
    }

    /// Starts a second viewer for the same user and gives it the focus. Returns the first viewer's process.
    pub fn start_another(&mut self, arguments: &str) -> Child {
        self.xdotool("windowunmap WINDOW");
        let another = spawn(
            &self.program,
            arguments,
            &self.environment,
            self.folder.path(),
        );
        let first = std::mem::replace(&mut self.process, another);
        self.wait_for_its_window();
        first
    }

    /// Starts the viewer again. The previous one must have ended.
    pub fn restart(&mut self, arguments: &str) {
        self.start_another(arguments).wait().unwrap();
    }

    fn wait_for_its_window(&mut self) {
        wait_for("the window", || {
            let has_ended = self.process.try_wait().unwrap().is_some();
            assert!(!has_ended, "the viewer ended: {}", self.read("messages"));
            self.window = self.xdotool("search --onlyvisible --name curvescope$");
            !self.window.is_empty()
        });
        self.xdotool("windowfocus WINDOW mousemove 1690 1290");
        wait_for("the first frame", || self.screen().coverage() > 0.01);
    }

    pub fn signal(&self, name: &str) {
        let process = self.process.id().to_string();
        succeeds(Command::new("kill").args([name, &process]));
    }

    /// The exit code, unless a signal has killed it.
    #[track_caller]
    pub fn wait_for_exit(&mut self) -> Option<i32> {
        wait_for("the exit", || self.process.try_wait().unwrap().is_some());
        assert!(!self.read("messages").contains("panicked"));
        self.process.wait().unwrap().code()
    }

    /// Runs xdotool. `WINDOW` in `commands` stands for the id of the viewer's window.
    pub fn xdotool(&self, commands: &str) -> String {
        self.run_xdotool(commands.replace("WINDOW", &self.window).split_whitespace())
    }

    pub fn type_text(&self, text: &str) {
        self.run_xdotool(["type", "--", text]);
    }

    fn run_xdotool<'a>(&self, arguments: impl IntoIterator<Item = &'a str>) -> String {
        let output = Command::new("xdotool")
            .args(arguments)
            .env("DISPLAY", &self.server.display)
            .output();
        String::from_utf8_lossy(
            &output
                .expect("xdotool is needed: scripts/test installs it")
                .stdout,
        )
        .trim()
        .to_owned()
    }

    /// Waits until the viewer is idle, then clicks.
    pub fn click(&self, [x, y]: [u32; 2]) {
        self.figure();
        self.xdotool(&format!(
            "mousemove {x} {y} sleep 0.3 click 1 sleep 0.3 mousemove 1690 1290"
        ));
    }

    pub fn drag(&self, [x1, y1]: [u32; 2], [x2, y2]: [u32; 2]) {
        self.xdotool(&format!("mousemove {x1} {y1} sleep 0.3 mousedown 1 sleep 0.3 mousemove {x2} {y2} sleep 0.3 mouseup 1 sleep 0.3 mousemove 1690 1290"));
    }

    pub fn has_an_icon(&self) -> bool {
        let mut xprop = Command::new("xprop");
        xprop.args([
            "-display",
            self.display(),
            "-id",
            &self.window,
            "-len",
            "8",
            "32c",
            "_NET_WM_ICON",
        ]);
        // The property starts with the first picture's width and height.
        succeeds(&mut xprop).contains(" = ")
    }

    pub fn display(&self) -> &str {
        &self.server.display
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    #[track_caller]
    pub fn wait_for_title(&self, start: &str) {
        wait_for(start, || {
            self.xdotool("getwindowname WINDOW").starts_with(start)
        });
    }

    /// Captures the window from Xvfb's XWD dump. With no window manager, it lies in the screen's top left corner.
    pub fn screen(&self) -> Picture {
        let dump = std::fs::read(self.path("Xvfb_screen0")).unwrap();
        let field = |number: usize| u32::from_be_bytes(dump.as_chunks().0[number]) as usize;
        // Header fields 0, 19 and 12 are the header's size, the number of 12-byte colours, and the bytes in a row.
        let start = field(0) + 12 * field(19);
        let row_bytes = field(12);
        let [width, height] = self.size;
        let pixel = |i: usize| &dump[start + i / width * row_bytes + i % width * 4..];
        Picture {
            width,
            pixels: (0..width * height)
                .map(pixel)
                .map(|bgr| [bgr[2], bgr[1], bgr[0], 255])
                .collect(),
        }
    }

    /// Waits until the viewer is idle, then captures the figure without panel and overlay. Assumes an 800 x 600 window.
    pub fn figure(&self) -> Picture {
        wait_for("rest", || self.is_idle());
        self.screen().crop([330, 70], [460, 400])
    }

    /// Whether the viewer uses no processor time for half a second.
    pub fn is_idle(&self) -> bool {
        // In Wine 8, any program's event loop spins once it has asked for a repaint with `RDW_INTERNALPAINT`, as winit does.
        let spinning = (self.program[0] == "wine").then(|| self.process.id().to_string());
        let ticks = || {
            let threads = names(Path::new(&format!("/proc/{}/task", self.process.id())));
            let counted = threads.iter().filter(|&id| Some(id) != spinning.as_ref());
            counted.map(|id| self.ticks_of(id)).sum::<u64>()
        };
        let before = ticks();
        std::thread::sleep(Duration::from_millis(500));
        ticks() == before
    }

    /// A thread's time in user mode and in the kernel. One that has just ended has none.
    fn ticks_of(&self, thread: &str) -> u64 {
        let stat =
            std::fs::read_to_string(format!("/proc/{}/task/{thread}/stat", self.process.id()))
                .unwrap_or_default();
        // The thread's name, which may hold spaces, ends at the last parenthesis.
        let fields = stat
            .rsplit(')')
            .next()
            .unwrap_or_default()
            .split_whitespace();
        fields
            .skip(11)
            .take(2)
            .map(|ticks| ticks.parse::<u64>().unwrap())
            .sum()
    }

    pub fn resident_megabytes(&self) -> usize {
        std::fs::read_to_string(format!("/proc/{}/statm", self.process.id()))
            .unwrap()
            .split(' ')
            .nth(1)
            .unwrap()
            .parse::<usize>()
            .unwrap()
            / 256
    }

    #[track_caller]
    pub fn quit_with(&mut self, keys: &str) {
        self.xdotool(&format!("windowfocus WINDOW key {keys}"));
        assert_eq!(self.wait_for_exit(), Some(0));
    }
}

fn spawn(
    program: &[String],
    arguments: &str,
    environment: &[(String, String)],
    folder: &Path,
) -> Child {
    let messages = std::fs::File::create(folder.join("messages")).unwrap();
    Command::new(&program[0])
        .args(&program[1..])
        .args(arguments.split_whitespace())
        .env_remove("WAYLAND_DISPLAY")
        .envs(environment.iter().cloned())
        .current_dir(folder)
        .stdout(messages.try_clone().unwrap())
        .stderr(messages)
        .spawn()
        .unwrap()
}

impl Drop for Viewer {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("the viewer said: {}", self.read("messages"));
        }
        _ = self.process.kill();
        _ = self.process.wait();
    }
}
