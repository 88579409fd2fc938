//! Chooses the models that a view needs: those to draw, and those that cast the shadows.

use super::SpacePlan;
use super::branches::Branches;
use super::floor::Ground;
use super::frustum::{FULL_DETAIL_RADIUS, Frustum, Outlook};
use super::guides;
use super::light::Lighting;
use super::model::Model;
use super::modeller::{Modeller, Request};
use super::shadows::{self, Casters, PROBE_MAP_SIDE, Sphere};
use super::width_curve::WidthCurve;
use crate::figure::aabb::Aabb;
use crate::plan::layer::{Layer, Role};
use crate::plan::memo::WeakMemo;
use crate::plan::{Canvas, Detail, Engine};
use crate::view::camera::{Camera, FOCAL_LENGTH, MIN_EXTENT};
use crate::view::scene::Scene;
use glam::DVec3;
use std::sync::Arc;

/// A graphics card draws this many times the usual budget in a moving picture, since it is uploaded only once.
const GENEROSITY_OF_A_CARD: f64 = 4.0;
/// The casters of a dense figure get this much of it, since each batch of the picture draws them again.
const GENEROSITY_FOR_DENSE_CASTERS: f64 = 0.4;
/// A wide plan is made for the nearest multiple of this angle, in degrees.
const TURN_STEP: f64 = 3.0;
/// Shadow maps reach this far from the view's centre, in eye distances. Probes reach further, with less detail.
const SHADOW_RADIUS: f64 = 0.75;
const PROBE_RADIUS: f64 = 3.0;
/// In a moving picture, the side of the sun's map for a close view, and the largest on a software adapter.
const KEPT_MAP_SIDE: u32 = 2000;
const KEPT_MAP_SIDE_IN_SOFTWARE: u32 = 336;
/// On a software adapter, the probes follow the tip in this many steps.
const TIP_STEPS: f64 = 48.0;

pub struct SpacePlanner {
    /// Whether the adapter draws with the cores that also plan.
    is_software: bool,
    modeller: Modeller,
    guides: WeakMemo<Request, Model>,
}

/// One picture that is being planned.
struct Picture<'a> {
    scene: &'a Scene,
    canvas: &'a Canvas,
    engine: Engine,
    /// The sphere around the figure with its lines' widths.
    whole: Sphere,
}

impl SpacePlanner {
    pub fn new(is_software: bool) -> Self {
        Self {
            is_software,
            modeller: Modeller::default(),
            guides: WeakMemo::default(),
        }
    }

    pub fn plan(
        &mut self,
        scene: &Scene,
        canvas: &Canvas,
        layers: &[Layer],
        engine: Engine,
    ) -> SpacePlan {
        let main = &layers[0];
        let width_of =
            |layer: &Layer| layer.brush.widest(&layer.figure) * scene.camera.span / canvas.height();
        let bounds_of = |layer: &Layer| {
            let root = layer.root(DVec3::ZERO, 1.0);
            layer.figure.tree.bounds(&root).grown(width_of(layer))
        };
        let mut bounds = layers.iter().map(bounds_of).fold(Aabb::EMPTY, Aabb::union);
        let picture = Picture {
            scene,
            canvas,
            engine,
            whole: Sphere::around(main.figure.tree.top().bounds, width_of(main)),
        };
        let mut models: Vec<_> = (layers.iter())
            .map(|layer| self.drawn(&picture, layer, bounds))
            .collect();
        if scene.aids.grid {
            bounds = bounds.union(guides::grid_bounds(scene));
            models.push(self.guides(&picture, models[0].outlook));
        }
        let ground = scene.style.floor.then(|| {
            let zenith = scene.camera.zenith();
            let heights = main.figure.hull().iter().map(|point| point.dot(zenith));
            let lowest = heights.fold(f64::INFINITY, f64::min);
            Ground::new(
                scene,
                main.figure.tree.top().bounds,
                lowest - width_of(main) / 2.0,
            )
        });
        let mut lighting = Lighting::new(scene, main.figure.tree.top().bounds, &models[0]);
        if picture.whole.radius > MIN_EXTENT {
            self.add_casters(&picture, main, &models[0], &mut lighting);
        }
        SpacePlan {
            canvas: *canvas,
            frustum: Frustum::new(&scene.camera, canvas),
            models,
            lighting,
            ground: ground.flatten(),
            marks: None,
            bounds,
        }
    }

