//! A closed shell around an organ: rings of vertices along its heading, with a pole at either end.
use super::surface::{MeshSink, Vertex, VertexRef};
use crate::turtle::{BladeShape, Form, Organ};
use glam::{DVec3, Vec3};
use std::f64::consts::{PI, TAU};

/// Half the thickness of a blade of size 1, at its midrib. At its edges it is half as thick.
const BLADE_HALF_THICKNESS: f64 = 0.016;

/// `sides` is the number of vertices around an ellipsoid. `swelling` is a factor just above 1 that differs from organ to
/// organ, so that mesh readers do not weld organs that start in one place.
pub fn shell(organ: &Organ, color: Vec3, sides: u32, swelling: f64, sink: &mut MeshSink) {
    let center = organ.bounding_sphere().0;
    let vertex = |(point, normal): (DVec3, DVec3)| Vertex {
        position: center.lerp(organ.point(point), swelling),
        normal: (organ.axes * normal).normalize(),
        color,
    };
    let rows = sides / 2;
    let mut last: Vec<VertexRef> = Vec::new();
    for row in 0..=rows {
        let ring = match organ.form() {
            Form::Ellipsoid(semi_axes) => {
                ellipsoid_ring(semi_axes, PI * f64::from(row) / f64::from(rows), sides)
            }
            Form::Blade(shape) => blade_ring(shape, BladeShape::row(row, rows)),
        };
        let ring = if row == 0 || row == rows {
            let pole = ring.iter().map(|(point, _)| point).sum::<DVec3>() / ring.len() as f64;
            vec![
                sink.vertex(vertex((
                    pole,
                    if row == 0 { DVec3::NEG_X } else { DVec3::X }
                )));
                ring.len()
            ]
        } else {
            ring.into_iter()
                .map(|point| sink.vertex(vertex(point)))
                .collect()
        };
        sink.band(&last, &ring);
        last = ring;
    }
}

/// Points and normals at an angle from the rear pole.
fn ellipsoid_ring(semi_axes: DVec3, latitude: f64, sides: u32) -> Vec<(DVec3, DVec3)> {
    let on_sphere = |side: u32| {
        let (sin, cos) = (TAU * f64::from(side) / f64::from(sides)).sin_cos();
        DVec3::new(-latitude.cos(), latitude.sin() * cos, latitude.sin() * sin)
    };
    (0..sides)
        .map(on_sphere)
        .map(|point| (point * semi_axes, point / semi_axes))
        .collect()
}

/// Points and normals across the upper side from left to right, and back across the lower.
fn blade_ring(shape: &BladeShape, along: f64) -> Vec<(DVec3, DVec3)> {
    let slope = shape.rise - 2.0 * shape.droop * along;
    let point = |(across, side): (f64, f64)| {
        let offset = side * BLADE_HALF_THICKNESS * (1.0 - across.abs() / 2.0);
        (
            shape.point(along, across) + DVec3::Z * offset,
            DVec3::new(-slope, -shape.fold * across, 1.0) * side,
        )
    };
    [
        (1.0, 1.0),
        (0.0, 1.0),
        (-1.0, 1.0),
        (-1.0, -1.0),
        (0.0, -1.0),
        (1.0, -1.0),
    ]
    .map(point)
    .into()
}
