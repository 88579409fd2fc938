// Decodes tiles of 4,096 indices into integer cells: a workgroup for each tile, 64 cells for each invocation.

// With IS_NARROW, coordinates in 2D take 16 bits. Stores are most of the cost, and this halves them.

// Each tile's lowest corner, with its state in w.
@group(0) @binding(1) var<storage, read> tiles: array<vec4<u32>>;
// The output: two or three coordinates for each cell, with no padding.
@group(0) @binding(2) var<storage, read_write> cells: array<vec4<u32>>;
// For each state, the coordinates of its first 64 cells in the same order, four bits each.
@group(0) @binding(3) var<storage, read> leaves: array<vec4<u32>>;

fn unpacked(bits: u32) -> vec4<u32> {
    return (vec4(bits) >> vec4(0u, 4u, 8u, 12u)) & vec4(15u);
}

// The offsets for the next four coordinates. In 3D, the pattern x y z x moves on by one.
fn following(offsets: vec4<u32>) -> vec4<u32> {
    return select(offsets, offsets.yzwy, DIMENSIONS == 3u);
}

// In 2D, the words of all four states are read and one is chosen, because a load that is the same for all
// invocations is far cheaper.
fn leaf_words(state: u32, part: u32) -> vec4<u32> {
    if DIMENSIONS == 3u {
        return leaves[state * 6u + part];
    }
    let is_odd = (state & 1u) == 1u;
    let low = select(leaves[part], leaves[4u + part], is_odd);
    let high = select(leaves[8u + part], leaves[12u + part], is_odd);
    return select(low, high, state > 1u);
}

// Writes the eight coordinates of one word, and returns the offsets for the next.
fn put(word: u32, bits: u32, offsets: vec4<u32>) -> vec4<u32> {
    if IS_NARROW {
        let four = vec4(bits) >> vec4(0u, 8u, 16u, 24u);
        cells[word] = (offsets.x | (offsets.y << 16u)) + ((four & vec4(15u)) | ((four & vec4(240u)) << vec4(12u)));
    } else {
        cells[2u * word] = offsets + unpacked(bits);
        cells[2u * word + 1u] = following(offsets) + unpacked(bits >> 16u);
    }
    return following(following(offsets));
}

@compute @workgroup_size(64)
fn decode(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) index: u32) {
    let levels = 6u / DIMENSIONS;
    let words = 8u * DIMENSIONS;
    let tile = tiles[group.x];
    let block = descend(tile.w, index, levels);
    let corner = tile.xyz + (block.xyz << vec3(levels));
    let first = (group.x * 64u + index) * words;
    var offsets = select(corner.xyxy, corner.xyzx, DIMENSIONS == 3u);
    // Each round writes four words, because a software adapter pays for every round and every load.
    for (var word = 0u; word < words; word += 4u) {
        let bits = leaf_words(block.w, word / 4u);
        offsets = put(first + word, bits.x, offsets);
        offsets = put(first + word + 1u, bits.y, offsets);
        offsets = put(first + word + 2u, bits.z, offsets);
        offsets = put(first + word + 3u, bits.w, offsets);
    }
}
