// Adds the pixels that stay sharp, and divides by the spread weight (Kosloff 2010, §6.1).
@fragment
fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let blurred = source(vec2i(position.xy));
  let sharp = added(vec2i(position.xy));
  let weight = select(1.0, blurred.moments.x + sharp.moments.x, WEIGHTED);
  return select(vec4f(), (blurred.color + sharp.color) / weight, weight > 0.0);
}
