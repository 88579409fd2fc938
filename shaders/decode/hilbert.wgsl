// Hilbert indices to cells. Portable WGSL has no 64-bit integers, so the CPU resolves the top levels of an index
// into a tile and this reads the rest. The twin of `Machine` in src/hilbert/states.rs.

@group(0) @binding(0) var<storage, read> steps: array<u32>;

// Decodes the last `levels` digits of `index`. Returns the cell, with the final state in w.
fn descend(first_state: u32, index: u32, levels: u32) -> vec4<u32> {
    let mask = (1u << DIMENSIONS) - 1u;
    var cell = vec3(0u);
    var state = first_state;
    for (var level = levels; level > 0u; level--) {
        let entry = steps[(state << DIMENSIONS) | ((index >> ((level - 1u) * DIMENSIONS)) & mask)];
        state = entry >> DIMENSIONS;
        cell = (cell << vec3(1u)) | ((vec3(entry & mask) >> vec3(0u, 1u, 2u)) & vec3(1u));
    }
    return vec4(cell, state);
}
