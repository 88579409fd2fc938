use crate::viewer::tests::*;

impl Harness {
    fn loupe(&self) -> Option<&Scene> {
        self.panels.insets[0].as_ref().map(|view| &view.scene)
    }
}

#[test]
fn every_order_shows_single_steps_in_the_view_or_in_the_loupe() {
    for (name, orders) in [
        ("hilbert", 6..32),
        ("hilbert3d", 5..21),
        ("dragon", 20..30),
        ("htree", 20..30),
        ("htree3d", 24..28),
    ] {
        let mut viewer = Harness::new(name, orders.start);
        let mut place: Option<DVec2> = None;
        for _ in orders {
            viewer.press(&[Key::ArrowUp]);
            let figure = &viewer.state.scene.figure;
            let (scene, height) = match &viewer.panels.insets[0] {
                Some(view) => (&view.scene, view.size[1]),
                None => (&viewer.state.scene, viewer.state.size[1]),
            };
            let step =
                figure.tree.top().summary.mean_step() * f64::from(height) / scene.camera.span;
            let case = format!("{name} {}", figure.order());
            assert!(
                step >= 1.5 && scene.pick(DVec2::ZERO, 0.2).is_some(),
                "{case}"
            );
            let now = viewer
                .loupe()
                .and_then(|loupe| viewer.state.scene.camera.project(loupe.camera.center));
            if let Some((before, now)) = place.zip(now).filter(|_| name.starts_with("hilbert")) {
                assert!(
                    before.distance(now) < 0.02,
                    "{case}: the loupe stays on its place"
                );
            }
            place = now;
        }
        assert!(place.is_some(), "{name}");
    }
}

#[test]
fn a_change_of_order_plays_in_the_loupe() {
    let mut viewer = Harness::new("hilbert", 20);
    let settled = viewer.loupe().unwrap().camera.span;
    viewer.frame(stroke(Key::ArrowUp).into(), 0.01);
    while viewer.state.scene.figure.order() == 20 {
        viewer.frame(Vec::new(), 0.01);
    }
    viewer.frame(Vec::new(), 0.25);
    viewer.frame(Vec::new(), 0.01);
    let loupe = viewer.loupe().unwrap();
    assert!(loupe.morph.is_some() && (1.01..2.0).contains(&(loupe.camera.span / settled)));
}

#[test]
fn the_loupe_shows_the_cell_at_the_pointer_and_a_click_dives_there() {
    let mut viewer = Harness::new("hilbert", 32);
    let whole = viewer.state.scene.camera;
    let place = whole.unproject(viewer.spot());
    viewer.send([Event::PointerMoved(SPOT)]);
    assert!(viewer.loupe().unwrap().camera.center.distance(place) < 1.0);
    assert!(viewer.panels.insets[1].is_none());

    viewer.click(SPOT);
    let close = viewer.state.scene.camera;
    assert!(close.center.distance(place) < 1.0 && close.span < 20.0);
    assert!(viewer.loupe().is_none() && viewer.panels.insets[1].is_some());

    viewer.frame(stroke(Key::F).into(), 0.01);
    let mut spans = vec![close.span];
    while viewer.state.is_animating() {
        viewer.frame(Vec::new(), 1.0 / 60.0);
        spans.push(viewer.state.scene.camera.span);
    }
    assert!(
        spans.windows(2).all(|pair| pair[1] / pair[0] < 1.3),
        "it flies back"
    );
    assert_eq!(viewer.state.scene.camera, whole);
    viewer.press(&[Key::L]);
    assert!(viewer.loupe().is_none());
}

#[test]
fn a_click_on_an_axis_looks_along_it_and_another_looks_back() {
    let mut viewer = Harness::new("hilbert3d", 2);
    let origin = pos2(756.0, 70.0);
    let [right, up, _] = viewer.state.scene.camera.axes();
    viewer.click(origin + vec2(right.x as f32, -up.x as f32) * 23.0);
    assert_eq!(viewer.state.scene.camera.axes()[2], DVec3::NEG_X);
    viewer.click(origin);
    assert_eq!(viewer.state.scene.camera.axes()[2], DVec3::X);
}
