// One step of a Stockham FFT along rows or columns. A value is two complex numbers, R + iG and B + iA,
// which a real kernel keeps apart. The inverse is the same transform between two conjugations.
fn times(value: vec4f, factor: vec2f) -> vec4f {
  return factor.x * value + factor.y * vec4f(-value.y, value.x, -value.w, value.z);
}

fn conjugate(value: vec4f) -> vec4f {
  return value * vec4f(1.0, -1.0, 1.0, -1.0);
}

@compute @workgroup_size(WORKGROUP_X, WORKGROUP_Y)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let axis = vec2i(1 - fft.axis, fft.axis);
  let size = vec2i(fft.width, fft.height);
  let count = dot(size, axis) / RADIX;
  let index = dot(vec2i(id.xy), axis);
  let line = vec2i(id.xy) * axis.yx;
  if (index >= count || any(line >= size)) {
    return;
  }
  // `fft.done` is the length of the transforms that earlier steps have made.
  let phase = index - fft.done * i32((f32(index) + 0.5) / f32(fft.done));
  var values: array<vec4f, RADIX>;
  for (var n = 0; n < RADIX; n++) {
    // From a table, since WGSL promises only 11 bits of a sine.
    values[n] = times(valueAt(line + (index + n * count) * axis), roots[n * phase * fft.stride]);
  }
  for (var m = 0; m < RADIX; m++) {
    var sum = values[0];
    for (var n = 1; n < RADIX; n++) {
      sum += times(values[n], ROOTS[n * m % RADIX]);
    }
    setValue(line + ((index - phase) * RADIX + phase + m * fft.done) * axis, sum);
  }
}
