use super::planning::MAX_REHEARSAL_TIME;
use super::*;
use crate::plan::{Abilities, Planner};
use crate::render::painter::Quality;
use crate::view::scene::Scene;
use crate::{Figure, Grammar};
use std::sync::LazyLock;

static CUBE: LazyLock<Figure> =
    LazyLock::new(|| Figure::new(&Grammar::preset("hilbert3d").unwrap(), 1).unwrap());

fn view(yaw: f64) -> View {
    let mut scene = Scene::fitted(&CUBE, 1.0);
    scene.camera.yaw = yaw;
    View {
        scene,
        size: [64; 2],
    }
}

fn plan(scheduler: &mut Scheduler, now: Instant) {
    let job = scheduler.next_job(now).expect("there is a job");

    scheduler.deliver_plan(Planned {
        plan: Planner::new(Abilities::CARD).plan(&job.scene, &job.canvas),
        took: Duration::ZERO,
        job,
    });
}

/// A scheduler whose first view has been painted.
fn started() -> (Scheduler, Instant) {
    let now = Instant::now();
    let mut scheduler = Scheduler::new(REST_DELAY, true, now);
    scheduler.request(view(1.0));
    plan(&mut scheduler, now);
    let first = scheduler.begin_paint(now).unwrap();
    scheduler.finish_motion(&first.job, Cost::default(), true, now);
    scheduler.end_paint();
    (scheduler, now)
}

#[test]
fn the_next_view_is_planned_while_one_is_painted_and_only_the_newest_counts() {
    let (mut scheduler, now) = started();
    scheduler.request(view(2.0));
    plan(&mut scheduler, now);
    scheduler.request(view(3.0));
    scheduler.request(view(4.0));
    assert!(scheduler.next_job(now).is_err(), "one plan waits at most");
    let being_painted = scheduler.begin_paint(now).unwrap();
    assert_eq!(scheduler.next_job(now).unwrap().scene.camera.yaw, 4.0);
    scheduler.finish_motion(&being_painted.job, Cost::default(), true, now);
    assert!(scheduler.is_pending() && !scheduler.needs_rest_picture);
}

#[test]
fn the_panel_is_presented_without_its_picture_only_when_that_is_late() {
    let (mut scheduler, now) = started();
    let late = now + MAX_PANEL_DELAY;
    scheduler.request(view(2.0));
    assert_eq!(scheduler.begin_present(now), Err(Some(late)));
    assert_eq!(
        scheduler.begin_present(now + MAX_PANEL_DELAY / 2),
        Err(Some(late))
    );
    assert_eq!(scheduler.begin_present(late), Ok(()));

    let mut without_any_picture = Scheduler::new(REST_DELAY, true, now);
    without_any_picture.request(view(1.0));
    assert_eq!(without_any_picture.begin_present(late), Err(None));
}

#[test]
fn the_window_and_the_painter_never_use_the_device_at_once() {
    let (mut scheduler, now) = started();
    assert!(scheduler.begin_sample());
    assert_eq!(scheduler.begin_present(now), Err(None));
    assert!(scheduler.end_paint(), "the waiting frame is next");
    scheduler.request(view(2.0));
    plan(&mut scheduler, now);
    assert_eq!(scheduler.begin_present(now), Ok(()));
    assert!(!scheduler.begin_sample() && scheduler.begin_paint(now).is_none());
    scheduler.end_present();
    assert!(scheduler.begin_paint(now).is_some());
}

#[test]
fn an_inset_takes_turns_with_a_moving_view_and_is_drawn_only_when_it_changes() {
    let now = Instant::now();
    let mut scheduler = Scheduler::new(REST_DELAY, true, now);
    let mut purposes = Vec::new();
    for (yaw, inset_yaw) in [(1, 1), (2, 2), (3, 3), (4, 3), (5, 3), (6, 3)] {
        scheduler.request(view(yaw.into()));
        scheduler.request_insets([Some(view(inset_yaw.into())), None]);
        let job = scheduler.next_job(now).unwrap();
        if job.purpose == Purpose::Motion {
            scheduler.finish_motion(&job, Cost::default(), true, now);
        }
        purposes.push(job.purpose);
    }
    let motion = Purpose::Motion;
    let inset = Purpose::Inset(0);
    assert_eq!(purposes, [motion, inset, motion, inset, motion, motion]);
}

#[test]
fn a_view_that_stays_is_drawn_once_more_and_then_all_sleep() {
    let (mut scheduler, now) = started();
    let at_rest = now + REST_DELAY;
    scheduler.request(view(1.0));
    assert_eq!(scheduler.next_job(now).err(), Some(Some(at_rest)));
    let resting = scheduler.next_job(at_rest).unwrap();
    assert_eq!(resting.purpose, Purpose::Rest);
    assert_eq!(scheduler.next_job(at_rest).err(), Some(None));
    assert!(!scheduler.is_outdated(resting.request));
    scheduler.request(view(2.0));
    assert!(scheduler.is_outdated(resting.request));
}

