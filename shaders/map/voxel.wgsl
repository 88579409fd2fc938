// The sides of blocks of data. Their colour is a value, so the light changes it only a little.

struct VoxelFace {
    @location(0) corner: vec3f,
    @location(1) size: f32,
    @location(2) color: u32,
    @location(3) openness: u32,
    @location(4) side: u32,
}

alias Instance = VoxelFace;

struct Varyings {
    @builtin(position) position: vec4f,
    @location(0) color: vec3f,
    // The offset from the face's middle in xy, and half the face's side in z, in pixels.
    @location(1) on_the_face: vec3f,
}

// The fraction of the light that is left in the deepest shade, and in a corner between three blocks.
const MIN_BRIGHTNESS = 0.22;
const CORNER_BRIGHTNESS = 0.5;
// Seams begin to show on blocks of the first size, in pixels, and show fully from the second.
const SEAM_FADE_IN = vec2(10.0, 30.0);
const SEAM_DEPTH = 0.3;
// How far a seam fades in from a face's edge, in pixels.
const SEAM_WIDTH = 1.5;

fn bytes_of(word: u32) -> vec4f {
    return vec4f((vec4(word) >> vec4(0u, 8u, 16u, 24u)) & vec4(255u));
}

fn unit(axis: u32) -> vec3f {
    return vec3f(vec3(axis % 3u) == vec3(0u, 1u, 2u));
}

fn place(face: VoxelFace, vertex: u32) -> Varyings {
    let corner = corner_of(vertex);
    let axis = face.side / 2u;
    let is_far = f32(face.side % 2u);
    let point = face.corner + face.size * (unit(axis) * is_far + unit(axis + 1u) * corner.x + unit(axis + 2u) * corner.y);
    let normal = unit(axis) * (2.0 * is_far - 1.0);

    let at_corners = bytes_of(face.openness) / 3.0;
    let openness = mix(mix(at_corners.x, at_corners.y, corner.x), mix(at_corners.z, at_corners.w, corner.x), corner.y);
    let diffuse = mix(diffuse_light(normal, probed(point, normal)), vec4(1.0, 1.0, 1.0, 0.0), MIN_BRIGHTNESS) * mix(CORNER_BRIGHTNESS, 1.0, openness);
    let view = view_from_world(point);
    let half = 0.5 * face.size * camera.focal / clip_w(max(view.z, 0.01));
    let color = tone_mapped(bytes_of(face.color).rgb / 255.0, diffuse, 0.0, view.z);
    return Varyings(clip_from_view(view), color, vec3(2.0 * corner - 1.0, 1.0) * half);
}

@fragment
fn fragment(face: Varyings) -> @location(0) vec4f {
    let from_the_edge = face.on_the_face.z - max(abs(face.on_the_face.x), abs(face.on_the_face.y));
    let seam = saturate(SEAM_WIDTH - from_the_edge) * saturate((2.0 * face.on_the_face.z - SEAM_FADE_IN.x) / (SEAM_FADE_IN.y - SEAM_FADE_IN.x));
    return vec4(face.color * (1.0 - SEAM_DEPTH * seam), 1.0);
}
