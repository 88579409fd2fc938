// Vertex pulling: instances are read by vertex index. Instanced drawing costs twice as much on a software adapter.

@group(1) @binding(0) var<storage, read> instances: array<Instance>;

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Varyings {
    return place(instances[index / VERTICES], index % VERTICES);
}
