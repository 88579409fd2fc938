// The uniforms of the primitives in space. A lattice declares its own.

@group(0) @binding(0) var<uniform> camera: CameraUniforms;
@group(0) @binding(3) var<uniform> light: LightUniforms;

