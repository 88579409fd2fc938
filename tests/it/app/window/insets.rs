//! The loupe, the overview and the word, in the real window at 800 x 600.

use super::driver::Viewer;
use super::{CHANGED, SAME};
use crate::app::program::Picture;

/// The mean difference between neighbouring pixels. It is high for lines, and low for an even tone.
fn detail(picture: &Picture) -> f64 {
    let size = [picture.width - 1, picture.height()];
    picture
        .crop([0, 0], size)
        .difference(&picture.crop([1, 0], size))
}

fn loupe(viewer: &Viewer) -> Picture {
    viewer.figure();
    viewer.screen().crop([650, 372], [130, 130])
}

#[test]
fn each_order_changes_the_loupe_and_a_click_on_it_zooms_in() {
    for (arguments, title) in [
        ("hilbert -n 30", "hilbert - order 31"),
        ("hilbert3d -n 19", "hilbert3d - order 20"),
    ] {
        let mut viewer = Viewer::start(arguments);
        let before = loupe(&viewer);
        viewer.xdotool("key Up");
        viewer.wait_for_title(title);
        let after = loupe(&viewer);
        let whole = viewer.figure();
        assert!(detail(&after) > 8.0 && after.difference(&before) > CHANGED && viewer.is_idle());

        viewer.click([700, 430]);
        let middle = |picture: Picture| picture.crop([150, 100], [150, 150]);
        assert!(detail(&middle(viewer.figure())) > 3.0 * detail(&middle(whole.clone())));
        let overview = viewer.screen().crop([335, 428], [74, 74]);
        assert!(overview.shrunk(2).coverage() > 0.5);
        viewer.xdotool("key f");
        assert!(middle(viewer.figure()).difference(&middle(whole)) < SAME);
        viewer.xdotool("key l");
        assert!(detail(&loupe(&viewer).crop([0, 0], [130, 100])) < 3.0);
        viewer.quit_with("q");
    }
}

#[test]
fn the_word_opens_from_the_panel_and_steps() {
    let mut viewer = Viewer::start("hilbert -n 2");
    viewer.click([698, 581]);
    let whole = viewer.figure();
    let tape = |viewer: &Viewer| viewer.screen().crop([370, 424], [370, 26]);
    let first = tape(&viewer);
    viewer.xdotool("key period period period period");
    assert!(
        viewer.figure().difference(&whole) > CHANGED && tape(&viewer).difference(&first) > CHANGED
    );
    viewer.xdotool("key comma comma comma comma");
    viewer.figure();
    assert!(tape(&viewer).difference(&first) < SAME);
    viewer.quit_with("q");
}
