// Marks read by vertex index. An instance for each mark costs twice as much on a software adapter.

@group(0) @binding(5) var<storage, read> marks: array<Mark>;

struct Vertex {
    @builtin(vertex_index) index: u32,
}

fn mark_of(vertex: Vertex) -> Mark {
    return marks[vertex.index / 6u];
}
