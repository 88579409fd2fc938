//! The atlas: where thousands of small subtrees are alike, one is drawn into a texture and placed
//! as a sprite.
//!
//! It is drawn anew for each picture at exactly that picture's scale. Keeping it between frames
//! was rejected, because sprites would pop during a zoom.

use super::instances::LayerInstances;
use crate::figure::tree::Summary;
use crate::plan::budget::Budget;
use glam::DVec3;
use rustc_hash::FxHashMap;

/// Texels to a pixel. The atlas is blurred before use, which is what keeps patterns near the
/// pixel's size from moire.
pub const ZOOM: f64 = 2.0;
/// Every adapter has textures this large.
pub const SIDE: u32 = 2048;
const SIDE_STEP: u32 = 64;
/// In pixels at full detail. It grows with the coarseness, up to the second.
const MAX_SPRITE_SIZE: f64 = 45.0;
const MAX_COARSE_SPRITE_SIZE: f64 = 4.0 * MAX_SPRITE_SIZE;
const MIN_SEGMENTS: u128 = 12;
/// In pixels.
const MAX_LINE_WIDTH: f64 = 7.0;

/// What makes two subtrees look alike.
#[derive(PartialEq, Eq, Hash)]
pub struct SpriteKey {
    pub layer_index: usize,
    pub node: u32,
    /// In eighths of an octave, for grammars whose copies differ in size.
    pub scale: i32,
    /// In sixteenths of a pixel.
    pub width: u32,
    pub color: u8,
    pub joined: bool,
}

#[derive(Clone, Copy)]
pub struct AtlasSlot {
    /// In texels.
    pub corner: [u32; 2],
    pub size: [u32; 2],
    /// The slot's corner in the subtree's coordinates, and a texel's size in them.
    pub local_corner: DVec3,
    pub local_texel: f64,
}

pub struct Atlas {
    pub lod_scale: f64,
    /// Attempts that fail count too.
    pub budget: Budget,
    /// `None` for what could not be drawn.
    pub slots: FxHashMap<SpriteKey, Option<AtlasSlot>>,
    pub instances: LayerInstances,
    /// Where the next slot goes, and how far slots reach so far.
    cursor: [u32; 2],
    used: [u32; 2],
    /// The shortest mean step in it, in pixels.
    finest_step: f64,
}

impl Atlas {
    pub fn new(lod_scale: f64, budget: Budget) -> Self {
        Self {
            lod_scale,
            budget,
            slots: FxHashMap::default(),
            instances: LayerInstances::default(),
            cursor: [0; 2],
            used: [0; 2],
            finest_step: f64::INFINITY,
        }
    }

    /// For a subtree of this size, whose widest line has this width, both in pixels.
    pub fn suits(&self, summary: &Summary, size: f64, widest: f64) -> bool {
        size <= (MAX_SPRITE_SIZE * self.lod_scale).min(MAX_COARSE_SPRITE_SIZE)
            && summary.count >= MIN_SEGMENTS
            && widest <= MAX_LINE_WIDTH
    }

    /// In a few fixed sizes, so that the texture can be kept from frame to frame.
    pub fn size(&self) -> [u32; 2] {
        self.used
            .map(|side| side.max(1).next_multiple_of(SIDE_STEP))
    }

    /// How far apart the blur's taps are, in texels. Lines far enough apart to make no moire stay
    /// as sharp as those drawn directly.
    pub fn blur(&self) -> f32 {
        /// In pixels: steps up to this get all of the blur, and from twice this on the least.
        const MOIRE_STEP: f64 = 2.5;
        const MIN_BLUR: f64 = 0.15;
        (2.0 - self.finest_step / MOIRE_STEP).clamp(MIN_BLUR, 1.0) as f32
    }

    /// The corner of a free rectangle. Shelves are filled from left to right.
    pub fn reserve(&mut self, [width, height]: [u32; 2]) -> Option<[u32; 2]> {
        if self.cursor[0] + width > SIDE {
            self.cursor = [0, self.used[1]];
        }
        let [x, y] = self.cursor;
        (y + height <= SIDE).then(|| {
            self.cursor[0] += width;
            self.used = [self.used[0].max(x + width), self.used[1].max(y + height)];
            [x, y]
        })
    }

    /// Takes the drawing of a slot, whose mean step is so many pixels.
    pub fn add(&mut self, drawing: LayerInstances, mean_step: f64) {
        self.instances.append(drawing);
        self.finest_step = self.finest_step.min(mean_step);
    }
}
