//! One closed round tube along a run of segments.
//!
//! ```text
//!          .--+-------      A ring of vertices is carried along the run, and turned about the
//!        .' \ |             centre of each bend. Vertices beyond that centre would move backwards
//!       +----\x-------      and cut the tube, so they stay at the crease, x, where the straight
//!       |     |             stretches meet. A sharp corner is a bend whose centre is the corner.
//! ```

use super::surface::{MeshSink, Vertex, VertexRef};
use glam::{DQuat, DVec3, Vec3};
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, TAU};
use std::io;

/// The fraction of a segment that the bend at either end may take. At 0.5 two rings would meet, and mesh readers would
/// weld them.
const MAX_BEND_FRACTION: f64 = 0.495;
/// In radians. A smaller turn gets a single ring.
const MIN_BEND_ANGLE: f64 = 0.02;
/// Vertices within this fraction of the radius from a bend's centre belong to its crease.
const CREASE_MARGIN: f64 = 0.02;
/// Radii that differ by a larger fraction get a shoulder between them.
const SAME_RADIUS: f64 = 0.02;

#[derive(Clone, Copy)]
pub struct TubeSegment {
    pub from: DVec3,
    pub to: DVec3,
    /// The radii and the colours at both ends.
    pub radii: [f64; 2],
    pub colors: [Vec3; 2],
    /// The rounding of the corner at `to`, from 0 to 1.
    pub rounding: f64,
}

impl TubeSegment {
    fn direction(&self) -> DVec3 {
        (self.to - self.from).normalize_or(DVec3::X)
    }

    fn length(&self) -> f64 {
        self.from.distance(self.to)
    }
}

pub struct TubeBuilder<'a, 'b> {
    sink: &'a mut MeshSink<'b>,
    /// Unit vectors from the axis to each vertex of a ring.
    spokes: Vec<DVec3>,
    first: Vec<VertexRef>,
    last: Vec<VertexRef>,
}

impl<'a, 'b> TubeBuilder<'a, 'b> {
    /// `twist` turns the ring by that fraction of a side. At 0, a tube in the plane rests on a flat side.
    pub fn new(sink: &'a mut MeshSink<'b>, sides: u32, twist: f64, start: &TubeSegment) -> Self {
        let axis = start.direction();
        let down = (DVec3::NEG_Z.reject_from_normalized(axis).try_normalize())
            .filter(|_| axis.z.abs() < 0.99)
            .unwrap_or_else(|| axis.any_orthonormal_vector());
        let angle = |side: u32| (f64::from(side) + 0.5 + twist) / f64::from(sides) * TAU;
        Self {
            sink,
            spokes: (0..sides)
                .map(|side| DQuat::from_axis_angle(axis, angle(side)) * down)
                .collect(),
            first: Vec::new(),
            last: Vec::new(),
        }
    }

    /// A loop is closed instead of capped. `proceed` is called after each segment, and can cancel the sweep.
    pub fn sweep(
        mut self,
        segments: &[TubeSegment],
        is_loop: bool,
        mut proceed: impl FnMut() -> io::Result<()>,
    ) -> io::Result<()> {
        let start = &segments[0];
        let end = &segments[segments.len() - 1];
        let first_spoke = self.spokes[0];
        if !is_loop {
            self.cap(start, false);
        }
        for pair in segments.windows(2) {
            self.joint(&pair[0], &pair[1]);
            self.sink.check().and_then(|()| proceed())?;
        }
        if is_loop {
            self.joint(end, start);
            self.close(first_spoke);
        } else {
            self.cap(end, true);
        }
        self.sink.check().and_then(|()| proceed())
    }

    /// The angle between two rings of a bend or a cap.
    fn step(&self) -> f64 {
        (TAU / self.spokes.len() as f64).min(FRAC_PI_4)
    }

    /// `place` gives a spoke's vertex, or `None` to reuse the vertex of the previous ring.
    fn ring(&mut self, place: impl Fn(DVec3) -> Option<Vertex>) {
        let ring: Vec<VertexRef> = (self.spokes.iter().enumerate())
            .map(|(side, &spoke)| match place(spoke) {
                Some(vertex) => self.sink.vertex(vertex),
                None => self.last[side],
            })
            .collect();
        self.advance_to(ring);
    }

    fn advance_to(&mut self, ring: Vec<VertexRef>) {
        if self.last.is_empty() {
            self.first.clone_from(&ring)
        } else {
            self.sink.band(&self.last, &ring)
        }
        self.last = ring;
    }

    fn plain_ring(&mut self, center: DVec3, radius: f64, color: Vec3) {
        self.ring(|normal| {
            Some(Vertex {
                position: center + normal * radius,
                normal,
                color,
            })
        });
    }

    /// Closes one end with a hemisphere.
    fn cap(&mut self, segment: &TubeSegment, is_end: bool) {
        /// In radians. Keeps the rings of a segment without length apart.
        const MIN_LATITUDE: f64 = 0.02;
        let (center, outwards) = if is_end {
            (segment.to, segment.direction())
        } else {
            (segment.from, -segment.direction())
        };
        let vertex = |normal: DVec3| Vertex {
            position: center + normal * segment.radii[usize::from(is_end)],
            normal,
            color: segment.colors[usize::from(is_end)],
        };
        let rings = (FRAC_PI_2 / self.step()).round() as u32;
        for count in 0..=rings {
            let number = if is_end { count } else { rings - count };
            if number == rings {
                let pole = self.sink.vertex(vertex(outwards));
                self.advance_to(vec![pole; self.spokes.len()]);
            } else {
                let (rise, spread) = (f64::from(number) * self.step())
                    .max(MIN_LATITUDE)
                    .sin_cos();
                self.ring(|spoke| Some(vertex(spoke * spread + outwards * rise)));
            }
        }
    }

