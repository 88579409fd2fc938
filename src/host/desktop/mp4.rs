//! Writes MP4 by piping frames to ffmpeg.

use super::atomic::PendingFile;
use crate::error::{Error, Result};
use crate::export::Report;
use crate::export::film::Film;
use crate::progress::Progress;
use crate::render::raster::Rasterizer;
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::process::{Command, Stdio};

/// Players want even sides and 4:2:0 colour. The frames are sRGB, and without tags players assume otherwise.
/// Some versions of ffmpeg take the tags from the frames, and others from the options.
const FILTERS: &str = "scale=ceil(iw/2)*2:ceil(ih/2)*2:out_color_matrix=bt709:out_range=tv,\
    format=yuv420p,setparams=color_primaries=bt709:color_trc=iec61966-2-1:colorspace=bt709";
const TAGS: &str =
    "-color_primaries bt709 -color_trc iec61966-2-1 -colorspace bt709 -color_range tv";
/// The bit rate for an encoder that cannot aim at a quality. Thin lines need several times what a photograph does.
const BITS_PER_PIXEL: f64 = 0.6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Encoder {
    X264,
    OpenH264,
    /// This encoder is built into every ffmpeg.
    Mpeg4,
}

impl Encoder {
    /// Finds the best encoder that the installed ffmpeg has.
    pub fn find() -> Result<Self> {
        let listing = ffmpeg_command()
            .args(["-hide_banner", "-encoders"])
            .stdin(Stdio::null())
            .output()
            .map_err(cannot_start)?;
        let listing = String::from_utf8_lossy(&listing.stdout);
        let names = || (listing.lines()).filter_map(|line| line.split_whitespace().nth(1));
        let is_there = |encoder: &Self| names().any(|name| name == encoder.name());
        let found = [Self::X264, Self::OpenH264].into_iter().find(is_there);
        Ok(found.unwrap_or(Self::Mpeg4))
    }

    fn name(self) -> &'static str {
        match self {
            Self::X264 => "libx264",
            Self::OpenH264 => "libopenh264",
            Self::Mpeg4 => "mpeg4",
        }
    }

    /// Each encoder has its own option for quality, and ignores those of the others.
    fn quality(self, film: &Film) -> String {
        let pixels_per_second = f64::from(film.size[0] * film.size[1]) * film.fps;
        match self {
            Self::X264 => "-crf 17".into(),
            Self::OpenH264 => format!("-b:v {:.0}", BITS_PER_PIXEL * pixels_per_second),
            Self::Mpeg4 => "-q:v 2".into(),
        }
    }

    fn note(self) -> Option<String> {
        let instead = match self {
            Self::X264 => return None,
            Self::OpenH264 => "libopenh264 made a larger file",
            Self::Mpeg4 => "the video is MPEG-4 Part 2, which browsers do not play",
        };
        Some(format!("this ffmpeg has no libx264, so {instead}"))
    }
}

fn cannot_start(why: io::Error) -> Error {
    Error::Unavailable(format!(
        "MP4 needs ffmpeg, which could not be started ({why}). Install it (Debian and Ubuntu: `sudo apt install ffmpeg`), or export a .gif"
    ))
}

fn command(encoder: Encoder, film: &Film, file: &PendingFile) -> Command {
    let [width, height] = film.size;
    let fps = film.fps;
    let name = encoder.name();
    let quality = encoder.quality(film);
    let options = format!(
        "-v error -xerror -y -f rawvideo -pix_fmt rgba -s {width}x{height} -r {fps} -i pipe:0 \
         -vf {FILTERS} {TAGS} -c:v {name} {quality} -movflags +faststart+write_colr -f mp4"
    );
    // The prefix keeps any name from being read as an option or another protocol.
    let mut target = OsString::from("file:");
    target.push(file.path());
    let mut command = ffmpeg_command();
    (command.args(options.split_whitespace()).arg(target))
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::piped());
    command
}

fn ffmpeg_command() -> Command {
    #[cfg_attr(not(windows), expect(unused_mut))]
    let mut command = Command::new("ffmpeg");
    // If the viewer has no console, Windows would open one for ffmpeg.
    #[cfg(windows)]
    {
        const CREATE_NO_WINDOW: u32 = 0x0800_0000;
        std::os::windows::process::CommandExt::creation_flags(&mut command, CREATE_NO_WINDOW);
    }
    command
}

/// On a full disk, ffmpeg may exit with 0. A finished file is a row of boxes that each begin with their length and
/// type, and `faststart` has moved the index, `moov`, ahead of the frames, `mdat`.
fn is_complete(path: &Path) -> io::Result<bool> {
    /// This length says that the real one follows, in 64 bits.
    const LONG: u32 = 1;
    const HEAD_BYTES: u64 = 8;
    let mut file = File::open(path)?;
    let end = file.metadata()?.len();
    let mut types = Vec::new();
    let mut start = 0u64;
    while start < end {
        let mut head = [[0; 4]; 2];
        file.seek(SeekFrom::Start(start))?;
        file.read_exact(head.as_flattened_mut())?;
        let mut length = u64::from(u32::from_be_bytes(head[0])).to_be_bytes();
        if head[0] == LONG.to_be_bytes() {
            file.read_exact(&mut length)?;
        }
        let length = u64::from_be_bytes(length);
        if length < HEAD_BYTES {
            return Ok(false);
        }
        types.push(head[1]);
        start = start.saturating_add(length);
    }
    Ok(start == end && types.contains(b"moov") && types.last() == Some(b"mdat"))
}

pub fn write(
    rasterizer: &mut Rasterizer,
    film: &Film,
    encoder: Encoder,
    file: &PendingFile,
    progress: &Progress,
) -> Result<Report> {
    let ffmpeg = (file.start_writer(&mut command(encoder, film, file))).map_err(cannot_start)?;
    let mut frames = ffmpeg.process().stdin.take().expect("it is piped");
    let mut messages = ffmpeg.process().stderr.take().expect("it is piped");
    let listener = std::thread::spawn(move || {
        let mut bytes = Vec::new();
        _ = messages.read_to_end(&mut bytes);
        bytes
    });
    let mut took_all = true;
    let drawn = (0..film.frames).try_for_each(|frame| {
        progress.report(f64::from(frame) / f64::from(film.frames))?;
        if took_all {
            let pixels = pollster::block_on(film.draw(rasterizer, frame, progress))?;
            took_all = frames.write_all(&pixels).is_ok();
        }
        Ok(())
    });
    drawn.inspect_err(|_: &Error| ffmpeg.stop())?;
    drop(frames);
    // ffmpeg's messages end when it exits, so the wait below holds the lock only briefly.
    let messages = listener.join().unwrap_or_default();
    let has_succeeded = ffmpeg.process().wait().is_ok_and(|end| end.success());
    if !(has_succeeded && took_all && is_complete(file.path()).unwrap_or(false)) {
        let messages = String::from_utf8_lossy(&messages);
        let reason = messages
            .lines()
            .next()
            .unwrap_or("its file is incomplete; is the disk full?");
        return Err(Error::Unavailable(format!("ffmpeg failed: {reason}")));
    }
    let [width, height] = film.size.map(|side| side.next_multiple_of(2));
    let resized = ([width, height] != film.size)
        .then(|| format!("MP4 needs even sides, so the video is {width}x{height}"));
    Ok(Report {
        notes: encoder.note().into_iter().chain(resized).collect(),
        ..Report::of_pictures(rasterizer)
    })
}
