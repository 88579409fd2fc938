//! Rounded corners: where two capsules meet, both are shortened and a quadratic curve joins them.

use super::capsule::Capsule;
use glam::{FloatExt, Vec3};

/// Each corner becomes several capsules, so more than this are not rounded in one plan.
pub const MAX_CAPSULES: usize = 200_000;
const MAX_PIECES: f32 = 10.0;
/// Bends smaller than this, in pixels, are left sharp.
const MIN_BEND: f32 = 0.3;
/// A bend has `sqrt(this * size in pixels)` pieces, which keeps them within a third of a pixel of the curve.
const PIECES_SQUARED_PER_PIXEL: f32 = 1.5;
/// What two bends leave of a capsule is dropped if it is under this fraction of the length.
const MIN_STRAIGHT_FRACTION: f32 = 1e-4;

/// A point of a capsule's axis, with its radius and its palette coordinate.
#[derive(Clone, Copy)]
struct AxisPoint {
    point: Vec3,
    radius: f32,
    palette_coord: f32,
}

impl Capsule {
    fn axis_point(&self, fraction: f32) -> AxisPoint {
        AxisPoint {
            point: self.from.lerp(self.to, fraction),
            radius: self.start_radius.lerp(self.radius, fraction),
            palette_coord: self.palette_coords[0].lerp(self.palette_coords[1], fraction),
        }
    }

    fn piece(&self, start: AxisPoint, end: AxisPoint, joined: bool) -> Self {
        Self {
            from: start.point,
            to: end.point,
            start_radius: start.radius,
            radius: end.radius,
            palette_coords: [start.palette_coord, end.palette_coord],
            joined,
            ..*self
        }
    }

    fn turns_into(&self, next: &Self) -> bool {
        const STRAIGHT_COSINE: f32 = 0.9999;
        /// The largest gap between two capsules that still meet, as a fraction of the first one's length.
        const MAX_GAP: f32 = 0.01;
        let alignment = (self.to - self.from).dot(next.to - next.from);
        self.serial
            .is_some_and(|serial| next.serial == Some(serial.wrapping_add(1)))
            && next.from.distance(self.to) < MAX_GAP * self.length()
            && alignment < STRAIGHT_COSINE * self.length() * next.length()
    }
}

/// Rounds the corners between capsules, which must be in the curve's order. `pixel` is the size of a pixel in
/// their units.
pub fn rounded(capsules: &[Capsule], amount: f64, pixel: f32) -> Vec<Capsule> {
    let mut pieces = Vec::with_capacity(capsules.len());
    let mut start = 0.0;
    for (i, capsule) in capsules.iter().enumerate() {
        let bend = (capsules.get(i + 1))
            .filter(|next| capsule.turns_into(next))
            .map(|next| {
                (
                    next,
                    0.5 * amount as f32 * capsule.length().min(next.length()),
                )
            })
            .filter(|&(_, size)| size > MIN_BEND * pixel);
        let end = bend.map_or(1.0, |(_, size)| 1.0 - size / capsule.length());
        if end - start > MIN_STRAIGHT_FRACTION || start == 0.0 {
            let joined = capsule.joined || start > 0.0;
            pieces.push(capsule.piece(capsule.axis_point(start), capsule.axis_point(end), joined));
        }
        start = 0.0;
        if let Some((next, size)) = bend {
            start = size / next.length();
            let count = (size / pixel * PIECES_SQUARED_PER_PIXEL).sqrt().ceil();
            let ends = [capsule.axis_point(end), next.axis_point(start)];
            pieces.extend(bend_pieces(capsule, ends, count.clamp(1.0, MAX_PIECES)));
        }
    }
    pieces
}

fn bend_pieces(
    before: &Capsule,
    [start, end]: [AxisPoint; 2],
    count: f32,
) -> impl Iterator<Item = Capsule> {
    let axis_point = move |number: u32| {
        let t = number as f32 / count;
        AxisPoint {
            point: start
                .point
                .lerp(before.to, t)
                .lerp(before.to.lerp(end.point, t), t),
            radius: start.radius.lerp(end.radius, t),
            palette_coord: start.palette_coord.lerp(end.palette_coord, t),
        }
    };
    (0..count as u32)
        .map(move |number| before.piece(axis_point(number), axis_point(number + 1), true))
}
