//! The main flows in the real window. Positions are those of the panel at 800 x 600.

mod card;
mod drafts;
mod driver;
mod faults;
mod insets;
mod presenting;
mod resting;
mod screen_reader;
mod settings;
mod under_wine;
mod validation;
mod xvfb;

use super::program::{Picture, picture, wait_for};
use driver::{Setup, Viewer};

/// Pictures count as changed above this mean difference, in levels of 255, and as the same below `SAME`.
const CHANGED: f64 = 3.0;
const SAME: f64 = 0.3;

#[test]
fn keys_step_the_order_and_a_drag_orbits_the_cube() {
    let mut viewer = Viewer::start("hilbert -n 3");
    viewer.wait_for_title("hilbert - order 3");
    assert!(viewer.has_an_icon());
    let third = viewer.figure();
    viewer.xdotool("key Up plus Down");
    viewer.wait_for_title("hilbert - order 4");
    assert!(viewer.figure().difference(&third) > CHANGED);
    viewer.xdotool("key minus");
    viewer.wait_for_title("hilbert - order 3");
    assert!(viewer.figure().difference(&third) < SAME);

    viewer.xdotool("key Right");
    viewer.wait_for_title("hilbert3d - order 3");
    let cube = viewer.figure();
    viewer.xdotool("mousemove 500 300 mousedown 1 mousemove 560 320 mouseup 1 mousemove 1690 1290");
    assert!(viewer.figure().difference(&cube) > CHANGED);
    viewer.xdotool("key --repeat 30 --delay 20 Up");
    viewer.wait_for_title("hilbert3d - order 21");
    assert!(viewer.figure().coverage() > 0.3 && viewer.is_idle());
    viewer.quit_with("q");
}

#[test]
fn the_turning_cube_is_as_crisp_as_at_rest() {
    let sharpness = |picture: Picture| {
        picture
            .crop([0, 0], [459, 400])
            .difference(&picture.crop([1, 0], [459, 400]))
    };
    let mut viewer = Viewer::start("hilbert3d -n 5");
    let at_rest = viewer.figure();
    viewer.xdotool("key r sleep 2");
    wait_for("a crisp frame in motion", || {
        let moving = viewer.screen().crop([330, 70], [460, 400]);
        moving.difference(&at_rest) > CHANGED
            && sharpness(moving) > 0.9 * sharpness(at_rest.clone())
    });
    viewer.quit_with("q");
}

#[test]
fn a_figure_is_chosen_by_click_and_by_search_and_follows_a_slider() {
    let mut viewer = Viewer::start("");
    viewer.figure();
    viewer.xdotool("mousemove 250 120 sleep 0.3 click 1");
    viewer.wait_for_title("hilbert-bos -");
    viewer.xdotool("key slash");
    viewer.type_text("htree");
    viewer.xdotool("key Return 2");
    viewer.wait_for_title("htree -");
    let before = viewer.figure();
    viewer.xdotool("mousemove 195 169 sleep 0.3 mousedown 1 sleep 0.3 mousemove 170 169");
    assert!(
        viewer.figure().coverage() < before.coverage() * 0.8,
        "a lower ratio thins the tree while the button is still down"
    );
    viewer.xdotool("mouseup 1");
    viewer.drag([170, 169], [200, 169]);
    assert!(viewer.figure().coverage() > before.coverage() * 0.8);
    viewer.quit_with("q");
}

const KOCH: &str = "axiom: F\nangle: 60\norder: 3\nF -> F+F--F+F";

fn editing() -> Viewer {
    Viewer::with(Setup {
        arguments: "koch.lsys",
        file: Some(("koch.lsys", KOCH)),
        ..Setup::default()
    })
}

fn shows_an_error(viewer: &Viewer) -> bool {
    viewer
        .screen()
        .crop([0, 60], [310, 440])
        .pixels
        .contains(&[0xff, 0x8a, 0x8a, 255])
}

