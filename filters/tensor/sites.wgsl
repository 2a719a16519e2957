// Marks the middle pixel of each leaf as a site: the σ that it spreads with, the σ that it gathers
// with, and in alpha the area that it stands for. The two variances sum to that of its blur.
@fragment
fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let pixel = vec2i(position.xy);
  let side = leafSide(pixel);
  let corner = pixel & vec2i(-i32(side));
  let size = min(vec2i(i32(side)), vec2i(textureDimensions(image)) - corner);
  if (any(pixel != corner + size / 2)) {
    return vec4f();
  }
  let sigma = blurAt(pixel).x;
  let gathered = gatherSigma(sigma, side);
  return vec4f(sqrt(sigma * sigma - gathered * gathered), gathered, 0.0, f32(size.x * size.y));
}
