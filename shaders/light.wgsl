// Lighting and depth cues in 3D. View space has x right, y up and z forward.

const KEY_LIGHT: vec3<f32> = vec3(-0.42, 0.72, -0.55);

fn view_from_world(point: vec3<f32>) -> vec3<f32> {
    return vec3(dot(point, stage.right), dot(point, stage.up), dot(point, stage.forward));
}

fn world_from_view(point: vec3<f32>) -> vec3<f32> {
    return stage.right * point.x + stage.up * point.y + stage.forward * point.z;
}

// What the projection divides by.
fn shrink_at(depth: f32) -> f32 {
    return mix(1.0, depth, stage.perspective);
}

fn diffuse(normal: vec3<f32>) -> f32 {
    let key = max(dot(normal, KEY_LIGHT) * 0.8 + 0.2, 0.0);
    return 0.08 + 0.72 * key * key + 0.26 * max(-normal.z, 0.0);
}

// Where a line of sight enters the hull: the face's light, and the distance from there to the point.
fn hull_entry(point: vec3<f32>, sight: vec3<f32>) -> vec2<f32> {
    let at = world_from_view(point);
    let along = world_from_view(sight);
    let is_split = vec3(stage.split.w > 0.0);
    let low = select(stage.hull_min, stage.split.xyz + stage.split.w, is_split & (at > stage.split.xyz));
    let high = select(stage.hull_max, min(stage.hull_max, stage.split.xyz - stage.split.w), is_split & (at <= stage.split.xyz));
    let back = select(high - at, at - low, along > vec3(0.0)) / max(abs(along), vec3(1e-9));
    let distance = min(back.x, min(back.y, back.z));
    let face = normalize(select(vec3(0.0), -sign(along), back <= vec3(distance)) + 1e-9);
    return vec2(diffuse(view_from_world(face)), max(min(distance, point.z), 0.0));
}

// Takes and gives sRGB; squares stand in for linear light.
fn shaded(color: vec3<f32>, point: vec3<f32>, normal: vec3<f32>, sight: vec3<f32>, gloss: f32) -> vec4<f32> {
    var light = diffuse(normal);
    let facing = max(dot(normal, normalize(KEY_LIGHT - sight)), 0.0);
    let eighth = facing * facing * facing * facing * facing * facing * facing * facing;
    var shine = gloss * eighth * eighth * eighth * eighth;
    var exposure = 1.0;
    if stage.pitch > 0.0 {
        let entry = hull_entry(point, sight);
        let cell = stage.pitch / (stage.pixel * shrink_at(point.z));
        // As cells shrink, the tubes take on the light of the face they form, until they are that face.
        let as_face = 1.0 - smoothstep(3.0, 9.0, cell);
        let tinted = light * mix(entry.x * 1.5, 1.0, smoothstep(6.0, 40.0, cell));
        light = mix(tinted, entry.x, as_face);
        shine *= 1.0 - as_face;
        let buried = entry.y / (stage.pitch * 4.5) * smoothstep(3.0, 5.5, cell);
        exposure = 0.08 + 0.92 / (1.0 + buried * buried);
    }
    let haze = 0.62 * smoothstep(stage.haze.x, stage.haze.y, point.z);
    let lit = (color * color * light * 1.2 + shine) * exposure;
    let distant = stage.background.rgb * stage.background.rgb * 0.55 * stage.background.a;
    return vec4(sqrt(mix(lit, distant, haze)), 1.0);
}
