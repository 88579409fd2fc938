// The vertex stage of a lattice, and the uniforms that it forwards.
//
// A software adapter reads each uniform anew for every fragment, at five times the cost of a flat varying. So both
// stages work on private copies, and a fragment takes most of its copies from varyings.

struct LatticeFace {
    @location(0) corner: vec4f,
    @location(1) across: vec4f,
    @location(2) upward: vec4f,
    @location(3) corner_in_brick: vec4f,
    @location(4) hull_min: vec3f,
    @location(5) neighborhood: f32,
    @location(6) hull_max: vec3f,
}

alias Instance = LatticeFace;

@group(0) @binding(0) var<uniform> camera_uniforms: CameraUniforms;
@group(0) @binding(3) var<uniform> light_uniforms: LightUniforms;
@group(0) @binding(14) var<uniform> lattice_uniforms: LatticeUniforms;

var<private> camera: CameraUniforms;
var<private> light: LightUniforms;
var<private> lattice: LatticeUniforms;
// One over the sizes of the `bricks` and `parents` textures.
var<private> brick_texel_size: vec2f;
var<private> parent_texel_size: vec2f;

struct Varyings {
    @builtin(position) position: vec4f,
    @location(0) point: vec3f,
    @location(1) in_brick: vec3f,
    @location(2) @interpolate(flat, either) normal_and_section: vec4f,
    @location(3) @interpolate(flat, either) hull_min_and_neighborhood: vec4f,
    @location(4) @interpolate(flat, either) hull_max_and_cell_size: vec4f,
    @location(5) @interpolate(flat, either) forward_and_perspective: vec4f,
    @location(6) @interpolate(flat, either) up_and_focal: vec4f,
    @location(7) @interpolate(flat, either) sun_and_haze_start: vec4f,
    @location(8) @interpolate(flat, either) fill_and_haze_rate: vec4f,
    @location(9) @interpolate(flat, either) haze_color_and_side: vec4f,
    @location(10) @interpolate(flat, either) radii_and_spacing: vec4f,
    @location(11) @interpolate(flat, either) lod_progress_and_rounding: vec4f,
    @location(12) @interpolate(flat, either) texel_sizes: vec4f,
}

// The compiler drops the reads of all that a stage does not use, or that it overwrites.
fn read_uniforms() {
    camera = camera_uniforms;
    light = light_uniforms;
    lattice = lattice_uniforms;
}

fn place(face: LatticeFace, vertex: u32) -> Varyings {
    read_uniforms();
    let at = face_point(face.corner, face.across, face.upward, face.corner_in_brick, vertex);
    return Varyings(
        clip_from_view(view_from_world(at.world)),
        at.world,
        at.in_brick,
        vec4(at.normal, face.across.w),
        vec4(face.hull_min, face.neighborhood),
        vec4(face.hull_max, face.corner.w),
        vec4(camera.forward, camera.perspective),
        vec4(camera.up, camera.focal),
        vec4(light.sun, light.haze_start),
        vec4(light.fill, light.haze_rate),
        vec4(light.haze_color, lattice.side),
        vec4(lattice.radius, lattice.min_radius, lattice.max_radius, lattice.spacing),
        vec4(lattice.lod_box_to_tubes, lattice.morph_progress, lattice.rounding),
        1.0 / vec4f(vec4(textureDimensions(bricks), textureDimensions(parents))),
    );
}

fn receive_uniforms(face: Varyings) {
    read_uniforms();
    camera.forward = face.forward_and_perspective.xyz;
    camera.perspective = face.forward_and_perspective.w;
    camera.up = face.up_and_focal.xyz;
    camera.focal = face.up_and_focal.w;
    light.sun = face.sun_and_haze_start.xyz;
    light.haze_start = face.sun_and_haze_start.w;
    light.fill = face.fill_and_haze_rate.xyz;
    light.haze_rate = face.fill_and_haze_rate.w;
    light.haze_color = face.haze_color_and_side.xyz;
    lattice.side = face.haze_color_and_side.w;
    lattice.radius = face.radii_and_spacing.x;
    lattice.min_radius = face.radii_and_spacing.y;
    lattice.max_radius = face.radii_and_spacing.z;
    lattice.spacing = face.radii_and_spacing.w;
    lattice.lod_box_to_tubes = face.lod_progress_and_rounding.xy;
    lattice.morph_progress = face.lod_progress_and_rounding.z;
    lattice.rounding = face.lod_progress_and_rounding.w;
    brick_texel_size = face.texel_sizes.xy;
    parent_texel_size = face.texel_sizes.zw;
}

