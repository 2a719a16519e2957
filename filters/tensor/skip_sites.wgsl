// Level skipping (Kosloff 2010, §7.1): a pixel is a site if both its coordinates fall on a grid of half
// its σ. An object smaller than that may have no site at all. The channels are those of sites.wgsl.
@fragment
fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let pixel = vec2i(position.xy);
  let sigma = blurAt(pixel).x;
  let skip = clamp(i32(sigma / 2.0), 1, MAX_SIDE);
  if (any(pixel % skip != vec2i(skip / 2))) {
    return vec4f();
  }
  let side = f32(skip);
  let gathered = GATHER_SIDES * sqrt(side * side - 1.0);
  return vec4f(sqrt(sigma * sigma - gathered * gathered), gathered, 0.0, side * side);
}
