//! The window under failing drivers, other back ends, extreme sizes and unusual input.

use super::driver::{Setup, Viewer};
use super::{CHANGED, KOCH, SAME, editing};
use crate::app::drivers::faulty_driver;
use crate::app::program::{Picture, Running, command, names, wait_for};
use crate::support::assert_mentions;
use std::process::{Command, Stdio};

const NOTICE_BACKGROUND: [u8; 4] = [0x1b, 0x20, 0x2a, 255];

/// A seeded linear congruential generator. Each call returns a number below the given bound.
fn random() -> impl FnMut(usize) -> usize {
    let mut state = 1891u64;
    move |bound| {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % bound
    }
}

#[test]
fn the_window_survives_any_size_and_being_hidden() {
    let mut viewer = Viewer::with(Setup {
        arguments: "hilbert -n 4",
        screen: Some([3840, 2160]),
        ..Setup::default()
    });
    viewer.xdotool("mousemove 3839 2159");
    let before = viewer.figure();
    viewer.xdotool("windowsize WINDOW 1 1");
    viewer.figure();
    viewer.xdotool("windowsize WINDOW 3840 2160");
    viewer.size = [3840, 2160];
    viewer.figure();
    assert!(
        viewer.screen().crop([2100, 1100], [1000, 900]).coverage() > 0.1,
        "the figure reaches past 2048 pixels"
    );
    viewer.size = [800, 600];
    viewer.xdotool("windowunmap WINDOW sleep 0.5 windowmap WINDOW");
    let mut below = random();
    viewer.xdotool(
        &(0..200)
            .map(|_| {
                format!(
                    "windowsize WINDOW {} {} sleep 0.01 ",
                    1 + below(1400),
                    1 + below(1000)
                )
            })
            .collect::<String>(),
    );
    viewer.xdotool("windowsize WINDOW 800 600");
    assert!(viewer.figure().difference(&before) < SAME);
    viewer.quit_with("q");
}

fn shows_a_notice(viewer: &Viewer) -> bool {
    let pixels = viewer.screen().crop([400, 500], [320, 26]).pixels;
    pixels
        .iter()
        .filter(|&&pixel| pixel == NOTICE_BACKGROUND)
        .count()
        > 1000
}

#[test]
fn a_device_that_is_lost_or_reset_is_rebuilt_with_the_view_and_the_text() {
    let mut viewer = Viewer::with(Setup {
        arguments: "koch.lsys",
        file: Some(("koch.lsys", KOCH)),
        environment: &[faulty_driver(), ("FAULTY_LOSE", "lose")],
        ..Setup::default()
    });
    viewer.xdotool("mousemove 560 280 click --repeat 3 4 mousemove 1690 1290 key e ctrl+End plus");
    let before = viewer.figure();
    std::fs::write(viewer.path("lose"), "").unwrap();
    for cause in ["key Left Right", "key F9"] {
        viewer.xdotool(cause);
        wait_for("the notice", || shows_a_notice(&viewer));
        assert!(viewer.figure().difference(&before) < SAME);
        wait_for("the notice to go", || !shows_a_notice(&viewer));
    }
    viewer.quit_with("minus ctrl+s Escape q");
    let saved = viewer.read("koch.lsys");
    assert_eq!(saved, format!("{KOCH}+-"), "typing goes on where it was");
}

#[test]
fn the_cube_keeps_turning_through_repeated_device_loss() {
    let mut viewer = Viewer::with(Setup {
        arguments: "hilbert3d -n 3",
        environment: &[
            faulty_driver(),
            ("FAULTY_LOSE", "lose"),
            ("WGPU_BACKEND", "vulkan"),
        ],
        ..Setup::default()
    });
    viewer.xdotool("key r");
    for count in 1..=7 {
        std::fs::write(viewer.path("lose"), "").unwrap();
        viewer.xdotool("key s");
        wait_for("the loss", || !viewer.path("lose").exists());
        let pictures = || {
            names(&viewer.path(""))
                .into_iter()
                .filter(|name| name.ends_with(".png"))
        };
        wait_for("the picture", || pictures().count() == count);
        for _ in 0..2 {
            let before = viewer.screen();
            wait_for("motion", || viewer.screen().difference(&before) > 1.0);
        }
    }
    viewer.quit_with("q");
}

#[test]
fn a_failing_adapter_falls_back_to_the_next_and_the_last_reports_why() {
    for (fault, reason) in [
        ("FAULTY_NO_SWAPCHAIN", "no swapchain"),
        ("FAULTY_LOSE_EACH_AT", "lost again and again"),
        ("FAULTY_NO_MEMORY", "emory"),
    ] {
        let environment = [faulty_driver(), (fault, "1"), ("WGPU_BACKEND", "vulkan")];
        let setup = |environment| Setup {
            environment,
            ..Setup::default()
        };
        let mut with_gl = Viewer::with(setup(&environment[..2]));
        assert!(with_gl.figure().coverage() > 0.1);
        with_gl.quit_with("q");
        drop(with_gl);
        let mut alone = Viewer::launch(setup(&environment));
        assert_eq!(alone.wait_for_exit(), Some(1));
        assert_mentions(
            alone.read("messages"),
            &["no adapter can draw", "llvmpipe", reason],
        );
    }
}

