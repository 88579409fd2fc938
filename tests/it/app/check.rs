//! `curvescope check`, on a sound driver and on faulty ones.

use super::program::*;
use crate::support::assert_mentions;

/// The cells of the table's row for a test.
fn row<'a>(report: &'a str, test: &str) -> Vec<&'a str> {
    let mut rows = report
        .lines()
        .map(|line| line.split('|').map(str::trim).skip(1).collect::<Vec<_>>());
    rows.find(|cells| cells.first() == Some(&test))
        .unwrap_or_else(|| panic!("no {test} in {report}"))
}

#[test]
fn a_sound_adapter_passes_with_every_shader_and_leaves_no_files() {
    let folder = tempfile::tempdir().unwrap();
    let mut check = command("check");
    let output = check
        .env("RUST_LOG", "curvescope=debug")
        .current_dir(&folder)
        .output()
        .unwrap();
    let [report, log] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(output.status.success(), "{report}");
    assert_mentions(
        &report,
        &[
            env!("CARGO_PKG_VERSION"),
            "Adapter: ",
            "All tests have passed",
        ],
    );
    assert_eq!(row(&report, "cell-indices")[1..3], ["ok", "0 cells"]);
    assert!(row(&report, "hilbert")[3].ends_with(" ms"), "{report}");
    assert_eq!(names(folder.path()), [""; 0]);
    let primitives = names(&crate::support::data("../../src/primitive"));
    for name in primitives.iter().filter(|name| *name != "mod.rs") {
        let line = format!("compiling the {}", name.trim_end_matches(".rs"));
        assert!(log.contains(&line), "no case draws with {name}");
    }
}

#[cfg(target_os = "linux")]
fn on_a_faulty_driver(fault: &str, value: &str) -> (String, String, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let mut check = command("check --adapter vulkan");
    // The shaders keep their names only with debug information.
    check.envs([
        super::drivers::faulty_driver(),
        (fault, value),
        ("WGPU_DEBUG", "1"),
    ]);
    let output = check.current_dir(&folder).output().unwrap();
    let [report, message] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(1), "{report}{message}");
    (report, message, folder)
}

#[cfg(target_os = "linux")]
#[test]
fn a_broken_shader_fails_its_figures_and_their_pairs_are_written() {
    let (report, message, folder) = on_a_faulty_driver("FAULTY_MISCOMPILE", "Blade");
    assert_eq!(
        [row(&report, "flower")[1], row(&report, "cube")[1]],
        ["FAILED", "ok"]
    );
    assert_mentions(message, &["flower", "curvescope-check"]);
    let pairs = folder.path().join("curvescope-check");
    let [drawn, reference] =
        ["drawn", "reference"].map(|kind| Picture::open(&pairs.join(format!("flower.{kind}.png"))));
    assert!(drawn.difference(&reference) > 1.0 && !pairs.join("cube.drawn.png").exists());
}

#[cfg(target_os = "linux")]
#[test]
fn a_lost_device_fails_one_test_and_the_others_go_on() {
    let (report, ..) = on_a_faulty_driver("FAULTY_LOSE_AT", "1");
    assert_mentions(row(&report, "cell-indices").join(" "), &["FAILED", "lost"]);
    assert_eq!(row(&report, "map")[1], "ok");
}
