// The side of the leaf that each node lies in, or 1 if it must be split further. A node is a leaf
// when it is no wider than its blur, and the blur is nearly even over it and its eight neighbours.
// Testing the extremes, not a sample or a mean, is what keeps a small, very blurred object.
const MAX_RATIO = 1.3;

@fragment
fn main(@builtin(position) position: vec4f) -> @location(0) f32 {
  let node = vec2i(position.xy);
  let inherited = select(textureLoad(parents, node / 2, 0).r, 1.0, IS_ROOT);
  if (inherited > 1.0) {
    return inherited;
  }
  let last = vec2i(textureDimensions(extremes)) - 1;
  var found = vec2f(1e30, 0.0);
  for (var n = 0; n < 9; n++) {
    let texel = textureLoad(extremes, clamp(node + vec2i(n % 3, n / 3) - 1, vec2i(), last), 0);
    found = vec2f(min(found.x, texel.r), max(found.y, texel.g));
  }
  return select(1.0, level.side, found.x >= level.side && found.y <= MAX_RATIO * found.x);
}