    /// A lattice is planned for each camera, since that takes only a few hundred faces. Other models are made to last.
    fn drawn(&mut self, picture: &Picture, layer: &Layer, bounds: Aabb) -> Arc<Model> {
        let Picture { scene, canvas, .. } = *picture;
        let exact = picture.request(layer.role, Outlook::Exact);
        if let Some(lattice) = self.modeller.marched(&exact, layer) {
            return Arc::new(lattice);
        }
        let camera = &scene.camera;
        let is_near_the_center = |corner: DVec3| {
            corner.distance(camera.center) <= FULL_DETAIL_RADIUS * camera.distance()
        };
        let is_orbited =
            canvas.viewport == canvas.size && bounds.corners().into_iter().all(is_near_the_center);
        let is_fleeting = canvas.detail.is_moving() && scene.is_changing_order();
        let is_light =
            is_orbited && !is_fleeting && !self.modeller.is_worth_culling(scene, canvas, layer);
        // On a software adapter a plan that culls is quicker than drawing what it spares, and runs on the same cores.
        let must_last = canvas.detail.is_moving() && !self.is_software;
        let lasting = |outlook| Request {
            generosity: GENEROSITY_OF_A_CARD,
            ..picture.request(layer.role, outlook)
        };
        let request = match (is_light, must_last, is_orbited) {
            (true, ..) => picture.request(layer.role, Outlook::AllRound),
            (false, true, true) => lasting(Outlook::AllRound),
            (false, true, false) => lasting(Outlook::Wide),
            (false, false, _) => exact,
        };
        self.modeller.model(request, || layer.clone())
    }

    fn guides(&mut self, picture: &Picture, outlook: Outlook) -> Arc<Model> {
        let request = picture.request(Role::Main, outlook);
        self.guides.get(&request).unwrap_or_else(|| {
            let frustum = request.frustum();
            let curve = WidthCurve::plain(1.0);
            let mut branches = Branches::default();
            let borders = guides::octant_borders(picture.scene, &frustum);
            branches.add(&borders, &frustum, &curve);
            (self.guides).insert(request, Model::new(&frustum, &curve, branches))
        })
    }

    /// Casters depend on the whole picture and never on a tile, so that tiles meet without a seam.
    fn add_casters(
        &mut self,
        picture: &Picture,
        main: &Layer,
        drawn: &Arc<Model>,
        lighting: &mut Lighting,
    ) {
        let Picture { scene, canvas, .. } = *picture;
        let is_moving = canvas.detail.is_moving();
        let stepped = stepped_camera(&scene.camera, picture.whole);
        let camera = if is_moving { stepped } else { scene.camera };
        let sphere = picture.whole.near(&camera, SHADOW_RADIUS);
        let side = shadows::map_side(sphere, &camera, canvas);
        // A lattice that fills its box estimates its own light, unless the maps can tell its tubes apart.
        let lattice = drawn.lattice.as_ref();
        let is_convex = lattice.is_some_and(|lattice| !lattice.features.filling.is_hollow());
        let needs_probes = !is_convex || scene.style.floor;
        let needs_map =
            |side| needs_probes || shadows::resolution(lighting.spacing, sphere.texel(side)) > 0.0;
        let fine = |side| picture.casting(scene, camera, sphere, side);
        let thinned = |request| Request {
            is_thinned: true,
            ..request
        };
        if is_moving {
            let side = match self.is_software {
                true => side.min(KEPT_MAP_SIDE_IN_SOFTWARE),
                false if sphere.is_whole => side,
                false => KEPT_MAP_SIDE,
            };
            // On a software adapter only the floor has time to read the map.
            if needs_map(side) && (scene.style.floor || !self.is_software) {
                lighting.sun_casters = Some(self.casters(fine(side), sphere, side));
            }
        } else if needs_map(side) {
            let is_dense = lattice.is_none() && self.modeller.is_worth_culling(scene, canvas, main);
            let for_sun = if drawn.outlook == Outlook::AllRound {
                Casters::new(drawn.clone(), sphere, side)
            } else if sphere.is_whole && is_dense {
                self.casters(
                    seen_from(lighting.sky.sun, sphere, side, fine(side)),
                    sphere,
                    side,
                )
            } else {
                self.casters(fine(side), sphere, side)
            };
            lighting.sun_casters = Some(for_sun.shared_in(canvas, is_dense));
            let side = shadows::sky_map_side(side);
            lighting.sky_casters = Some(self.casters(thinned(fine(side)), sphere, side));
        }
        if needs_probes {
            let steady = match is_moving && self.is_software {
                true => steadied(scene),
                false => scene.clone(),
            };
            let whole = Sphere::around(steady.shape().tree.top().bounds, 0.0);
            let sphere = whole.near(&stepped, PROBE_RADIUS);
            let request = picture.casting(&steady, stepped, sphere, PROBE_MAP_SIDE);
            lighting.probe_casters = Some(self.casters(thinned(request), sphere, PROBE_MAP_SIDE));
        }
    }

