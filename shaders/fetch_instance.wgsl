// Marks as instances, for adapters whose vertex shaders cannot read storage.

struct Vertex {
    @builtin(vertex_index) index: u32,
    @location(0) a: vec4<f32>,
    @location(1) b: vec4<f32>,
    @location(2) c: vec4<f32>,
}

fn mark_of(vertex: Vertex) -> Mark {
    return Mark(vertex.a, vertex.b, vertex.c);
}
