//! A model is the instances of one layer, measured from an anchor near the view. It stays on the device for as long as
//! plans use it.

use super::branches::{Branches, bins};
use super::frustum::{Anchor, Frustum, Outlook};
use super::grid::LatticePlan;
use super::width_curve::WidthCurve;
use crate::plan::Simplification;
use crate::primitive::voxel::VoxelFace;
use bytemuck::{Pod, Zeroable};
use glam::DVec3;
use std::ops::Range;

pub struct Model {
    pub anchor: Anchor,
    pub outlook: Outlook,
    /// The width curve's knee, in eye distances, and its power.
    knee: f64,
    pub power: f64,
    pub lattice: Option<LatticePlan>,
    pub branches: Branches,
    /// Only a map has voxels.
    pub voxels: Vec<VoxelFace>,
    pub simplification: Simplification,
}

/// Takes a model's points to the coordinates of a frame, and gives its width curve.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct ModelUniforms {
    pub shift: [f32; 3],
    pub scale: f32,
    pub knee: f32,
    pub power: f32,
    pub padding: [f32; 2],
}

impl Model {
    /// The hairlines must come front to back.
    pub fn new(frustum: &Frustum, curve: &WidthCurve, mut branches: Branches) -> Self {
        match frustum.outlook {
            Outlook::AllRound => branches.bins = bins::sort_into_bins(&mut branches.hairlines),
            Outlook::Exact | Outlook::Wide => branches.hairlines.reverse(),
        }
        Self {
            anchor: frustum.anchor,
            outlook: frustum.outlook,
            knee: curve.knee / frustum.focal,
            power: curve.power,
            lattice: None,
            branches,
            voxels: Vec::new(),
            simplification: Simplification::default(),
        }
    }

    /// The offset between the anchors is found in f64, which keeps a deep zoom exact.
    pub fn uniforms(&self, frame: &Anchor) -> ModelUniforms {
        ModelUniforms {
            shift: frame.relative(self.anchor.origin).as_vec3().into(),
            scale: (self.anchor.unit / frame.unit) as f32,
            knee: self.knee as f32,
            power: self.power as f32,
            padding: [0.0; 2],
        }
    }

    /// The runs of hairlines, in the order in which a camera that looks this way must blend them.
    pub fn hairlines_from_the_back(&self, forward: DVec3) -> Vec<Range<u32>> {
        if self.branches.bins.is_empty() {
            Vec::from_iter(Some(0..self.branches.hairlines.len() as u32))
        } else {
            bins::from_the_back(&self.branches.bins, forward)
        }
    }
}
