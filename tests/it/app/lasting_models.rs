//! Models and shadows stay on the device, and no picture shows what was there before.

use super::scene_painter::ScenePainter;
use crate::support::preset;
use curvescope::unstable::{Abilities, Canvas, Detail, Planner, Quality, Scene};

const MOVING: Detail = Detail::Moving { render_scale: 1.0 };

fn on_a_floor(name: &str, order: u32) -> Scene {
    let mut scene = Scene::fitted(&preset(name, order), 1.0);
    scene.style.floor = true;
    scene
}

#[test]
fn a_finished_picture_does_not_depend_on_how_its_view_was_reached() {
    for (name, order) in [("bush", 5), ("hilbert3d", 3)] {
        let scene = on_a_floor(name, order);
        let direct = ScenePainter::open().paint(&scene, 160, Quality::FINISHED);
        let mut painter = ScenePainter::open();
        let detours: [fn(&mut Scene); 4] = [
            |scene| scene.aids.range = Some(0..40),
            |scene| scene.camera.span /= 9.0,
            |scene| scene.camera.rotation = 70.0,
            |scene| scene.camera.yaw += 100.0,
        ];
        for detour in detours {
            let mut other = scene.clone();
            detour(&mut other);
            for quality in [Quality::FINISHED, Quality::MOVING] {
                assert!(painter.paint(&other, 160, quality) != direct);
            }
            assert!(
                painter.paint(&scene, 160, Quality::FINISHED) == direct,
                "{name}"
            );
        }
    }
}

/// The last view is a billionth of its figure, which f32 could not place from the figure's origin.
#[test]
fn a_plan_that_is_aimed_at_a_nearby_view_looks_like_that_views_own() {
    let mut close = on_a_floor("bush", 6);
    close.camera.span /= 6.0;
    let mut deep = Scene::fitted(&preset("sierpinski-pyramid", 38), 1.0);
    let tip = deep.figure.segments_from(33).next().unwrap().to;
    deep.frame(Some(tip.into()), Some(1e-9), 1.0).unwrap();
    let canvas = Canvas::whole([200; 2], MOVING);
    let mut painter = ScenePainter::open();
    painter.planner = Planner::new(Abilities::CARD);
    for (name, mut scene, degrees) in [
        ("whole", on_a_floor("tree3d", 7), 150.0),
        ("close", close, 4.0),
        ("deep", deep, 4.0),
    ] {
        let old = painter.planner.plan(&scene, &canvas);
        let before = painter.paint_plan(&old, Quality::MOVING);
        let camera = &mut scene.camera;
        camera.yaw += degrees;
        camera.center += camera.axes()[0] * camera.span / 30.0;
        camera.span *= 0.98;
        let aimed = painter.paint_plan(&old.aimed(camera, canvas).unwrap(), Quality::MOVING);
        let own = painter.paint(&scene, 200, Quality::MOVING);
        let [error, change] = [aimed, before].map(|picture| picture.difference(&own));
        assert!(error < change / 5.0, "{name}: {error}, {change}");
    }
}

#[test]
fn tiles_meet_without_a_seam() {
    let mut close = on_a_floor("bush", 6);
    close.camera.span /= 5.0;
    let mut painter = ScenePainter::open();
    for scene in [on_a_floor("tree3d", 8), on_a_floor("hilbert3d", 3), close] {
        let [left, right] = [0, 80].map(|left| {
            let tile = Canvas {
                corner: [left, 0],
                viewport: [160, 240],
                ..Canvas::whole([240; 2], Detail::Finished)
            };
            let plan = painter.planner.plan(&scene, &tile);
            let picture = painter.paint_plan(&plan, Quality::FINISHED);
            picture.crop([80 - left as usize, 0], [80, 240])
        });
        let difference = left.difference(&right);
        assert!(left.coverage() > 0.1 && difference < 0.1, "{difference}");
    }
}
