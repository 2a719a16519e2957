// A blurbench plug-in: one fragment shader, drawn once over the image. Its id is this file's name.
struct Blur {
  texel: vec2f, // 1 / the image's size
  sigma: f32, // in pixels
}

@group(0) @binding(0) var image: texture_2d<f32>;
@group(0) @binding(1) var bilinear: sampler;
@group(0) @binding(2) var<uniform> blur: Blur;

// A Gaussian, sampled on a grid of 7×7 taps that are σ apart.
@fragment
fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
  var sum = vec4f();
  var total = 0.0;
  for (var y = -3; y <= 3; y++) {
    for (var x = -3; x <= 3; x++) {
      let place = vec2f(f32(x), f32(y));
      let weight = exp(-0.5 * dot(place, place));
      sum += weight * textureSampleLevel(image, bilinear, uv + place * blur.sigma * blur.texel, 0.0);
      total += weight;
    }
  }
  return sum / total;
}
