//! Runs the program, and reads its pictures.

use crate::support::relocated;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};
use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_curvescope");

/// These words start a program that SIGHUP ends, even if the tests themselves run under `nohup`.
#[cfg(target_os = "linux")]
pub const WITH_DEFAULT_HANGUP: [&str; 2] = ["env", "--default-signal=HUP"];

/// Without a display. The arguments are split at blanks.
pub fn command(arguments: &str) -> Command {
    let mut command = Command::new(relocated("CURVESCOPE", PROGRAM));
    command
        .args(arguments.split_whitespace())
        .env_remove("DISPLAY")
        .env_remove("WAYLAND_DISPLAY");
    command
}

#[track_caller]
pub fn succeeds(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(
        output.status.success(),
        "{command:?}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
pub fn run(arguments: &str) -> String {
    succeeds(&mut command(arguments))
}

/// Gives the command a file that holds `bytes`, after `flag`. The file lasts as long as the folder.
pub fn with_file(
    command: &mut Command,
    flag: &str,
    name: &str,
    bytes: impl AsRef<[u8]>,
) -> TempDir {
    let folder = TempDir::new().unwrap();
    std::fs::write(folder.path().join(name), bytes).unwrap();
    command.arg(flag).arg(folder.path().join(name));
    folder
}

pub fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    std::io::Write::write_all(&mut packer, bytes).unwrap();
    packer.finish().unwrap()
}

/// The message.
#[track_caller]
pub fn fails(command: &mut Command, code: i32) -> String {
    let output = command.output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr).into_owned();
    assert!(
        output.status.code() == Some(code) && output.stdout.is_empty(),
        "{command:?} ended with {}: {message}",
        output.status
    );
    message
}

pub struct Exported {
    pub path: PathBuf,
    /// Its standard error.
    pub messages: String,
    _folder: TempDir,
}

#[track_caller]
pub fn export_by(command: &mut Command, extension: &str) -> Exported {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("out").with_extension(extension);
    let output = command.arg("-o").arg(&path).output().unwrap();
    let messages = String::from_utf8_lossy(&output.stderr).into_owned();
    assert!(output.status.success(), "{command:?}: {messages}");
    Exported {
        path,
        messages,
        _folder: folder,
    }
}

#[track_caller]
pub fn export(arguments: &str, extension: &str) -> Exported {
    export_by(&mut command(&format!("export {arguments}")), extension)
}

pub fn exported_text(arguments: &str, extension: &str) -> String {
    std::fs::read_to_string(&export(arguments, extension).path).unwrap()
}

/// What is in a folder.
pub fn names(folder: &Path) -> Vec<String> {
    (std::fs::read_dir(folder).into_iter().flatten())
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect()
}

#[track_caller]
pub fn wait_for(what: &str, mut is_so: impl FnMut() -> bool) {
    /// Only a hang lasts this long; nothing here measures speed.
    const PATIENCE: Duration = Duration::from_secs(120);
    let started = Instant::now();
    while !is_so() {
        assert!(started.elapsed() < PATIENCE, "waited in vain for {what}");
        std::thread::sleep(Duration::from_millis(40));
    }
}

#[track_caller]
pub fn picture(arguments: &str) -> Picture {
    Picture::open(&export(arguments, "png").path)
}

#[derive(Clone, PartialEq)]
pub struct Picture {
    pub width: usize,
    pub pixels: Vec<[u8; 4]>,
}

impl Picture {
    pub fn open(path: &Path) -> Self {
        let mut decoder =
            png::Decoder::new(std::io::BufReader::new(std::fs::File::open(path).unwrap()));
        decoder.set_transformations(png::Transformations::ALPHA);
        let mut reader = decoder.read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        Self::of(
            reader.next_frame(&mut bytes).unwrap().width as usize,
            &bytes,
        )
    }

    pub fn of(width: usize, rgba: &[u8]) -> Self {
        Self {
            width,
            pixels: rgba.as_chunks().0.to_vec(),
        }
    }

