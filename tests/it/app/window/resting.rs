//! The work that the viewer does at rest: preparing the next order, and completing a dense figure.

use super::driver::{Setup, Viewer};
use crate::app::program::wait_for;

fn logging(arguments: &str) -> Viewer {
    Viewer::with(Setup {
        arguments,
        environment: &[("RUST_LOG", "curvescope=debug")],
        ..Setup::default()
    })
}

#[test]
fn a_step_up_compiles_no_shader_while_it_plays() {
    // These steps begin to need a morph of the lattice, sprites, and the loupe in 2D and in 3D.
    for (name, order) in [
        ("hilbert3d", 3),
        ("hilbert", 5),
        ("hilbert", 8),
        ("hilbert3d", 7),
    ] {
        let mut viewer = logging(&format!("{name} -n {order}"));
        viewer.figure();
        let before = viewer.read("messages").len();
        viewer.xdotool("key Up");
        viewer.wait_for_title(&format!("{name} - order {}", order + 1));
        viewer.figure();
        let log = viewer.read("messages").split_off(before);
        let (playing, _) = log.rsplit_once("painting a moving frame").unwrap();
        assert!(!playing.contains("compiling"), "{name} {order}: {playing}");
        viewer.quit_with("q");
    }
}

#[test]
fn a_dense_figure_is_completed_at_rest_and_says_so_if_it_cannot_be() {
    // The overlay's warning is orange, which no bush is.
    let warns = |viewer: &Viewer| {
        let below_the_heading = viewer.screen().crop([325, 32], [300, 20]);
        below_the_heading
            .pixels
            .iter()
            .any(|&[r, g, b, _]| r > 200 && g < 190 && b < 90)
    };
    let mut viewer = logging("bush -n 12");
    wait_for("the warning", || warns(&viewer));
    let simplified = viewer.screen().crop([330, 70], [460, 400]);
    wait_for("the last batch", || {
        viewer.read("messages").contains("fraction_done: 1.0")
    });
    let whole = viewer.figure();
    for left in [60, 260] {
        let [before, after] =
            [&simplified, &whole].map(|picture| picture.crop([left, 100], [140, 140]));
        assert!(after.difference(&before) > super::CHANGED);
    }
    assert!(!warns(&viewer));
    viewer.xdotool("key Up Up Up Up");
    viewer.wait_for_title("bush - order 16");
    viewer.figure();
    assert!(warns(&viewer));
    viewer.quit_with("q");
}
