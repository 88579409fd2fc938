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

/// Texels per pixel. The atlas is supersampled and blurred, which prevents moire in patterns of about a pixel.
pub const ZOOM: f64 = 2.0;
/// The atlas grows in steps of this many texels. No multiple is a power of two, for which some drivers would
/// compile the shaders anew.
const SIDE_STEP: u32 = 72;
/// Every adapter has textures of 2048 texels a side.
pub const SIDE: u32 = 2048 / SIDE_STEP * SIDE_STEP;
/// The largest subtree that becomes a sprite, in pixels. It grows with the LOD scale, up to the coarse limit.
const MAX_SPRITE_SIZE: f64 = 45.0;
const MAX_COARSE_SPRITE_SIZE: f64 = 4.0 * MAX_SPRITE_SIZE;
/// Subtrees with fewer segments are drawn directly.
const MIN_SEGMENTS: u128 = 12;
/// Subtrees with a wider line, in pixels, are drawn directly.
const MAX_LINE_WIDTH: f64 = 7.0;

/// Subtrees with equal keys look alike, and share a sprite.
#[derive(PartialEq, Eq, Hash)]
pub struct SpriteKey {
    pub layer_index: usize,
    pub node: u32,
    /// The scale in eighths of an octave, for grammars whose copies differ in size.
    pub scale: i32,
    /// The widest line, in sixteenths of a pixel.
    pub width: u32,
    /// If the sprite holds its own colours: the colour number, whether it is in a flower, and the youth of its stem.
    pub color: Option<(u8, bool, u8)>,
    pub joined: bool,
}

#[derive(Clone, Copy)]
pub struct AtlasSlot {
    /// The corner and the size are in texels.
    pub corner: [u32; 2],
    pub size: [u32; 2],
    /// The slot's corner in the subtree's coordinates, and a texel's size in them.
    pub local_corner: DVec3,
    pub local_texel: f64,
}

pub struct Atlas {
    /// Two to the power of the LOD level.
    pub lod_scale: f64,
    /// The budget for drawing sprites. Failed attempts spend it too.
    pub budget: Budget,
    /// A slot is `None` if its sprite could not be drawn.
    pub slots: FxHashMap<SpriteKey, Option<AtlasSlot>>,
    pub instances: LayerInstances,
    /// Where the next slot goes, and how far slots reach so far.
    cursor: [u32; 2],
    used: [u32; 2],
    /// The shortest mean step of any sprite, in pixels.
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

    /// Whether a subtree should become a sprite. Its size and its widest line are in pixels.
    pub fn suits(&self, summary: &Summary, size: f64, widest: f64) -> bool {
        size <= (MAX_SPRITE_SIZE * self.lod_scale).min(MAX_COARSE_SPRITE_SIZE)
            && summary.count >= MIN_SEGMENTS
            && widest <= MAX_LINE_WIDTH
    }

    /// The size in use, rounded up so that the texture can be kept from frame to frame.
    pub fn size(&self) -> [u32; 2] {
        self.used
            .map(|side| side.max(1).next_multiple_of(SIDE_STEP))
    }

    /// How far apart the blur's taps are, in texels. Lines far enough apart to make no moire stay
    /// as sharp as those drawn directly.
    pub fn blur(&self) -> f32 {
        /// Steps up to this length, in pixels, get the full blur. It falls to the minimum at about twice the
        /// length.
        const MOIRE_STEP: f64 = 2.5;
        const MIN_BLUR: f64 = 0.15;
        (2.0 - self.finest_step / MOIRE_STEP).clamp(MIN_BLUR, 1.0) as f32
    }

    /// Reserves a rectangle by shelf packing, and returns its corner. `None` if the atlas is full.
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

    /// Adds the instances that draw one sprite. `mean_step` is in pixels.
    pub fn add(&mut self, drawing: LayerInstances, mean_step: f64) {
        self.instances.append(drawing);
        self.finest_step = self.finest_step.min(mean_step);
    }
}
