// Adds to each cell the one `step.x, step.y` before it. If FINAL, the image's part goes to a plane.
@compute @workgroup_size(WORKGROUP_X, WORKGROUP_Y)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let at = vec2i(id.xy);
  if (any(at >= vec2i(step.width, step.height))) {
    return;
  }
  var sum = loadCell(step.source + at.y * step.width + at.x);
  let before = at - vec2i(step.x, step.y);
  if (all(before >= vec2i())) {
    sum = add(sum, loadCell(step.source + before.y * step.width + before.x));
  }
  if (!FINAL) {
    storeCell(step.width * step.height - step.source + at.y * step.width + at.x, sum);
  } else if (all(at >= vec2i(step.lead))) {
    plane[(at.y - step.lead) * (step.width - step.lead) + at.x - step.lead] = toFloat(sum) * step.unit;
  }
}
