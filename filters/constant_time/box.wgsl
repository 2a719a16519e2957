// A box by a running sum. The pixel just beyond each end counts by `line.end`, so it has any width.
@compute @workgroup_size(WORKGROUP_X, WORKGROUP_Y)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let across = i32(id.x);
  if (across >= line.lines) {
    return;
  }
  var sum = vec4f();
  for (var offset = -line.radius; offset <= line.radius; offset++) {
    sum += load(offset - line.margin, across);
  }
  var before = load(-line.margin - line.radius - 1, across);
  let share = 1.0 / (f32(2 * line.radius + 1) + 2.0 * line.end);
  for (var index = 0; index < i32(textureDimensions(result)[AXIS]); index++) {
    let after = load(index - line.margin + line.radius + 1, across);
    textureStore(result, place(index, across), share * (sum + line.end * (before + after)));
    before = load(index - line.margin - line.radius, across);
    sum += after - before;
  }
}
