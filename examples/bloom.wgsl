@group(0) @binding(0) var level: texture_2d<f32>;
@group(0) @binding(1) var bilinear: sampler;
@group(1) @binding(0) var<uniform> share: f32;

// Four taps round the centre, which serve both to halve and to double.
@fragment
fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
  let step = 0.75 / vec2f(textureDimensions(level));
  var sum = vec4f();
  for (var n = 0u; n < 4u; n++) {
    let corner = 2.0 * vec2f(vec2u(n & 1u, n >> 1u)) - 1.0;
    sum += textureSampleLevel(level, bilinear, uv + corner * step, 0.0);
  }
  return share * sum / 4.0;
}
