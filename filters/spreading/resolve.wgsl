// Joins the channels, and divides by the spread weight (Kosloff 2010, §6.1).
@fragment
fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let at = i32(position.y) * image.width + i32(position.x);
  let color = vec4f(red[at], green[at], blue[at], alpha[at]);
  if (!WEIGHTED) {
    return color;
  }
  return select(vec4f(), color / weight[at], weight[at] > 0.0);
}
