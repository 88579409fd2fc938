//! Under default settings, nothing is leaked, lost or silently wrong.

use super::program::*;
use crate::support::*;
use std::fs;
use std::process::Command;
use tempfile::TempDir;

const OWN: &str = "# secret plan\naxiom: F # secret too\nF -> F+F^F\nangle: 60\n";

fn folder_with(name: &str, bytes: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join(name), bytes).unwrap();
    folder
}

fn inside(folder: &TempDir, arguments: &str) -> Command {
    let mut command = command(arguments);
    command.current_dir(folder);
    command
}

#[test]
fn a_file_holds_own_rules_only_on_request_and_never_comments_or_a_file_name() {
    let folder = folder_with("secret.lsys", OWN);
    for (options, extension) in [
        ("", "png"),
        ("", "svg"),
        ("", "glb"),
        ("", "stl"),
        ("--link", "svg"),
        ("--link", "png"),
    ] {
        let arguments = format!("export secret.lsys -n 2 --size 64x64 {options} -o a.{extension}");
        succeeds(&mut inside(&folder, &arguments));
        let bytes = fs::read(folder.path().join("a").with_extension(extension)).unwrap();
        let text = String::from_utf8_lossy(&bytes);
        assert!(!text.contains("secret"), "{arguments}");
        assert_eq!(text.contains("axiom"), options == "--link", "{arguments}");
    }
    let [from_picture, from_file] = ["points a.png", "points secret.lsys -n 2"]
        .map(|words| succeeds(&mut inside(&folder, words)));
    assert_eq!(from_picture, from_file);
}

#[test]
fn no_message_passes_an_escape_on() {
    let folder = folder_with("rows.bed", "chr\x1b[31m\t1\t5\n");
    for arguments in [
        "info #koch&set=%1B%5B31m=2",
        "info \x1b[31m.lsys",
        "info koch --entry \x1b[31m",
        "info koch --\x1b[31m",
        "export koch -o \x1b[31m/a.png",
        "export --data rows.bed --at chr\x1b[31m:99 -o a.png",
    ] {
        let output = inside(&folder, arguments)
            .env("CLICOLOR_FORCE", "1")
            .output()
            .unwrap();
        assert!(
            !output.status.success() && !output.stderr.is_empty(),
            "{arguments:?}"
        );
        assert!(!output.stderr.contains(&0x1b), "{arguments:?}");
    }
}

#[test]
fn no_export_replaces_an_input_or_a_read_only_file() {
    let folder = folder_with("rows.csv", "1,2\n3,4\n");
    let path = |name: &str| folder.path().join(name);
    succeeds(&mut inside(&folder, "export koch --size 32x32 -o a.png"));
    let picture = fs::read(path("a.png")).unwrap();
    let mut piped = inside(&folder, "export --data - -o rows.csv");
    piped.stdin(fs::File::open(path("rows.csv")).unwrap());
    for mut command in [piped, inside(&folder, "export a.png -n 1 -o ./a.png")] {
        assert_mentions(fails(&mut command, 2), &["being read"]);
    }
    let usual = path("a.png").metadata().unwrap().permissions();
    let mut read_only = usual.clone();
    read_only.set_readonly(true);
    fs::set_permissions(path("a.png"), read_only).unwrap();
    assert_mentions(
        fails(&mut inside(&folder, "export dragon -o a.png"), 1),
        &["read-only"],
    );
    fs::set_permissions(path("a.png"), usual).unwrap();
    assert_eq!(fs::read(path("a.png")).unwrap(), picture);
    assert_eq!(fs::read(path("rows.csv")).unwrap(), b"1,2\n3,4\n");
}

#[test]
fn what_would_be_empty_or_wrong_is_refused_with_its_cause() {
    let folder = folder_with("rows.csv", "10.0.0.1\n");
    succeeds(&mut inside(
        &folder,
        "export --data rows.csv --size 64x64 -o map.png",
    ));
    for (arguments, code, cause) in [
        (
            "export koch --center 900,900 --span 1 -o a.png",
            1,
            "no part of koch",
        ),
        (
            "export koch --center 900,900 --span 1 -o a.svg",
            1,
            "no part of koch",
        ),
        (
            "export hilbert3d -n 9 --center 9000,0,0 --span 50 -o a.png",
            1,
            "no part of hilbert3d",
        ),
        ("export hilbert -n 0 -o a.csv", 1, "no segments"),
        ("export --axiom {f+f+f} -o a.csv", 1, "polygons"),
        ("export map.png -o a.png", 2, "--data"),
        ("locate hilbert 3 4", 2, "-n"),
        ("ranges hilbert 1,1 3,4", 2, "-n"),
        ("points hilbert --indices rows.csv", 2, "-n"),
    ] {
        assert_mentions(fails(&mut inside(&folder, arguments), code), &[cause]);
    }
    assert_eq!(names(folder.path()).len(), 2);
}

#[test]
fn a_maps_link_holds_the_roles_of_its_columns_but_not_their_names() {
    let folder = folder_with("rows.csv", "ip,hits,secret\n10.0.0.1,5,70\n");
    succeeds(&mut inside(
        &folder,
        "export --data rows.csv --columns ip,secret --size 64x64 -o map.png",
    ));
    succeeds(&mut inside(
        &folder,
        "export map.png --data rows.csv -o cells.csv",
    ));
    let read = |name: &str| {
        String::from_utf8_lossy(&fs::read(folder.path().join(name)).unwrap()).into_owned()
    };
    assert!(read("cells.csv").ends_with(",70\n") && !read("map.png").contains("secret"));
}

#[test]
fn a_box_may_cross_the_180th_meridian() {
    for figure in ["hilbert -n 5", "morton -n 5", "moore -n 4"] {
        let runs = |rest: &str| {
            rows::<u64>(&run(&format!(
                "ranges {figure} --bounds -180,-90,180,90 {rest}"
            )))
        };
        let cells = |runs: &[Vec<u64>]| Vec::from_iter(runs.iter().flat_map(|run| run[0]..=run[1]));
        let mut expected = cells(&[runs("150,-30 180,40"), runs("-180,-30 -160,40")].concat());
        expected.sort();
        let exact = runs("150,-30 -160,40");
        assert_eq!(cells(&exact), expected, "{figure}");
        assert!(exact.windows(2).all(|pair| pair[0][1] + 1 < pair[1][0]));
        let cover = runs("150,-30 -160,40 --max 3");
        assert!(cover.len() == 3 && cover.concat().iter().all(|end| expected.contains(end)));
        assert!(expected.iter().all(|cell| cells(&cover).contains(cell)));
    }
}
