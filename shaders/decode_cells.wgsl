// Decodes tiles of 4,096 indices into integer cells: a workgroup for each tile, 64 cells for each invocation.

// Lowest corner, and in w the state.
@group(0) @binding(1) var<storage, read> tiles: array<vec4<u32>>;
// Coordinates in a row, two or three for each cell.
@group(0) @binding(2) var<storage, read_write> cells: array<vec4<u32>>;
// For each state, the coordinates of its first 64 cells in the same order, four bits each.
@group(0) @binding(3) var<storage, read> leaves: array<u32>;

fn unpacked(bits: u32) -> vec4<u32> {
    return (vec4(bits) >> vec4(0u, 4u, 8u, 12u)) & vec4(15u);
}

@compute @workgroup_size(64)
fn decode(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) index: u32) {
    let dimensions = machine.dimensions;
    let levels = 6u / dimensions;
    let tile = tiles[group.x];
    let block = descend(tile.w, index, levels);
    let corner = tile.xyz + (block.xyz << vec3(levels));
    let words = 8u * dimensions;
    var at = (group.x * 64u + index) * 2u * words;
    // Four coordinates a store: in 3D the pattern x y z x moves on by one each time.
    var offsets = select(corner.xyxy, corner.xyzx, dimensions == 3u);
    for (var word = 0u; word < words; word++) {
        let bits = leaves[block.w * words + word];
        cells[at] = offsets + unpacked(bits);
        offsets = select(offsets, offsets.yzwy, dimensions == 3u);
        cells[at + 1u] = offsets + unpacked(bits >> 16u);
        offsets = select(offsets, offsets.yzwy, dimensions == 3u);
        at += 2u;
    }
}
