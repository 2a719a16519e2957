// Resamples one axis through a Gaussian centred on the target texel's exact position.
@fragment
fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  var at = vec2i(position.xy);
  let length = i32(textureDimensions(image)[AXIS]);
  let centre = position[AXIS] * kernel.step - 0.5;
  let first = i32(ceil(centre - kernel.radius));
  var sum = vec4f();
  var total = 0.0;
  for (var index = first; f32(index) <= centre + kernel.radius; index++) {
    let distance = f32(index) - centre;
    let weight = exp2(kernel.falloff * distance * distance);
    at[AXIS] = mirror(index, length);
    let color = textureLoad(image, at, 0);
    sum += weight * select(vec4f(), color, isFinite(color));
    total += weight;
  }
  return sum / total;
}
