//! Figures that exceed one budget are drawn whole in batches, or else come with a warning.

use super::program::{Picture, command, export, export_by};
use crate::support::{assert_mentions, preset};
use curvescope::render::{Options, Renderer};

#[test]
fn a_dense_crown_keeps_its_leaves_and_has_no_seam_between_batches() {
    let mut command = command("export bush -n 12 --size 300x300 --transparent");
    let exported = export_by(command.env("RUST_LOG", "curvescope=debug"), "png");
    let is_a_plan = |line: &&str| line.contains("] planned ");
    let plans: Vec<&str> = exported.messages.lines().filter(is_a_plan).collect();
    assert!(
        plans.len() > 1 && plans.iter().all(|plan| plan.contains("facets")),
        "{plans:?}"
    );
    assert!(!exported.messages.contains("too dense"));

    // The first cut is down the middle.
    let picture = Picture::open(&exported.path);
    let step_at = |x: usize| {
        picture
            .crop([x - 1, 60], [1, 100])
            .difference(&picture.crop([x, 60], [1, 100]))
    };
    let usual_step = (130..170).map(step_at).sum::<f64>() / 40.0;
    assert!(step_at(150) < 1.5 * usual_step);
    let crown = picture.crop([100, 80], [100, 60]);
    assert!(
        crown.pixels.iter().all(|pixel| pixel[3] == 255),
        "no hidden leaf leaves a hole"
    );
}

#[test]
fn a_figure_that_is_out_of_reach_is_refused_or_simplified_on_request() {
    let told = [
        "too dense to be drawn whole",
        "pixels across are drawn as single strokes",
    ];
    for (options, extension) in [("", "png"), ("--seconds 1 --fps 1", "gif")] {
        let messages = export(
            &format!("bush -n 16 --size 100x100 --simplify {options}"),
            extension,
        )
        .messages;
        assert!(messages.starts_with("warning: "), "{messages}");
        assert_mentions(messages, &told);
    }
    let mut renderer = Renderer::new().unwrap();
    let mut options = Options::new(100, 100);
    let refusal = renderer
        .render(&preset("bush", 16), &options)
        .unwrap_err()
        .to_string();
    let (_, order) = refusal
        .split_once("the highest order that fits is ")
        .unwrap();
    let highest: u32 = order.split('.').next().unwrap().parse().unwrap();
    assert!(highest > 8 && renderer.render(&preset("bush", highest), &options).is_ok());
    options.simplify = true;
    let mut warning_at = |order| {
        renderer
            .render(&preset("bush", order), &options)
            .unwrap()
            .warning
    };
    assert_mentions(warning_at(16).unwrap(), &told);
    assert_eq!(warning_at(4), None);
}

#[test]
fn a_range_that_covers_a_whole_box_path_leaves_nothing_out() {
    let picture = |options: &str| {
        Picture::open(&export(&format!("gilbert3d -n 4 --size 200x200 {options}"), "png").path)
    };
    assert!(picture("--drawn 999999999").difference(&picture("")) < 1.0);
}
