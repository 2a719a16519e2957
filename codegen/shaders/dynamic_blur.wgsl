// One pass of a blur whose sigma and size are chosen at run time. blur.md says how to run it.
@group(0) @binding(0) var bilinear: sampler;
@group(0) @binding(1) var source: texture_2d<f32>;
// The first holds the step and the tap counts; each other, an offset and weight across, and down.
@group(0) @binding(2) var<uniform> uniforms: array<vec4f, 25>;

@vertex
fn fullscreen(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
  return vec4f(2.0 * vec2f(f32((index << 1u) & 2u), f32(index & 2u)) - 1.0, 0.0, 1.0);
}

@fragment
fn blur(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let uv = position.xy * uniforms[0].xy;
  var sum = vec4f();
  for (var j = 1; j <= i32(uniforms[0].w); j++) {
    for (var i = 1; i <= i32(uniforms[0].z); i++) {
      let offset = vec2f(uniforms[i].x, uniforms[j].z);
      sum += uniforms[i].y * uniforms[j].w * textureSampleLevel(source, bilinear, uv + offset, 0.0);
    }
  }
  return sum;
}
