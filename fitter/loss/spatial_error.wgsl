// One row of one candidate's weighted squared error over pixels.

@compute @workgroup_size(WORKGROUP_X, WORKGROUP_Y)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (i32(id.x) >= batch.side) { return; }
  let row = i32(id.y) * batch.side + i32(id.x);
  var sum = 0.0;
  for (var x = 0; x < batch.side; x++) {
    let at = i32(id.x) * batch.side + x;
    let error = responses[row * batch.side + x] - wanted[at];
    sum += weights[at] * error * error;
  }
  rows[row] = sum;
}