#[test]
fn a_broken_rule_is_marked_and_mended_and_saved() {
    let mut viewer = editing();
    viewer.xdotool("key e ctrl+End");
    let good = viewer.figure();
    viewer.type_text("[q+F");
    wait_for("the mark", || shows_an_error(&viewer));
    assert!(
        viewer.figure().difference(&good) < SAME,
        "the last good picture stays, and q is no shortcut here"
    );
    viewer.type_text("]");
    assert!(viewer.figure().difference(&good) > 1.0 && !shows_an_error(&viewer));
    viewer.xdotool("key Escape q");
    viewer.figure();
    assert_eq!(viewer.read("koch.lsys"), KOCH, "quitting asks first");
    viewer.quit_with("Return");
    assert_eq!(viewer.read("koch.lsys"), format!("{KOCH}[q+F]"));
}

#[test]
fn an_outside_edit_reloads_but_never_over_typing() {
    let mut viewer = editing();
    std::fs::write(viewer.path("koch.lsys"), format!("name: written\n{KOCH}")).unwrap();
    viewer.wait_for_title("written -");
    let by_rename = |name: &str| {
        std::fs::write(viewer.path("new"), format!("name: {name}\n{KOCH}")).unwrap();
        std::fs::rename(viewer.path("new"), viewer.path("koch.lsys")).unwrap();
    };
    by_rename("renamed");
    viewer.wait_for_title("renamed -");
    viewer.xdotool("key e ctrl+End plus");
    viewer.figure();
    by_rename("theirs");
    viewer.figure();
    viewer.xdotool("key ctrl+s");
    viewer.figure();
    assert_eq!(viewer.read("koch.lsys"), format!("name: theirs\n{KOCH}"));
    viewer.quit_with("Return ctrl+q");
    assert_eq!(viewer.read("koch.lsys"), format!("name: renamed\n{KOCH}+"));
}

#[test]
fn hovering_labels_a_cell_and_saving_a_picture_never_overwrites() {
    let mut viewer = Viewer::start("hilbert -n 2");
    let plain = viewer.figure();
    viewer.xdotool("mousemove 500 330");
    let labelled = viewer
        .figure()
        .differences(&plain)
        .into_iter()
        .enumerate()
        .filter(|&(_, difference)| difference > 40)
        .map(|(i, _)| (i % 460 + 330, i / 460 + 70));
    let near_the_pointer: Vec<bool> = labelled
        .map(|(x, y)| (480..640).contains(&x) && (260..360).contains(&y))
        .collect();
    assert!(near_the_pointer.len() > 200 && !near_the_pointer.contains(&false));
    viewer.quit_with("s s q");
    let [first, second] = ["hilbert-order-2.png", "hilbert-order-2-2.png"]
        .map(|name| Picture::open(&viewer.path(name)));
    assert!(first == second && first.crop([14, 70], [460, 400]).difference(&plain) < SAME);
}

#[test]
fn scale_factor_2_doubles_everything() {
    let normal = Viewer::start("gosper -n 2");
    normal.figure();
    let expected = normal.screen().shrunk(4);
    drop(normal);
    let mut viewer = Viewer::with(Setup {
        arguments: "gosper -n 2",
        environment: &[("WINIT_X11_SCALE_FACTOR", "2")],
        size: Some([1600, 1200]),
        ..Setup::default()
    });
    viewer.figure();
    assert!(viewer.screen().shrunk(8).difference(&expected) < CHANGED);
    viewer.quit_with("q");
}

#[test]
fn the_export_button_writes_a_file_and_the_copied_command_makes_the_same() {
    let mut viewer = Viewer::start("hilbert3d -n 2");
    viewer.xdotool("key 5");
    viewer.click([200, 296]);
    wait_for("the file", || viewer.path("hilbert3d-order-2.png").exists());
    viewer.click([90, 371]);
    viewer.xdotool("key e ctrl+a ctrl+v ctrl+s");
    wait_for("the pasted command", || {
        viewer.path("hilbert3d.lsys").exists()
    });
    let copied = viewer.read("hilbert3d.lsys");
    let again = picture(copied.strip_prefix("curvescope ").unwrap());
    assert!(again == Picture::open(&viewer.path("hilbert3d-order-2.png")));
    viewer.quit_with("Escape q");
}
