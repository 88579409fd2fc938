//! From a scene to the instances that one picture needs.
//!
//! The figure's tree is walked from the top: what is out of sight is dropped, and
//! the walk stops where a subtree is too small to show more. So the number of instances follows
//! the screen, not the order. Nothing here touches a device, so it can run on any thread.

pub mod brush;
mod budget;
mod canvas;
pub mod capsule;
mod clip;
mod coloring;
pub mod colors;
pub mod division;
pub mod emptiness;
pub mod flat;
mod layer;
pub mod map;
mod memo;
mod rounding;
mod simplification;
pub mod space;
pub mod vector;
pub mod widths;

pub use canvas::{Canvas, Detail, Region};
pub use simplification::Simplification;

use crate::dimensionality::Dimensionality;
use crate::figure::Figure;
use crate::grammar::color::Rgb;
use crate::view::camera::Camera;
use crate::view::content::Content;
use crate::view::scene::Scene;
use flat::FlatPlan;
use glam::Vec3;
use layer::Layer;
use map::{MapPlanner, MosaicPlan};
use space::{SpacePlan, SpacePlanner};

/// Where a grid curve's indices become geometry.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Engine {
    Gpu,
    Cpu,
}

pub struct Plan {
    pub viewport: [u32; 2],
    /// `None` for a transparent picture.
    pub background: Option<Rgb>,
    /// The colour table, in linear light.
    pub colors: Vec<Vec3>,
    pub geometry: Geometry,
}

#[expect(clippy::large_enum_variant, reason = "there is one for each picture")]
pub enum Geometry {
    Flat(FlatPlan),
    Mosaic(MosaicPlan),
    Space(SpacePlan),
}

impl Plan {
    pub fn simplification(&self) -> Simplification {
        match &self.geometry {
            Geometry::Flat(plan) => plan.simplification,
            Geometry::Mosaic(_) => Simplification::default(),
            Geometry::Space(plan) => plan.simplification(),
        }
    }

    /// The same plan for another camera, which takes no walk. `None` unless its models will do for that.
    pub fn aimed(&self, camera: &Camera, canvas: Canvas) -> Option<Self> {
        match &self.geometry {
            Geometry::Space(plan) if plan.can_be_aimed() => Some(Self {
                viewport: canvas.viewport,
                background: self.background,
                colors: self.colors.clone(),
                geometry: Geometry::Space(plan.aimed(camera, canvas)),
            }),
            _ => None,
        }
    }
}

/// What a planner needs to know of the adapter that will draw its plans.
#[derive(Clone, Copy, Debug)]
pub struct Abilities {
    /// Whether it runs compute shaders.
    pub can_decode: bool,
    /// Whether it draws with the processor.
    pub is_software: bool,
}

impl Abilities {
    /// Those of an ordinary graphics card.
    pub const CARD: Self = Self {
        can_decode: true,
        is_software: false,
    };
}

/// Makes plans, and caches what the plans of one figure have in common. A plan never depends on earlier ones.
pub struct Planner {
    can_decode: bool,
    space: SpacePlanner,
    maps: MapPlanner,
}

impl Planner {
    pub fn new(abilities: Abilities) -> Self {
        Self {
            can_decode: abilities.can_decode,
            space: SpacePlanner::new(abilities.is_software),
            maps: MapPlanner::default(),
        }
    }

    pub fn plan(&mut self, scene: &Scene, canvas: &Canvas) -> Plan {
        let engine = if self.can_decode && decodes(scene) {
            Engine::Gpu
        } else {
            Engine::Cpu
        };
        let layers = || Layer::all(scene, canvas);
        let geometry = match (scene.map(), scene.figure.dimensionality()) {
            _ if scene.content == Content::Nothing => Geometry::Flat(FlatPlan::default()),
            (Some(map), Dimensionality::Two) => {
                Geometry::Mosaic(self.maps.plan_square(&map, canvas))
            }
            (Some(map), Dimensionality::Three) => {
                Geometry::Space(self.maps.plan_cube(&map, canvas))
            }
            (None, Dimensionality::Two) => {
                Geometry::Flat(flat::plan(scene, canvas, &layers(), engine))
            }
            (None, Dimensionality::Three) => {
                Geometry::Space(self.space.plan(scene, canvas, &layers(), engine))
            }
        };
        Plan {
            viewport: canvas.viewport,
            background: (!scene.style.transparent).then_some(scene.style.background),
            colors: colors::color_table(&scene.figure, &scene.style),
            geometry,
        }
    }
}

/// Whether the GPU could decode this figure's indices.
pub fn is_decodable(figure: &Figure) -> bool {
    match figure.dimensionality() {
        Dimensionality::Two => flat::tile::grid_of(figure).is_some(),
        Dimensionality::Three => space::grid::grid_of(figure).is_some(),
    }
}

/// Whether the GPU decodes this scene's indices, given a device that can.
pub fn decodes(scene: &Scene) -> bool {
    let needs_its_corners = scene.figure.dimensionality().is_2d() && scene.style.rounding > 0.0;
    scene.decode && is_decodable(&scene.figure) && !needs_its_corners
}
