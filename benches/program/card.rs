//! The real window on the model of a graphics card in tests/data/model_gpu.c. The model draws in no time, so what is
//! left is the program's own work and waiting.

use crate::common::Report;
use crate::drivers::model_of_a_card;
use crate::program;
use crate::screen::Screen;
use crate::viewer::Viewer;
use std::thread::sleep;
use std::time::Duration;
use tempfile::NamedTempFile;

const SCREEN_SIZE: [u32; 2] = [2600, 1500];
/// The turntable takes this long for a whole turn.
const TURN: Duration = Duration::from_secs(15);
const TURNING: [(&str, u32); 5] = [
    ("hilbert3d", 6),
    ("htree3d", 20),
    ("bush", 10),
    ("sierpinski-pyramid", 10),
    ("tree3d", 12),
];
const MAX_FRAME_VS_CUBE: f64 = 3.0;
const MAX_MEGABYTES_A_FRAME: f64 = 0.5;
/// Direct3D's compiler takes this long for a shader.
const COMPILE_MILLISECONDS: &str = "500";
const MAX_GAP_MILLISECONDS: f64 = 150.0;
/// After a key, the frames are watched for this long.
const WATCHED: Duration = Duration::from_secs(3);

struct Card {
    log: NamedTempFile,
    _viewer: Viewer,
}

/// The totals at a present.
struct Present {
    seconds: f64,
    uploaded_bytes: f64,
}

impl Card {
    /// Starts the viewer and its turntable.
    fn turning(screen: &Screen, arguments: &str, compile_milliseconds: &str) -> Self {
        let log = NamedTempFile::new().unwrap();
        let mut command = program(&format!("{arguments} --size 2560x1440"));
        command
            .envs([model_of_a_card(), ("WGPU_BACKEND", "vulkan")])
            .env("MODEL_COMPILE_MS", compile_milliseconds)
            .env("MODEL_LOG", log.path());
        let card = Self {
            _viewer: Viewer::at_rest(screen, &mut command),
            log,
        };
        // Waiting for the compiler looks like rest.
        while card.presents().is_empty() {
            sleep(Duration::from_millis(50));
        }
        screen.press("r");
        sleep(Duration::from_millis(300));
        card
    }

    fn presents(&self) -> Vec<Present> {
        let log = std::fs::read_to_string(&self.log).unwrap();
        let present = |line: &str| {
            let numbers: Vec<f64> = line.split(' ').flat_map(str::parse).collect();
            Some(Present {
                seconds: *numbers.first()?,
                uploaded_bytes: *numbers.get(2)?,
            })
        };
        log.lines().filter_map(present).collect()
    }

    /// The last present before `work`, and all during it.
    fn presents_during(&self, work: impl FnOnce()) -> Vec<Present> {
        let before = self.presents().len();
        work();
        self.presents().split_off(before - 1)
    }
}

pub fn turning(report: &mut Report) {
    let screen = Screen::start(SCREEN_SIZE);
    let mut of_the_cube = None;
    for (name, order) in TURNING {
        let card = Card::turning(&screen, &format!("{name} -n {order}"), "0");
        let presents = card.presents_during(|| sleep(TURN));
        let [first, .., last] = &presents[..] else {
            panic!("{name} does not turn")
        };
        let frames = (presents.len() - 1) as f64;
        let milliseconds = 1e3 * (last.seconds - first.seconds) / frames;
        let megabytes = (last.uploaded_bytes - first.uploaded_bytes) / 1e6 / frames;
        println!(
            "{name} {order} on the model: {milliseconds:.2} ms between frames, {megabytes:.3} MB a frame"
        );
        let ratio = milliseconds / *of_the_cube.get_or_insert(milliseconds);
        report.at_most(
            &format!("model-{name}-{order}-frame-vs-cube"),
            ratio,
            MAX_FRAME_VS_CUBE,
        );
        report.at_most(
            &format!("model-{name}-{order}-megabytes"),
            megabytes,
            MAX_MEGABYTES_A_FRAME,
        );
    }
}

/// Each key needs shaders that the turning cube has not compiled.
pub fn compiling(report: &mut Report) {
    let screen = Screen::start(SCREEN_SIZE);
    for key in ["Right", "Up", "space", "m", "b"] {
        let card = Card::turning(&screen, "hilbert3d -n 4", COMPILE_MILLISECONDS);
        let presents = card.presents_during(|| {
            screen.press(key);
            sleep(WATCHED);
        });
        let gaps = presents.array_windows().map(|[a, b]| b.seconds - a.seconds);
        let longest = 1e3 * gaps.reduce(f64::max).unwrap_or(WATCHED.as_secs_f64());
        report.at_most(
            &format!("model-{key}-longest-gap-ms"),
            longest,
            MAX_GAP_MILLISECONDS,
        );
    }
}