    fn joint(&mut self, before: &TubeSegment, after: &TubeSegment) {
        let bend = Bend::between(before, after);
        let color = before.colors[1].midpoint(after.colors[0]);
        // The joint is as thick as the thicker segment, and the other narrows to its own radius soon.
        let shoulder = |segment: &TubeSegment, radius: f64| {
            let distance = (bend.reach() + bend.radius)
                .min(MAX_BEND_FRACTION.midpoint(0.5) * segment.length());
            (radius < (1.0 - SAME_RADIUS) * bend.radius).then(|| segment.direction() * distance)
        };
        if let Some(offset) = shoulder(before, before.radii[1]) {
            self.plain_ring(bend.corner - offset, before.radii[1], before.colors[1]);
        }
        let rings = if bend.angle < MIN_BEND_ANGLE {
            0
        } else {
            (bend.angle / self.step() - 1e-6).ceil() as u32
        };
        for number in 0..=rings {
            let turned = bend.angle * f64::from(number) / f64::from(rings.max(1));
            let turn = DQuat::from_axis_angle(bend.axis, turned);
            self.ring(|spoke| {
                if rings == 0 || bend.is_creased(spoke) {
                    (number == 0).then(|| bend.crease(spoke, color))
                } else {
                    Some(bend.on_arc(spoke, turn, color))
                }
            });
        }
        let turn = DQuat::from_axis_angle(bend.axis, bend.angle);
        let onwards = after.direction();
        for spoke in &mut self.spokes {
            *spoke = (turn * *spoke).reject_from_normalized(onwards).normalize();
        }
        if let Some(offset) = shoulder(after, after.radii[0]) {
            self.plain_ring(bend.corner + offset, after.radii[0], after.colors[0]);
        }
    }

    /// A loop in space comes back twisted, so each vertex goes to the nearest one of the first ring.
    fn close(&mut self, first_spoke: DVec3) {
        let alignment = |side: &usize| self.spokes[*side].dot(first_spoke);
        let sides = 0..self.spokes.len();
        let shift = sides.max_by(|a, b| alignment(a).total_cmp(&alignment(b)));
        self.last.rotate_left(shift.unwrap_or(0));
        self.sink.band(&self.last, &self.first);
    }
}

/// An arc of a circle that is tangent to two segments.
struct Bend {
    corner: DVec3,
    incoming: DVec3,
    /// Perpendicular to the incoming segment, towards the arc's centre.
    inwards: DVec3,
    axis: DVec3,
    angle: f64,
    /// The distance from the corner to either end of the arc.
    setback: f64,
    max_setback: f64,
    /// The radius of the tube, not of the arc.
    radius: f64,
}

impl Bend {
    fn between(before: &TubeSegment, after: &TubeSegment) -> Self {
        let incoming = before.direction();
        let outgoing = after.direction();
        let across = incoming.cross(outgoing);
        let axis = if across.length() > 1e-9 {
            across.normalize()
        } else {
            incoming.any_orthonormal_vector()
        };
        let angle = across.length().atan2(incoming.dot(outgoing));
        let max_setback = MAX_BEND_FRACTION * before.length().min(after.length());
        Self {
            corner: before.to,
            incoming,
            inwards: axis.cross(incoming),
            axis,
            angle,
            setback: if angle < MIN_BEND_ANGLE {
                0.0
            } else {
                before.rounding * max_setback
            },
            max_setback,
            radius: before.radii[1].max(after.radii[0]),
        }
    }

    fn slope(&self) -> f64 {
        (self.angle / 2.0).tan()
    }

    /// How far the bend reaches along either segment, crease included.
    fn reach(&self) -> f64 {
        self.setback
            .max(self.radius * self.slope())
            .min(self.max_setback)
    }

    fn is_creased(&self, spoke: DVec3) -> bool {
        (spoke.dot(self.inwards) + CREASE_MARGIN) * self.radius > self.setback / self.slope()
    }

    fn on_arc(&self, spoke: DVec3, turn: DQuat, color: Vec3) -> Vertex {
        let to_center = self.inwards * self.setback / self.slope();
        let center = self.corner - self.incoming * self.setback + to_center;
        Vertex {
            position: center + turn * (spoke * self.radius - to_center),
            normal: turn * spoke,
            color,
        }
    }

    /// A vertex in the plane that bisects the corner, no further in than the segments have room for.
    fn crease(&self, spoke: DVec3, color: Vec3) -> Vertex {
        let (sin, cos) = (self.angle / 2.0).sin_cos();
        let bisector = self.inwards * cos - self.incoming * sin;
        let inwards = spoke.dot(self.inwards);
        let sideways = spoke.project_onto_normalized(self.axis);
        let max_depth = self.max_setback / sin.max(1e-9);
        let depth = (inwards * self.radius / cos).clamp(-2.0 * self.radius, max_depth);
        Vertex {
            position: self.corner + sideways * self.radius + bisector * depth,
            normal: sideways + bisector * inwards,
            color,
        }
    }
}
