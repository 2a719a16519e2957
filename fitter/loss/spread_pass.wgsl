// Applies one pass of every candidate to its response so far. The first pass reads an impulse.

fn response(candidate: i32, at: vec2i) -> f32 {
  if (any(at < vec2i(0)) || any(at >= vec2i(batch.side))) { return 0.0; }
  if (batch.current == 0) { return f32(all(at == vec2i(batch.side / 2))); }
  return before[(candidate * batch.side + at.y) * batch.side + at.x];
}

@compute @workgroup_size(WORKGROUP_X, WORKGROUP_Y)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let pixel = i32(id.x);
  let candidate = i32(id.y);
  if (pixel >= batch.side * batch.side) { return; }
  let span = spans[candidate * batch.passes + batch.current];
  var sum = 0.0;
  for (var index = span.x; index < span.y; index++) {
    let tap = taps[index];
    let at = vec2i(pixel % batch.side, pixel / batch.side) - vec2i(floor(tap.xy));
    let share = fract(tap.xy);
    let own = mix(response(candidate, at), response(candidate, at - vec2i(1, 0)), share.x);
    let above = mix(response(candidate, at - vec2i(0, 1)), response(candidate, at - 1), share.x);
    sum += tap.z * mix(own, above, share.y);
  }
  after[candidate * batch.side * batch.side + pixel] = sum;
}
