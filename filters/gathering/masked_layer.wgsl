// Draws a blurred layer over its backdrop, `image`. The mask is clear where a pixel's σ is
// `layer.sigmaBelow` or less, and opaque from `layer.sigma` on.
@fragment
fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let pixel = vec2i(position.xy);
  let texel = position.xy * vec2f(layer.stepX, layer.stepY) + vec2f(layer.shiftX, layer.shiftY);
  let color = textureSampleLevel(blurred, bilinear, texel / vec2f(textureDimensions(blurred)), 0.0);
  return mix(textureLoad(image, pixel, 0), color, saturate(opacityAt(blurAt(pixel).x)));
}

fn opacityAt(wanted: f32) -> f32 {
  let sigma = clamp(wanted, 0.01, layer.sigma);
  // Over the sharp image, this gives a pixel's neighbours about the weight that the Gaussian does.
  if (layer.sigmaBelow == 0.0) {
    return exp(0.5 / (layer.sigma * layer.sigma) - 0.5 / (sigma * sigma));
  }
  // A mix that is linear in log σ is close to the least-squares one for a photograph's spectrum.
  return log2(sigma / layer.sigmaBelow);
}
