// A Gaussian along one axis, of the σ of the pixel that is written.
@fragment
fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let sigma = blurAt(vec2i(position.xy)).x;
  let size = vec2f(textureDimensions(image));
  let uv = position.xy / size;
  let texel = vec2f(axis.x, axis.y) / size;
  // At this least σ, a neighbour's weight is 2e-22: too small to show, and too large to underflow.
  let falloff = -0.5 / max(sigma * sigma, 0.01);
  let reach = 3.0 * sigma;

  var sum = textureLoad(image, vec2i(position.xy), 0);
  var total = 1.0;
  // Two neighbours share each bilinear tap. The last fades in as σ grows, so a ramp has no lines.
  for (var near = 1.0; near < reach + 0.999; near += 2.0) {
    let far = near + 1.0;
    let nearWeight = exp(falloff * near * near) * saturate(reach + 1.0 - near);
    let farWeight = exp(falloff * far * far) * saturate(reach + 1.0 - far);
    let weight = nearWeight + farWeight;
    let offset = (near + farWeight / weight) * texel;
    let before = textureSampleLevel(image, bilinear, uv - offset, 0.0);
    let after = textureSampleLevel(image, bilinear, uv + offset, 0.0);
    sum += weight * (before + after);
    total += 2.0 * weight;
  }
  return sum / total;
}
