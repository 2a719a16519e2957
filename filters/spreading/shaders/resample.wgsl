// Resamples one axis through a Gaussian centred on the target texel's exact position.
@fragment
fn main(@builtin(position) position: vec4f) -> Light {
  var at = vec2i(position.xy);
  let centre = position[AXIS] * kernel.step - 0.5;
  var sum = Light();
  var total = 0.0;
  for (var index = i32(ceil(centre - kernel.radius)); f32(index) <= centre + kernel.radius; index++) {
    let distance = f32(index) - centre;
    at[AXIS] = inside(index, kernel.length);
    let light = source(at);
    var weight = exp2(kernel.falloff * distance * distance);
    total += weight;
    if (OWN_SIGMA) {
      let variance = light.moments.y / max(light.moments.x, 1e-30) - kernel.spent;
      let sigma = sqrt(max(variance, 0.0)) / kernel.pixelsPerTexel;
      weight = bell(sigma, distance * distance) / bellSum(sigma);
    }
    sum.color += weight * light.color;
    sum.moments += weight * light.moments;
  }
  if (!OWN_SIGMA) {
    sum = Light(sum.color / total, sum.moments / total);
  }
  let more = added(vec2i(position.xy));
  return Light(sum.color + more.color, sum.moments + more.moments);
}
