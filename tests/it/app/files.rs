//! Posters, animations, and what happens to files when things go wrong.

use super::program::*;
use crate::support::*;

#[test]
fn a_poster_has_no_seams() {
    // The poster's tiles meet at x = 1500 and y = 700. A view of that spot that fits in one tile must match it.
    for (figure, center, span) in [
        ("hilbert -n 10", "511.5,511.5", 400.0),
        ("gosper -n 4", "20,20", 30.0),
        ("dragon -n 40", "0,0", 9e5),
    ] {
        let view = |width, height: u32| {
            picture(&format!(
                "{figure} --center {center} --span {} --size {width}x{height} --line-width 1.5 --fixed-colors",
                span * f64::from(height) / 1400.0
            ))
        };
        let poster = view(3000, 1400);
        let middle = view(200, 200);
        assert!(
            middle.coverage() > 0.0
                && poster
                    .crop([1400, 600], [200, 200])
                    .differences(&middle)
                    .into_iter()
                    .max()
                    .unwrap()
                    <= 6,
            "{figure}"
        );
    }
    let cube = picture("hilbert3d -n 2 --size 2400x300 --orthographic");
    assert!(
        cube.crop([1050, 0], [300, 300])
            .difference(&picture("hilbert3d -n 2 --size 300x300 --orthographic"))
            < 0.05
    );
}

#[test]
fn a_3d_poster_has_no_seams() {
    // Equal heights give the same view. Only the wider picture is tiled, with a seam down its middle.
    for figure in [
        "hilbert3d -n 5 --drawn 30000",
        "hilbert3d -n 9",
        "tree3d -n 9",
        "bush -n 7",
        "htree3d -n 16",
    ] {
        let [tiled, whole] = [2100, 500]
            .map(|width| picture(&format!("{figure} --size {width}x300 --fixed-colors")));
        let differences = tiled
            .crop([1030, 0], [40, 300])
            .differences(&whole.crop([230, 0], [40, 300]));
        let unlike = differences.iter().filter(|&&levels| levels > 24).count();
        assert!(
            whole.coverage() > 0.03 && unlike < differences.len() / 100,
            "{figure}: {unlike}"
        );
    }
}

#[test]
fn an_export_does_not_warn_of_a_missing_xdg_runtime_dir() {
    let folder = tempfile::tempdir().unwrap();
    let output = command("export koch --size 64x64 -o a.png")
        .env_remove("XDG_RUNTIME_DIR")
        .current_dir(&folder)
        .output()
        .unwrap();
    let messages = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.success() && !messages.contains("XDG_RUNTIME_DIR"),
        "{messages}"
    );
}

#[test]
fn a_transparent_picture_keeps_its_colour_at_the_edges() {
    let found = picture("gosper -n 2 --size 200x200 --color #ff8000 --transparent");
    assert!(found.at(0, 0)[3] == 0 && found.pixels.contains(&[255, 128, 0, 255]));
    assert!(
        found
            .pixels
            .iter()
            .filter(|pixel| pixel[3] > 40)
            .all(|pixel| pixel[0] > 245 && pixel[1].abs_diff(128) < 10)
    );
}

/// The frames, and their delays in hundredths of a second.
fn animation(arguments: &str) -> (Vec<Picture>, Vec<u16>) {
    let file = export(&format!("{arguments} --size 120x120"), "gif");
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let frames = options
        .read_info(std::fs::File::open(&file.path).unwrap())
        .unwrap()
        .into_iter();
    frames
        .map(Result::unwrap)
        .map(|frame| (Picture::of(120, &frame.buffer), frame.delay))
        .unzip()
}

#[test]
fn drawing_grows_frame_by_frame_to_the_whole_figure() {
    let (frames, delays) = animation("hilbert -n 3 --animate draw --seconds 1 --fps 12");
    assert_eq!((frames.len(), delays.iter().sum()), (12, 100));
    assert!(
        frames
            .windows(2)
            .all(|pair| pair[0].coverage() < pair[1].coverage())
    );
    assert!(frames[11].difference(&picture("hilbert -n 3 --size 120x120")) < 3.0);
}

#[test]
fn an_orbit_loops_without_a_jump() {
    let (frames, _) = animation("hilbert3d -n 1 --orbit 10,20 --animate orbit --seconds 1 --fps 8");
    for (frame, yaw) in [(0, 10), (4, 190), (7, 325)] {
        assert!(
            frames[frame].difference(&picture(&format!(
                "hilbert3d -n 1 --orbit {yaw},20 --size 120x120"
            ))) < 2.0,
            "frame {frame}"
        );
    }
}

#[test]
fn morphs_and_zooms_start_and_end_where_they_should() {
    for (arguments, first, last) in [
        (
            "hilbert -n 3 --animate morph",
            "hilbert -n 1",
            "hilbert -n 3",
        ),
        ("htree -n 3 --animate morph", "htree -n 1", "htree -n 3"),
        (
            "hilbert-bos -n 3 --animate morph",
            "hilbert-bos -n 1",
            "hilbert-bos -n 3",
        ),
        (
            "hilbert -n 32 --animate zoom --center 9,9 --span 8",
            "hilbert -n 32",
            "hilbert -n 32 --center 9,9 --span 8",
        ),
    ] {
        let (frames, _) = animation(&format!("{arguments} --seconds 1 --fps 6 --color plain"));
        for (frame, still) in [(&frames[0], first), (&frames[5], last)] {
            assert!(
                frame.difference(&picture(&format!("{still} --size 120x120 --color plain"))) < 3.0,
                "{arguments} against {still}"
            );
        }
    }
}

