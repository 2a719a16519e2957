// The mean of a texel's exact footprint in the level before, which is up to three texels each way.
@fragment
fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let step = vec2f(place.stepX, place.stepY);
  let start = (position.xy - 0.5) * step + vec2f(place.shiftX, place.shiftY);
  let first = floor(start);
  let own = min(first + 1.0 - start, step);
  let next = min(step - own, vec2f(1.0));
  let near = first + 0.5 + next / (own + next);
  return readPairs(near, first + 2.5, (own + next) / step);
}