    pub fn save(&self, path: &Path) {
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        let file = std::fs::File::create(path).unwrap();
        let mut encoder = png::Encoder::new(file, self.width as u32, self.height() as u32);
        encoder.set_color(png::ColorType::Rgba);
        let mut writer = encoder.write_header().unwrap();
        writer.write_image_data(self.pixels.as_flattened()).unwrap();
    }

    pub fn height(&self) -> usize {
        self.pixels.len() / self.width
    }

    pub fn map(&self, change: impl Fn([u8; 4]) -> [u8; 4]) -> Self {
        Self {
            width: self.width,
            pixels: self.pixels.iter().copied().map(change).collect(),
        }
    }

    pub fn at(&self, x: usize, y: usize) -> [u8; 4] {
        self.pixels[y * self.width + x]
    }

    pub fn crop(&self, [left, top]: [usize; 2], [width, height]: [usize; 2]) -> Self {
        Self {
            width,
            pixels: (0..width * height)
                .map(|i| self.at(left + i % width, top + i / width))
                .collect(),
        }
    }

    /// For each pixel, the largest difference in a channel.
    pub fn differences(&self, other: &Self) -> Vec<u8> {
        assert_eq!(
            (self.width, self.pixels.len()),
            (other.width, other.pixels.len())
        );
        self.pixels
            .iter()
            .zip(&other.pixels)
            .map(|(a, b)| (0..3).map(|i| a[i].abs_diff(b[i])).max().unwrap())
            .collect()
    }

    /// The mean difference, in levels of 255.
    pub fn difference(&self, other: &Self) -> f64 {
        self.differences(other)
            .into_iter()
            .map(f64::from)
            .sum::<f64>()
            / self.pixels.len() as f64
    }

    /// The fraction of pixels that clearly differ from the first one.
    pub fn coverage(&self) -> f64 {
        let plain = Self {
            pixels: vec![self.pixels[0]; self.pixels.len()],
            ..*self
        };
        self.differences(&plain)
            .into_iter()
            .filter(|&difference| difference > 24)
            .count() as f64
            / self.pixels.len() as f64
    }

    /// Averages blocks of pixels in linear light.
    pub fn shrunk(&self, factor: usize) -> Self {
        let light: Vec<f64> = (0..=255)
            .map(|level| f64::from(level) / 255.0)
            .map(|c| {
                if c <= 0.04045 {
                    c / 12.92
                } else {
                    ((c + 0.055) / 1.055).powf(2.4)
                }
            })
            .collect();
        let level = |x: f64| {
            (255.0
                * if x <= 0.003_130_8 {
                    x * 12.92
                } else {
                    1.055 * x.powf(1.0 / 2.4) - 0.055
                })
            .round() as u8
        };
        let width = self.width / factor;
        let block = |i: usize| {
            let block = self
                .crop([i % width * factor, i / width * factor], [factor; 2])
                .pixels;
            [0, 1, 2, 3].map(|channel| {
                level(
                    block
                        .iter()
                        .map(|pixel| light[usize::from(pixel[channel])])
                        .sum::<f64>()
                        / block.len() as f64,
                )
            })
        };
        Self {
            width,
            pixels: (0..width * (self.pixels.len() / self.width / factor))
                .map(block)
                .collect(),
        }
    }

    /// Draws an SVG file with resvg, `zoom` times as large.
    pub fn of_svg(text: &str, zoom: u32) -> Self {
        let tree =
            resvg::usvg::Tree::from_str(text, &Default::default(), &Default::default()).unwrap();
        let size = tree.size().to_int_size();
        let mut pixmap =
            resvg::tiny_skia::Pixmap::new(size.width() * zoom, size.height() * zoom).unwrap();
        resvg::render(
            &tree,
            resvg::tiny_skia::Transform::from_scale(zoom as f32, zoom as f32),
            &mut pixmap.as_mut(),
        );
        Self::of(pixmap.width() as usize, pixmap.data())
    }
}

/// A process that is killed when this value is dropped, so that a failed test leaves none behind.
#[cfg(target_os = "linux")]
pub struct Running(pub std::process::Child);

#[cfg(target_os = "linux")]
impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}
