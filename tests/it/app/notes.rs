//! An option that has no effect gets a note, and an option that works gets none.

use super::program::*;
use crate::support::assert_mentions;

#[test]
fn an_option_either_changes_the_file_or_gets_a_note() {
    const OPTIONS: [&str; 13] = [
        "--size 90x60",
        "--orbit 10,50",
        "--orthographic",
        "--line-width 3",
        "--round 1",
        "--color ember",
        "--background #ffffff",
        "--transparent",
        "--range 2..5",
        "--drawn 4",
        "--apart 1",
        "--ghost",
        "--grid",
    ];
    for figure in ["hilbert -n 2", "hilbert3d -n 2"] {
        for extension in ["svg", "stl", "glb", "csv"] {
            let bytes = |file: &Exported| std::fs::read(&file.path).unwrap();
            let plain = export(figure, extension);
            assert_eq!(plain.messages, "");
            for option in OPTIONS {
                let file = export(&format!("{figure} {option}"), extension);
                let name = option.split(' ').next().unwrap();
                let has_note = file
                    .messages
                    .contains(&format!("note: {name} has no effect"));
                let has_partial_effect = file.messages.contains(&format!("note: {name} only"));
                assert!(
                    has_partial_effect || has_note == (bytes(&file) == bytes(&plain)),
                    "{figure} {option} to .{extension}: {}",
                    file.messages
                );
            }
        }
    }
}

#[test]
fn an_ignored_option_or_a_lone_point_gets_a_note() {
    for (arguments, note) in [
        ("koch --orbit 10,20", "--orbit has no effect: koch is flat"),
        ("hilbert-bos --angle 60", "never turns"),
        ("koch --seed 3", "--seed has no effect"),
        ("hilbert -n 0", "no segments at order 0"),
    ] {
        assert_mentions(
            export(&format!("{arguments} --size 40x40"), "png").messages,
            &["note: ", note],
        );
    }
    for name in curvescope::Grammar::preset_names() {
        assert_eq!(export(name, "svg").messages, "", "{name}");
    }
}

#[test]
fn options_may_stand_before_the_command() {
    assert_eq!(run("-n 3 info koch"), run("info koch -n 3"));
    assert_eq!(
        run("--angle 80 -n 2 points koch"),
        run("points koch -n 2 --angle 80")
    );
}
