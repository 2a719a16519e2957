// A cubic B-spline along each axis that has two reads, and bilinear along the other.
@fragment
fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let at = position.xy * vec2f(place.stepX, place.stepY) + vec2f(place.shiftX, place.shiftY);
  let first = floor(at - 0.5);
  let f = at - 0.5 - first;
  let g = 1.0 - f;
  let second = (3.0 * f - 6.0) * f * f + 4.0;
  let low = g * g * g + second;
  let near = select(at, first - 0.5 + second / low, vec2(TWO_ACROSS, TWO_DOWN));
  return readPairs(near, first + 1.5 + f * f * f / (6.0 - low), low / 6.0);
}