    fn casters(&mut self, request: Request, sphere: Sphere, side: u32) -> Casters {
        let (scene, canvas) = (request.scene.clone(), request.canvas);
        let layer = || Layer::all(&scene, &canvas).swap_remove(0);
        Casters::new(self.modeller.model(request, layer), sphere, side)
    }
}

impl Picture<'_> {
    /// Asks for the figure in and around a sphere, as finely as a map of this side needs. Lines are as wide as `camera` sees them.
    fn casting(&self, scene: &Scene, camera: Camera, sphere: Sphere, side: u32) -> Request {
        let mut scene = Scene {
            camera: from_no_side(camera),
            ghost: None,
            ..scene.clone()
        };
        scene.aids.grid = false;
        scene.style.spread = false;
        let scale = self.canvas.detail.render_scale();
        let size = (self.canvas.size).map(|side| (f64::from(side) / scale).round() as u32);
        let canvas = Canvas::whole(size, Detail::Finished);
        let light = Camera {
            center: sphere.center,
            span: sphere.radius / FULL_DETAIL_RADIUS / FOCAL_LENGTH,
            ..scene.camera
        };
        let height = (light.span / sphere.texel(side)).round() as u32;
        Request {
            scene,
            canvas,
            role: Role::Main,
            outlook: Outlook::AllRound,
            observer: (light, Canvas::whole([height; 2], Detail::Finished)),
            generosity: 1.0,
            is_for_shadows: true,
            is_thinned: false,
            engine: self.engine,
        }
    }

    /// Requests that differ only in what their outlook allows for are made equal, so that they find the same model.
    fn request(&self, role: Role, outlook: Outlook) -> Request {
        let mut scene = self.scene.clone();
        let mut canvas = *self.canvas;
        let camera = &mut scene.camera;
        match outlook {
            Outlook::Exact => {}
            Outlook::Wide => {
                camera.yaw = (camera.yaw / TURN_STEP).round() * TURN_STEP;
                camera.pitch = (camera.pitch / TURN_STEP).round() * TURN_STEP;
            }
            Outlook::AllRound => {
                *camera = from_no_side(*camera);
                if canvas.detail.render_scale() == 1.0 {
                    canvas.detail = Detail::Finished;
                }
            }
        }
        Request {
            observer: (scene.camera, canvas),
            scene,
            canvas,
            role,
            outlook,
            generosity: 1.0,
            is_for_shadows: false,
            is_thinned: false,
            engine: self.engine,
        }
    }
}

/// Asks only for what the sun sees of a figure. Its disc is too small to look past much.
fn seen_from(sun: DVec3, sphere: Sphere, side: u32, request: Request) -> Request {
    let camera = Camera {
        span: 2.0 * sphere.radius,
        yaw: sun.x.atan2(sun.z).to_degrees(),
        pitch: sun.y.asin().to_degrees(),
        rotation: 0.0,
        perspective: false,
        ..request.observer.0
    };
    Request {
        outlook: Outlook::Exact,
        observer: (camera, Canvas::whole([side; 2], Detail::Finished)),
        generosity: GENEROSITY_FOR_DENSE_CASTERS,
        ..request
    }
}

/// A scene like this one that changes less often, so that its probes last.
fn steadied(scene: &Scene) -> Scene {
    let stepped = |tip| {
        let spread = scene.in_view(&scene.figure, 1.0);
        spread.position((spread.fraction(tip) * TIP_STEPS).floor() / TIP_STEPS)
    };
    Scene {
        morph: None,
        growth: None,
        tip: scene.tip.map(stepped),
        ..scene.clone()
    }
}

fn from_no_side(camera: Camera) -> Camera {
    Camera {
        yaw: 0.0,
        pitch: 0.0,
        ..camera
    }
}

/// A camera near this one that moves in steps, so that a zoom or a pan seldom needs new shadows.
fn stepped_camera(camera: &Camera, whole: Sphere) -> Camera {
    const STEPS_PER_OCTAVE: f64 = 2.0;
    const STEPS_PER_SPAN: f64 = 2.0;
    let span = ((camera.span.log2() * STEPS_PER_OCTAVE).round() / STEPS_PER_OCTAVE).exp2();
    let step = span / STEPS_PER_SPAN;
    Camera {
        center: whole.center + ((camera.center - whole.center) / step).round() * step,
        span,
        ..*camera
    }
}
