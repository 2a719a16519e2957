// One direction of Deriche's filter, as two complex one-pole recursions. In that form float32 is
// enough at any σ, where the usual real coefficients are not.
struct Complex {
  real: vec4f,
  imaginary: vec4f,
}

fn advance(state: Complex, pole: vec2f, color: vec4f) -> Complex {
  return Complex(
    pole.x * state.real - pole.y * state.imaginary + color,
    pole.y * state.real + pole.x * state.imaginary,
  );
}

// The state after an endless run of one colour.
fn settled(pole: vec2f, color: vec4f) -> Complex {
  let rest = vec2f(1.0 - pole.x, pole.y);
  let gain = rest / dot(rest, rest);
  return Complex(gain.x * color, gain.y * color);
}

@compute @workgroup_size(WORKGROUP_X, WORKGROUP_Y)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let across = i32(id.x);
  if (across >= line.lines) {
    return;
  }
  let length = i32(textureDimensions(result)[AXIS]);
  let poles = array(vec2f(line.poleX0, line.poleY0), vec2f(line.poleX1, line.poleY1));
  let outside = load(select(-1 - line.lead, length + line.lead, BACKWARD), across);
  var first = settled(poles[0], outside);
  var second = settled(poles[1], outside);
  for (var step = -line.lead; step < length; step++) {
    let along = select(step, length - 1 - step, BACKWARD);
    let color = load(along, across);
    first = advance(first, poles[0], color);
    second = advance(second, poles[1], color);
    if (step >= 0) {
      // Both directions include the pixel itself, so each gives up half of it.
      var sum = line.cosine0 * first.real + line.sine0 * first.imaginary +
        line.cosine1 * second.real + line.sine1 * second.imaginary -
        0.5 * (line.cosine0 + line.cosine1) * color;
      if (BACKWARD) {
        sum += textureLoad(forward, place(along, across), 0);
      }
      textureStore(result, place(along, across), sum);
    }
  }
}