#[test]
fn held_arrows_repeat_and_other_keys_do_not() {
    let mut viewer = editing();
    let hold = |key: &str| viewer.xdotool(&format!("keydown {key} sleep 1.5 keyup {key}"));
    hold("s");
    hold("Down");
    viewer.wait_for_title("koch - order 0");
    hold("e");
    viewer.xdotool("key ctrl+End");
    hold("plus");
    viewer.quit_with("ctrl+s Escape q");
    let saved = names(&viewer.path(""));
    assert_eq!(
        saved.iter().filter(|name| name.ends_with(".png")).count(),
        1
    );
    let text = viewer.read("koch.lsys");
    assert!(text.starts_with(&format!("{KOCH}+++")), "{text}");
}

struct CubeAtRest {
    figure: Picture,
    overlay: Picture,
}

fn cube_at_rest(options: &str, backend: &str) -> CubeAtRest {
    let mut viewer = Viewer::with(Setup {
        // Otherwise a busy computer takes fewer samples, and such a picture differs at every edge.
        arguments: &format!("hilbert3d -n 2 --full-resolution {options}"),
        environment: &[("WGPU_BACKEND", backend)],
        ..Setup::default()
    });
    let figure = viewer.figure();
    let overlay = viewer.screen().crop([322, 535], [100, 22]);
    viewer.quit_with("q");
    CubeAtRest { figure, overlay }
}

#[test]
fn gl_and_basic_limits_show_the_same_window() {
    let usual = cube_at_rest("", "vulkan");
    let gl = cube_at_rest("", "gl");
    let basic = cube_at_rest("--basic-limits", "vulkan");
    assert!(gl.figure.difference(&usual.figure) < SAME);
    assert!(basic.figure.difference(&usual.figure) < SAME);
    assert!(
        basic.overlay.difference(&usual.overlay) > CHANGED,
        "the overlay names the other path"
    );
}

#[test]
fn shortcuts_work_on_a_cyrillic_keyboard() {
    let mut viewer = Viewer::start("hilbert -n 2");
    assert!(
        Command::new("setxkbmap")
            .args(["-display", viewer.display(), "ru"])
            .status()
            .expect("setxkbmap comes with Xvfb")
            .success()
    );
    viewer.figure();
    // Keycode 24 is the key that has Q on a US keyboard.
    viewer.quit_with("24");
}

#[test]
fn two_thousand_random_inputs_cause_no_crash_or_leak() {
    const KEYS: &str = "Up Up Up Up Down Left Right Right space f r c g b p m h Tab 1 2 3 4 5 Escape Escape Prior Next e i slash d F11 plus bracketleft";
    let mut viewer = Viewer::start("hilbert");
    let mut below = random();
    let keys = KEYS.split(' ').collect::<Vec<_>>();
    let mut thousand = || {
        for _ in 0..20 {
            let input = |_| match (below(4), below(800), below(600), 1 + below(3)) {
                (0, x, y, button) => format!(
                    "mousemove {x} {y} mousedown {button} mousemove {} {} mouseup {button} ",
                    below(800),
                    below(600)
                ),
                (1, x, y, _) => {
                    format!(
                        "mousemove {x} {y} click --repeat {} --delay 1 {} ",
                        1 + below(6),
                        4 + below(2)
                    )
                }
                _ => format!("key --delay 1 {} ", keys[below(keys.len())]),
            };
            // `key` takes all that follows it, so each input is a call of its own.
            (0..50)
                .map(input)
                .for_each(|input| drop(viewer.xdotool(&input)));
        }
        viewer.xdotool("key Escape Escape slash ctrl+a");
        viewer.type_text("koch-island");
        viewer.xdotool("key Return d");
        viewer.wait_for_title("koch-island -");
        viewer.resident_megabytes()
    };
    let halfway = thousand();
    let at_the_end = thousand();
    assert!(
        at_the_end < halfway + 100,
        "{halfway} MB, then {at_the_end} MB"
    );
    viewer.quit_with("Escape q");
}

#[test]
fn the_viewer_draws_on_wayland() {
    let folder = tempfile::tempdir().unwrap();
    let start = |command: &mut Command| {
        command
            .env("XDG_RUNTIME_DIR", folder.path())
            .env("XDG_STATE_HOME", folder.path())
            .env("XDG_CONFIG_HOME", folder.path())
            .env("XDG_PICTURES_DIR", folder.path())
            .current_dir(&folder)
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        Running(
            command
                .spawn()
                .expect("weston is needed: scripts/test installs it"),
        )
    };
    let options = [
        "--backend=headless-backend.so",
        "--use-pixman",
        "--debug",
        "--no-config",
        "--socket=test",
        "--idle-time=0",
        "--width=900",
        "--height=700",
    ];
    let _compositor = start(Command::new("weston").args(options));
    wait_for("weston", || folder.path().join("test").exists());
    let mut viewer = start(
        command("hilbert -n 3 --size 700x500 --color #ff00ff").env("WAYLAND_DISPLAY", "test"),
    );
    wait_for("the figure on the compositor's screen", || {
        assert!(viewer.0.try_wait().unwrap().is_none(), "the viewer ended");
        start(Command::new("weston-screenshooter").env("WAYLAND_DISPLAY", "test"))
            .0
            .wait()
            .unwrap();
        let shots = std::fs::read_dir(&folder)
            .unwrap()
            .map(|entry| entry.unwrap().path())
            .filter(|path| path.extension().is_some_and(|e| e == "png"));
        shots.max().is_some_and(|shot| {
            Picture::open(&shot)
                .pixels
                .iter()
                .filter(|&&pixel| pixel == [255, 0, 255, 255])
                .count()
                > 10_000
        })
    });
}
