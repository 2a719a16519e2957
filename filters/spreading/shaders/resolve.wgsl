// Joins the channels, and divides by the spread weight (Kosloff 2010, §6.1).
@fragment
fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let at = i32(position.y) * image.width + i32(position.x);
  var color = vec4f(red[at], green[at], blue[at], alpha[at]);
  let total = select(1.0, weight[at], WEIGHTED);
  if (SCATTERED) {
    color.a = total - color.a;
  }
  return select(vec4f(), color / total, total > 0.0);
}
