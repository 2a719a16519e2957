// One candidate's weighted squared error at one pair of frequencies (±fx, fy).

fn times(a: vec2f, b: vec2f) -> vec2f {
  return vec2f(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

// From a table, since WGSL's sine may err by 2⁻¹¹ and is undefined in accuracy beyond ±π.
fn gain(offset: f32, frequency: i32) -> vec2f {
  let at = (i32(floor(offset)) + batch.reach) * batch.side + frequency;
  return mix(waves[at], waves[at + batch.side], fract(offset));
}

@compute @workgroup_size(WORKGROUP_X, WORKGROUP_Y)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let at = i32(id.x);
  let candidate = i32(id.y);
  if (at >= batch.side * batch.side) { return; }
  var product = vec4f(1.0, 0.0, 1.0, 0.0);
  for (var current = 0; current < batch.passes; current++) {
    let span = spans[candidate * batch.passes + current];
    var sum = vec4f();
    for (var index = span.x; index < span.y; index++) {
      let tap = taps[index];
      let across = gain(tap.x, at % batch.side);
      let down = tap.z * gain(tap.y, at / batch.side);
      sum += vec4f(times(across, down), times(across * vec2f(1.0, -1.0), down));
    }
    product = vec4f(times(product.xy, sum.xy), times(product.zw, sum.zw));
  }
  let error = product - wanted[at];
  cells[candidate * batch.side * batch.side + at] = dot(weights[at].xxyy, error * error);
}