#[test]
fn upcoming_scenes_are_rehearsed_once_at_rest_and_give_way_to_a_new_view() {
    let (mut scheduler, now) = started();
    let at_rest = now + REST_DELAY;
    let upcoming: Arc<[Upcoming]> = [Upcoming::Main(view(7.0))].into();
    scheduler.request_rehearsals(&upcoming, 64);
    assert_eq!(scheduler.next_job(now).err(), Some(Some(at_rest)));
    plan(&mut scheduler, at_rest);
    scheduler.request(view(2.0));
    let moving = scheduler.next_job(at_rest).unwrap();
    assert_eq!(moving.purpose, Purpose::Motion);
    scheduler.finish_motion(&moving, Cost::default(), true, now);

    let mut purposes = Vec::new();
    while let Ok(job) = scheduler.next_job(at_rest) {
        purposes.push(job.purpose);
        scheduler.request_rehearsals(&upcoming, 64);
    }
    assert_eq!(
        purposes,
        [Purpose::Rehearsal { inset: None }, Purpose::Rest]
    );
}

#[test]
fn rehearsals_fit_the_device_cover_several_samples_and_end_when_they_take_too_long() {
    let (mut scheduler, now) = started();
    let at_rest = now + REST_DELAY;
    scheduler.pacer.is_software = false;
    let upcoming = [Upcoming::Main(view(7.0)), Upcoming::Loupe(view(7.0))];
    scheduler.request_rehearsals(&upcoming.into(), 48);
    let first = scheduler.next_job(at_rest).unwrap();
    assert_eq!((first.canvas.size, first.pace()), ([48; 2], FIRST));
    let job = scheduler.next_job(at_rest).unwrap();
    assert_eq!(job.pace(), SMOOTH);

    scheduler.deliver_plan(Planned {
        plan: Planner::new(Abilities::CARD).plan(&job.scene, &job.canvas),
        took: MAX_REHEARSAL_TIME,
        job,
    });
    scheduler.begin_paint(at_rest).unwrap();
    assert_eq!(scheduler.next_job(at_rest).unwrap().purpose, Purpose::Rest);
}

#[test]
fn a_3d_inset_is_finished_once_it_has_stopped_changing() {
    let (mut scheduler, now) = started();
    scheduler.pacer.start_over(true);
    scheduler.request_insets([Some(view(1.0)), None]);
    assert_eq!(scheduler.next_job(now).unwrap().quality, Quality::MOVING);
    assert_eq!(scheduler.next_job(now).err(), Some(Some(now + REST_DELAY)));
    let again = scheduler.next_job(now + REST_DELAY).unwrap();
    assert_eq!(
        (again.purpose, again.quality),
        (Purpose::Inset(0), Quality::FINISHED)
    );
}

fn tree(yaw: f64) -> View {
    static TREE: LazyLock<Figure> =
        LazyLock::new(|| Figure::new(&Grammar::preset("tree3d").unwrap(), 3).unwrap());
    let mut scene = Scene::fitted(&TREE, 1.0);
    scene.camera.yaw = yaw;
    View {
        scene,
        size: [64; 2],
    }
}

/// Paints whatever is next, and returns its scene.
fn paint(scheduler: &mut Scheduler, now: Instant) -> Option<Scene> {
    let job = scheduler.begin_paint(now)?.job;
    scheduler.finish_motion(&job, Cost::default(), true, now);
    scheduler.end_paint();
    Some(job.scene)
}

#[test]
fn a_frame_does_not_wait_for_a_plan_and_a_late_plan_does_not_turn_it_back() {
    let (mut scheduler, now) = started();
    scheduler.request(tree(1.0));
    assert_eq!(
        paint(&mut scheduler, now),
        None,
        "the cube's plan is of no use"
    );
    plan(&mut scheduler, now);
    assert_eq!(paint(&mut scheduler, now), Some(tree(1.0).scene));

    scheduler.request(tree(2.0));
    let slow = scheduler.next_job(now).unwrap();
    for yaw in [3.0, 4.0] {
        scheduler.request(tree(yaw));
        assert_eq!(paint(&mut scheduler, now), Some(tree(yaw).scene));
    }
    scheduler.deliver_plan(Planned {
        plan: Planner::new(Abilities::CARD).plan(&slow.scene, &slow.canvas),
        took: Duration::ZERO,
        job: slow,
    });
    assert_eq!(paint(&mut scheduler, now), None);

    let mut on_a_floor = tree(5.0);
    on_a_floor.scene.style.floor = true;
    scheduler.request(on_a_floor);
    assert_eq!(
        paint(&mut scheduler, now),
        None,
        "more than the camera has changed"
    );
}

#[test]
fn the_old_scene_turns_on_until_the_shaders_of_the_new_one_are_compiled() {
    let (mut scheduler, now) = started();
    scheduler.request(tree(2.0));
    plan(&mut scheduler, now);
    let lacking = scheduler.begin_paint(now).unwrap();
    scheduler.postpone(lacking);
    scheduler.end_paint();
    assert_eq!(scheduler.next_job(now + REST_DELAY).err(), Some(None));

    scheduler.request(tree(3.0));
    plan(&mut scheduler, now);
    let stand_in = paint(&mut scheduler, now).unwrap();
    assert_eq!(
        (stand_in.figure.grammar().name(), stand_in.camera.yaw),
        ("hilbert3d", 3.0)
    );

    assert!(scheduler.resume().is_none());
    plan(&mut scheduler, now);
    assert_eq!(paint(&mut scheduler, now), Some(tree(3.0).scene));
}
