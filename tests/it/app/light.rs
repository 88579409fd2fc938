//! Lighting in 3D: steady brightness, occlusion and shadows.

use super::program::*;
use super::scene_painter::ScenePainter;
use crate::support::*;
use curvescope::unstable::{Position, Quality, Scene};

const WHITE_ON_BLACK: &str = "--color #ffffff --background #000000";

/// The sRGB level of the middle half of a square picture, averaged in linear light.
fn tone(picture: &Picture) -> f64 {
    let side = picture.width / 2;
    picture.crop([side / 2; 2], [side; 2]).shrunk(side).pixels[0][1].into()
}

#[track_caller]
fn assert_gradual(tones: &[f64], largest_step: f64) {
    let is_gradual = tones
        .windows(2)
        .all(|pair| (pair[0] - pair[1]).abs() <= largest_step);
    assert!(is_gradual && tones[0] > 100.0, "{tones:?}");
}

#[test]
fn the_cube_keeps_its_brightness_from_order_to_order() {
    let tones: Vec<f64> = (2..=9)
        .map(|order| {
            tone(&picture(&format!(
                "hilbert3d -n {order} --size 320x320 {WHITE_ON_BLACK}"
            )))
        })
        .collect();
    assert_gradual(&tones, 12.0);
}

#[test]
fn brightness_does_not_jump_in_a_dolly_from_lod_boxes_to_tubes() {
    let mut painter = ScenePainter::open();
    let mut scene = Scene::fitted(&preset("hilbert3d", 21), 1.0);
    scene.style.scheme = "#ffffff".parse().ok();
    let tones: Vec<f64> = (0..24)
        .map(|step| {
            let cell_pixels = 1.5 * 1.1f64.powi(step);
            scene
                .frame(
                    Some([1e6, 1.2e6, 2_097_151.0].into()),
                    Some(256.0 / cell_pixels),
                    1.0,
                )
                .unwrap();
            tone(&painter.paint(&scene, 256, Quality::FINISHED))
        })
        .collect();
    assert_gradual(&tones, 6.0);
}

#[test]
fn coming_to_rest_does_not_change_the_tone() {
    let mut painter = ScenePainter::open();
    let mut scenes: Vec<Scene> = (2..=6)
        .map(|order| Scene::fitted(&preset("hilbert3d", order), 1.0))
        .collect();
    scenes.push(Scene {
        tip: Some(Position::default().advanced(2500.0)),
        ..scenes[2].clone()
    });
    scenes.extend(
        [("tree3d", 10), ("htree3d", 16), ("bush", 7)]
            .map(|(name, order)| Scene::fitted(&preset(name, order), 1.0)),
    );
    let mut changes = Vec::new();
    for scene in scenes {
        let [moving, finished] = [Quality::MOVING, Quality::FINISHED]
            .map(|quality| tone(&painter.paint(&scene, 400, quality)));
        let figure = &scene.figure;
        println!(
            "{} {}: {moving}, then {finished}",
            figure.grammar().name(),
            figure.order()
        );
        changes.push((moving - finished).abs());
    }
    assert!(changes.iter().all(|&change| change <= 4.0), "{changes:?}");
}

#[test]
fn tubes_darken_with_depth_in_a_whole_cube_and_in_a_part() {
    for part in ["", "--drawn 16384", "--cut z,0.5", "--apart 0.01"] {
        let found = picture(&format!(
            "hilbert3d -n 5 {part} --size 400x400 --color #ffffff --transparent"
        ));
        let mut levels: Vec<u8> = (found.pixels.iter())
            .filter(|pixel| pixel[3] == 255)
            .map(|pixel| pixel[1])
            .collect();
        levels.sort_unstable();
        let [darkest, lightest] =
            [levels.len() / 20, levels.len() * 19 / 20].map(|rank| levels[rank]);
        assert!(
            darkest < 90 && lightest > 180,
            "{part}: {darkest} to {lightest}"
        );
    }
}

const SQUARE: &str = "{f(8)^f(8)^f(8)^f(8)}";

/// The tone at the middle of a square floor. `roof` is a word that is drawn after the floor.
fn floor_under(roof: &str, orbit: &str) -> f64 {
    let text = format!("angle: 90\naxiom: [{SQUARE}]{roof}");
    let arguments = format!(
        "export --center 4,0,4 --span 1 --size 64x64 --orbit {orbit} {WHITE_ON_BLACK} --grammar"
    );
    tone(&Picture::open(
        &export_by(command(&arguments).arg(text), "png").path,
    ))
}

#[test]
fn a_polygon_casts_a_shadow_and_is_lit_from_both_sides() {
    let open = floor_under("", "0,20");
    let roofed = floor_under(&format!("+f(2)-{SQUARE}"), "0,20");
    let from_below = floor_under("", "0,-20");
    assert!(
        roofed < 0.75 * open && from_below > 0.65 * open,
        "{open}, {roofed}, {from_below}"
    );
}

#[test]
fn the_first_bar_of_an_h_tree_shows_at_every_order() {
    let has_first_bar_color = |&&[r, g, b, _]: &&[u8; 4]| r > 110 && g > r / 10 * 8 && b > r / 2;
    for order in [8, 14, 20, 64] {
        let bar = picture(&format!(
            "htree3d -n {order} --size 512x512 --center 0,0,0 --span 7"
        ))
        .crop([216, 236], [80, 40]);
        let showing = bar.pixels.iter().filter(has_first_bar_color).count();
        assert!(showing > 300, "order {order}: {showing} pixels");
    }
}

#[test]
fn a_transparent_picture_holds_the_figure_alone_and_is_the_same_every_time() {
    for figure in ["hilbert3d -n 4", "hilbert3d -n 12", "tree3d -n 10", "bush"] {
        let view = format!("{figure} --size 200x200 --background #000000");
        let alone = picture(&format!("{view} --transparent"));
        assert!(
            alone == picture(&format!("{view} --transparent")),
            "{figure}"
        );
        let on_black = picture(&view);
        let stray = std::iter::zip(&alone.pixels, &on_black.pixels)
            .filter(|(alone, on_black)| alone[3] > 24 && on_black[..3] == [0; 3]);
        assert_eq!((alone.at(0, 0), stray.count()), ([0; 4], 0), "{figure}");
        // Composite in sRGB, as image viewers do.
        let laid_on_black = alone
            .map(|pixel| pixel.map(|level| (f64::from(level) * f64::from(pixel[3]) / 255.0) as u8));
        let difference = laid_on_black.difference(&on_black);
        assert!(difference < 5.0, "{figure}: {difference}");
    }
}
