// One level of the quadtree: the least and the greatest σ under each node.
@fragment
fn main(@builtin(position) position: vec4f) -> @location(0) vec2f {
  let last = vec2i(textureDimensions(children)) - 1;
  var found = vec2f(1e30, 0.0);
  for (var child = 0; child < 4; child++) {
    let texel = textureLoad(children, min(2 * vec2i(position.xy) + vec2i(child & 1, child >> 1u), last), 0);
    found = vec2f(min(found.x, texel.r), max(found.y, select(texel.g, texel.r, OF_PIXELS)));
  }
  return found;
}
