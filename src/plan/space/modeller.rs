//! Makes the model of a layer, and hands out the same one again for as long as somebody holds it.

use super::branches::{BranchPlanner, Branches, LayerView, is_worth_culling, thin_out};
use super::frustum::{Frustum, Outlook, REFERENCE_HEIGHT};
use super::grid::{Bricks, LatticePlan, PlacedGrid};
use super::model::Model;
use super::projected_area::ProjectedAreas;
use super::width_curve::WidthCurve;
use crate::figure::Figure;
use crate::figure::tree::Tree;
use crate::plan::budget::Budget;
use crate::plan::layer::{Layer, Role};
use crate::plan::memo::{Identity, Memo, WeakMemo};
use crate::plan::{Canvas, Engine, Simplification};
use crate::turtle::Pen;
use crate::view::camera::Camera;
use crate::view::scene::Scene;
use std::sync::Arc;

/// All that decides a model.
#[derive(Clone, PartialEq)]
pub struct Request {
    /// The scene's camera and the canvas give lines their widths and colours.
    pub scene: Scene,
    pub canvas: Canvas,
    pub role: Role,
    pub outlook: Outlook,
    /// The camera and the canvas that decide what is in the model, and how finely.
    pub observer: (Camera, Canvas),
    /// The factor on the usual budget.
    pub generosity: f64,
    /// Such a model may be a lattice. One that is to be seen has been tried as a lattice before.
    pub is_for_shadows: bool,
    /// Whether fewer and larger shapes may stand for the small ones, which will do for soft shadows.
    pub is_thinned: bool,
    pub engine: Engine,
}

impl Request {
    pub fn frustum(&self) -> Frustum {
        let mut frustum = Frustum::with_outlook(&self.observer.0, &self.observer.1, self.outlook);
        frustum.is_for_shadows = self.is_for_shadows;
        frustum
    }

    /// The number of the observer's pixels across one of the picture's.
    fn zoom(&self) -> f64 {
        let (camera, canvas) = &self.observer;
        (canvas.height() / camera.span) / (self.canvas.height() / self.scene.camera.span)
    }
}

/// Caches what takes too long to find for every frame.
#[derive(Default)]
pub struct Modeller {
    models: WeakMemo<Request, Model>,
    projected_areas: Memo<(Identity<Tree>, f64), ProjectedAreas>,
    /// The areas of the latest stages of a growth. They are kept apart, so that they do not push out the others.
    growing_areas: Memo<(Identity<Tree>, f64), ProjectedAreas>,
    bricks: Memo<(Identity<Tree>, u32), Option<Arc<Bricks>>>,
    listed_bricks: Memo<Identity<Tree>, Option<Arc<Bricks>>>,
}

impl Modeller {
    /// `layer` makes the layer of the request's scene and role, which is needed only for a new model.
    pub fn model(&mut self, request: Request, layer: impl FnOnce() -> Layer) -> Arc<Model> {
        if let Some(known) = self.models.get(&request) {
            return known;
        }
        let layer = layer();
        let marched = request
            .is_for_shadows
            .then(|| self.marched(&request, &layer));
        let model = (marched.flatten()).unwrap_or_else(|| self.branched(&request, &layer));
        self.models.insert(request, model)
    }

    /// `None` if the layer cannot be ray marched.
    pub fn marched(&mut self, request: &Request, layer: &Layer) -> Option<Model> {
        let frustum = request.frustum();
        let lattice = self.lattice(request, &frustum, layer)?;
        let curve = WidthCurve::plain(1.0);
        let mut bridges = Branches::default();
        bridges.add(&lattice.bridges, &frustum, &curve);
        let mut model = Model::new(&frustum, &curve, bridges);
        model.simplification = Simplification {
            is_cut_short: lattice.is_cut_short,
            ..Simplification::default()
        };
        model.lattice = Some(lattice);
        Some(model)
    }

    fn lattice(
        &mut self,
        request: &Request,
        frustum: &Frustum,
        layer: &Layer,
    ) -> Option<LatticePlan> {
        let figure = base_figure(&request.scene, layer);
        let listed = self.listed_bricks.get(Identity::of(&figure.tree), || {
            Bricks::of_box(figure).map(Arc::new)
        });
        let listed = Option::as_ref(&listed);
        let layer = &Layer {
            brush: layer.brush.scaled(request.zoom()),
            ..layer.clone()
        };
        let placed = PlacedGrid::of(&request.scene, frustum, layer, listed)?;
        let decoded = || Bricks::new(layer.figure.grid.clone()?, placed.brick_levels).map(Arc::new);
        let bricks = match listed {
            Some(listed) => listed.clone(),
            None => Option::clone(
                &self
                    .bricks
                    .get((Identity::of(&figure.tree), placed.brick_levels), decoded),
            )?,
        };
        Some(placed.plan(bricks, request.engine))
    }

    fn branched(&mut self, request: &Request, layer: &Layer) -> Model {
        let scene = &request.scene;
        let areas = self.projected_areas(scene, layer);
        let curve = width_curve(&request.canvas, layer, &areas).scaled(request.zoom());
        let layer = &Layer {
            brush: (layer.brush).fading(scene, REFERENCE_HEIGHT, areas.reference_curve.power),
            ..layer.clone()
        };
        let frustum = request.frustum();
        let canvas = &request.observer.1;
        let budget = Budget::in_space(canvas).times(request.generosity);
        let view = LayerView::new(scene, frustum.clone(), layer, curve);
        let (mut branches, simplification) =
            BranchPlanner::new(view, &areas, budget, canvas.detail).plan();
        if request.is_thinned {
            thin_out(&mut branches, frustum.focal as f32, &curve);
        }
        let mut model = Model::new(&frustum, &curve, branches);
        model.simplification = simplification;
        model
    }

    pub fn is_worth_culling(&mut self, scene: &Scene, canvas: &Canvas, layer: &Layer) -> bool {
        let areas = self.projected_areas(scene, layer);
        let frustum = Frustum::new(&scene.camera, canvas);
        let curve = width_curve(canvas, layer, &areas);
        is_worth_culling(&LayerView::new(scene, frustum, layer, curve), &areas)
    }

    fn projected_areas(&mut self, scene: &Scene, layer: &Layer) -> Arc<ProjectedAreas> {
        let figure = base_figure(scene, layer);
        let taper = layer.brush.taper;
        let areas = self
            .projected_areas
            .get((Identity::of(&figure.tree), taper), || {
                ProjectedAreas::of(figure, taper)
            });
        if scene.growth.is_none() || layer.role == Role::Ghost {
            return areas;
        }
        let grown = scene.grown_figure();
        self.growing_areas
            .get((Identity::of(&grown.tree), taper), || {
                areas.while_growing(grown)
            })
    }
}

fn width_curve(canvas: &Canvas, layer: &Layer, areas: &ProjectedAreas) -> WidthCurve {
    let summary = &layer.figure.tree.top().summary;
    WidthCurve::new(
        layer.brush.own_width(1.0, 0),
        summary.widest(Pen::INHERITED).into(),
        layer.brush.min_width,
        areas.reference_curve.power,
        canvas.height() / REFERENCE_HEIGHT,
    )
}

/// The layer's figure before any morph or pulling apart. Those keep its nodes but make a new tree for every
/// frame, which would defeat the caches.
fn base_figure<'a>(scene: &'a Scene, layer: &'a Layer) -> &'a Figure {
    match layer.role {
        Role::Ghost => &layer.figure,
        _ => &scene.figure,
    }
}
