//! Streams a mesh vertex by vertex, so that it never has to lie in memory.

use crate::figure::aabb::Aabb;
use glam::{DMat3, DVec3, Vec3};
use std::io;

#[derive(Clone, Copy)]
pub struct Vertex {
    pub position: DVec3,
    pub normal: DVec3,
    /// In linear light.
    pub color: Vec3,
}

/// A vertex that has been emitted.
#[derive(Clone, Copy, Default)]
pub struct VertexRef {
    pub index: u32,
    pub position: DVec3,
}

pub enum Element {
    Vertex(Vertex),
    /// Anticlockwise from outside.
    Triangle([VertexRef; 3]),
}

pub type Visitor<'a> = &'a mut dyn FnMut(Element) -> io::Result<()>;

/// Turns and numbers the vertices, and keeps the visitor's first error for [`Self::check`].
pub struct MeshSink<'a> {
    visit: Visitor<'a>,
    turn: DMat3,
    vertices: u32,
    failure: Option<io::Error>,
}

impl<'a> MeshSink<'a> {
    pub fn new(visit: Visitor<'a>, turn: DMat3) -> Self {
        Self {
            visit,
            turn,
            vertices: 0,
            failure: None,
        }
    }

    pub fn vertex(&mut self, vertex: Vertex) -> VertexRef {
        let vertex = Vertex {
            position: self.turn * vertex.position,
            normal: self.turn * vertex.normal,
            ..vertex
        };
        self.emit(Element::Vertex(vertex));
        self.vertices += 1;
        VertexRef {
            index: self.vertices - 1,
            position: vertex.position,
        }
    }

    /// The corners run anticlockwise as seen from outside. A triangle that repeats a vertex is dropped.
    pub fn triangle(&mut self, corners: [VertexRef; 3]) {
        let [a, b, c] = corners.map(|corner| corner.index);
        if a != b && b != c && c != a {
            self.emit(Element::Triangle(corners));
        }
    }

    /// Joins two rings of equal length, which run anticlockwise as seen from beyond the second.
    pub fn band(&mut self, before: &[VertexRef], after: &[VertexRef]) {
        for side in 0..before.len() {
            let next = (side + 1) % before.len();
            self.triangle([before[side], before[next], after[next]]);
            self.triangle([before[side], after[next], after[side]]);
        }
    }

    pub fn check(&mut self) -> io::Result<()> {
        self.failure.take().map_or(Ok(()), Err)
    }

    fn emit(&mut self, element: Element) {
        if self.failure.is_none() {
            self.failure = (self.visit)(element).err();
        }
    }
}

/// What a file's header needs to know.
pub struct MeshStats {
    pub vertices: usize,
    pub triangles: usize,
    pub bounds: Aabb,
}

impl MeshStats {
    /// Measures the mesh that `make` emits.
    pub fn of(make: impl FnOnce(Visitor) -> io::Result<()>) -> io::Result<Self> {
        let mut vertices = 0;
        let mut triangles = 0;
        let mut bounds = Aabb::EMPTY;
        make(&mut |element| {
            match element {
                Element::Vertex(vertex) => {
                    vertices += 1;
                    bounds = bounds.union(Aabb::of([vertex.position]));
                }
                Element::Triangle(_) => triangles += 1,
            }
            Ok(())
        })?;
        Ok(Self {
            vertices,
            triangles,
            bounds,
        })
    }
}