#[test]
fn a_video_has_its_frames_whatever_its_name() {
    let folder = tempfile::tempdir().unwrap();
    let name = if cfg!(windows) {
        "-y.mp4"
    } else {
        "-y concat:a|b.mp4"
    };
    succeeds(
        command("export hilbert -n 3 --size 120x120 --seconds 1 --fps 5 --color plain -o")
            .arg(name)
            .current_dir(&folder),
    );
    let mut decoder = std::process::Command::new("ffmpeg");
    decoder
        .args([
            "-v",
            "error",
            "-i",
            &format!("file:{name}"),
            "-f",
            "rawvideo",
            "-pix_fmt",
            "rgba",
            "-",
        ])
        .current_dir(&folder);
    let frames = decoder
        .output()
        .expect("ffmpeg is needed: scripts/test installs it")
        .stdout;
    assert_eq!(frames.len(), 5 * 120 * 120 * 4);
    assert!(
        Picture::of(120, &frames[4 * 120 * 120 * 4..])
            .difference(&picture("hilbert -n 3 --size 120x120 --color plain"))
            < 5.0
    );
    assert_mentions(
        fails(
            command("export hilbert -o b.mp4")
                .current_dir(&folder)
                .env("PATH", ""),
            1,
        ),
        &["needs ffmpeg"],
    );
}

#[test]
fn absurd_work_and_missing_folders_are_refused_before_it_starts() {
    let folder = tempfile::tempdir().unwrap();
    for (extension, size, order) in [
        ("stl", "ZB", 10),
        ("glb", "ZB", 10),
        ("svg", "EB", 11),
        ("csv", "EB", 15),
    ] {
        let refusal = fails(
            command(&format!("export hilbert -n 32 -o a.{extension}")).current_dir(&folder),
            1,
        );
        assert_mentions(
            refusal,
            &[
                "18,446,744,073,709,551,615",
                size,
                &format!("fits is {order}"),
            ],
        );
    }
    assert_mentions(
        fails(
            command("export hilbert -n 15 -o nowhere/a.csv").current_dir(&folder),
            1,
        ),
        &["nowhere", "does not exist"],
    );
    assert_eq!(names(folder.path()), [""; 0]);
}

#[cfg(unix)]
#[test]
fn an_interrupt_or_a_full_disk_leaves_only_the_old_file() {
    use std::process::Command;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("old.csv");
    std::fs::write(&path, "old").unwrap();
    let assert_untouched = || {
        assert_eq!(
            (names(folder.path()), std::fs::read(&path).unwrap()),
            (vec!["old.csv".into()], b"old".into())
        )
    };

    let mut child = command("export hilbert -n 14 -o")
        .arg(&path)
        .spawn()
        .unwrap();
    while names(folder.path()).len() < 2 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    succeeds(Command::new("kill").args(["-INT", &child.id().to_string()]));
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_untouched();

    assert_mentions(
        fails(
            Command::new("sh")
                .args([
                    "-c",
                    "ulimit -f 64; exec \"$0\" export hilbert -n 9 -o \"$1\"",
                    PROGRAM,
                ])
                .arg(&path),
            1,
        ),
        &["old.csv"],
    );
    assert_untouched();
}

#[cfg(target_os = "linux")]
#[test]
fn progress_shows_on_a_terminal_and_not_in_a_pipe() {
    let folder = tempfile::tempdir().unwrap();
    let arguments = "export hilbert -n 11 -o a.csv";
    assert!(
        command(arguments)
            .current_dir(&folder)
            .output()
            .unwrap()
            .stderr
            .is_empty()
    );
    let mut on_terminal = std::process::Command::new("script");
    on_terminal
        .args(["-qec", &format!("'{PROGRAM}' {arguments}"), "/dev/null"])
        .env("TERM", "xterm")
        .current_dir(&folder);
    assert_mentions(succeeds(&mut on_terminal), &["writing", "%"]);
}

#[test]
fn csv_has_every_segment_at_full_precision() {
    let csv = exported_text("htree3d -n 6", "csv");
    assert!(csv.starts_with("x1,y1,z1,x2,y2,z2,level\n"));
    assert!(
        rows::<f64>(&csv)
            .into_iter()
            .eq(preset("htree3d", 6)
                .segments()
                .map(|s| [&s.from[..], &s.to, &[s.level.into()]].concat()))
    );
    assert_eq!(
        exported_text("--axiom F[+F]FF -n 0", "csv"),
        "x1,y1,x2,y2,level\n0,0,1,0,0\n1,0,1,1,1\n1,0,2,0,0\n2,0,3,0,0\n"
    );
    assert!(
        (255..340).contains(
            &rows::<f64>(&exported_text(
                "hilbert -n 32 --center 3000000000.5,1234567890.5 --span 16",
                "csv"
            ))
            .len()
        )
    );
}
