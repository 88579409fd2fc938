//! The picture, and the part of it that is drawn now.

use glam::DVec2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Detail {
    /// The view is about to change again, and is drawn at this fraction of the full resolution.
    Moving { render_scale: f64 },
    /// The finest level of detail that fits one budget.
    Finished,
    /// One of the rectangles that make up a picture. All have the same level of detail, so they meet without a seam.
    Batch { lod_level: i32 },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Canvas {
    pub size: [u32; 2],
    /// The viewport's top left corner, and its size.
    pub corner: [u32; 2],
    pub viewport: [u32; 2],
    pub detail: Detail,
}

impl Detail {
    pub fn is_moving(self) -> bool {
        matches!(self, Self::Moving { .. })
    }

    pub fn render_scale(self) -> f64 {
        match self {
            Self::Moving { render_scale } => render_scale,
            Self::Finished | Self::Batch { .. } => 1.0,
        }
    }
}

impl Canvas {
    pub fn whole(size: [u32; 2], detail: Detail) -> Self {
        let size =
            size.map(|side| (f64::from(side) * detail.render_scale()).round().max(1.0) as u32);
        Self {
            size,
            corner: [0; 2],
            viewport: size,
            detail,
        }
    }

    pub fn height(&self) -> f64 {
        self.size[1].into()
    }

    pub fn viewport_size(&self) -> DVec2 {
        self.viewport.map(f64::from).into()
    }

    /// The middle of the picture, in pixels from the viewport's bottom left corner, y up.
    pub fn middle(&self) -> DVec2 {
        let [width, height] = self.size.map(f64::from);
        let [left, top] = self.corner.map(f64::from);
        DVec2::new(
            width / 2.0 - left,
            top + self.viewport_size().y - height / 2.0,
        )
    }

    /// The part of the viewport between two corners, which are in pixels from its bottom left, y up.
    pub fn region(&self, min: DVec2, max: DVec2) -> Region {
        let size = self.viewport_size();
        let pixel = |x: f64, y: f64| {
            DVec2::new(x, size.y - y)
                .clamp(DVec2::ZERO, size)
                .as_uvec2()
        };
        let corner = pixel(min.x, max.y);
        Region {
            corner: corner.into(),
            size: pixel(max.x, min.y).saturating_sub(corner).into(),
        }
    }
}

/// A rectangle of pixels, from the top left.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Region {
    pub corner: [u32; 2],
    pub size: [u32; 2],
}

impl Region {
    /// Clips the region to a target of this size.
    pub fn within(self, size: [u32; 2]) -> Self {
        let corner = [0, 1].map(|axis| self.corner[axis].min(size[axis]));
        let size = [0, 1].map(|axis| self.size[axis].min(size[axis] - corner[axis]));
        Self { corner, size }
    }

    /// The rest of a target of this size, as up to four regions. The region must lie within the target.
    pub fn surroundings(self, [width, height]: [u32; 2]) -> impl Iterator<Item = Self> {
        let [left, top] = self.corner;
        let [right, bottom] = [left + self.size[0], top + self.size[1]];
        let parts = [
            ([0, 0], [width, top]),
            ([0, bottom], [width, height - bottom]),
            ([0, top], [left, bottom - top]),
            ([right, top], [width - right, bottom - top]),
        ];
        parts
            .into_iter()
            .map(|(corner, size)| Self { corner, size })
            .filter(|part| !part.size.contains(&0))
    }

    pub fn all_of(size: [u32; 2]) -> Self {
        Self {
            corner: [0; 2],
            size,
        }
    }
}
