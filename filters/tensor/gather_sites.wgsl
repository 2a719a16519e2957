// Gathers each site's Gaussian from the image, by brute force.
@fragment
fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let site = vec2i(position.xy);
  let sigma = blurAt(site).x;
  let radius = i32(round(3.0 * sigma));
  var sum = vec4f();
  var total = 0.0;
  for (var dy = -radius; dy <= radius; dy++) {
    for (var dx = -radius; dx <= radius; dx++) {
      let weight = bell(sigma, f32(dx * dx + dy * dy));
      sum += weight * emitterAt(site + vec2i(dx, dy)).color;
      total += weight;
    }
  }
  return sum / total;
}
