// Adds, to each pixel of one tile, the light that rows [window.top, window.bottom) of its
// neighbours spread to it. These are the sums that scattering makes, gathered, which needs no atomics.
// An invocation has four pixels side by side, so that each read serves them all.
@compute @workgroup_size(WORKGROUP_X, WORKGROUP_Y)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let size = vec2i(textureDimensions(image));
  let pixel = vec2i(4 * i32(id.x), i32(id.y) + window.firstRow);
  if (any(pixel >= size)) {
    return;
  }
  var sum = mat4x4f();
  var total = vec4f();
  for (var dy = window.top; dy < window.bottom; dy++) {
    let y = inside(pixel.y - dy, size.y);
    var row = mat4x4f();
    var rowTotal = vec4f();
    for (var dx = -window.radius - 3; dx <= window.radius; dx++) {
      let emitter = emitterInside(vec2i(inside(pixel.x - dx, size.x), y));
      let offsets = dx + vec4i(0, 1, 2, 3);
      let weights = select(vec4f(), emitter.weight * psf(emitter.sigma, offsets, dy), abs(offsets) <= vec4i(window.radius));
      row += mat4x4f(weights.x * emitter.color, weights.y * emitter.color, weights.z * emitter.color, weights.w * emitter.color);
      rowTotal += weights;
    }
    sum += row;
    total += rowTotal;
  }
  for (var n = 0; n < min(4, size.x - pixel.x); n++) {
    let at = i32(id.y) * size.x + pixel.x + n;
    if (window.top > -window.radius) {
      sum[n] += sums[at];
      total[n] += totals[at];
    }
    sums[at] = sum[n];
    totals[at] = total[n];
    textureStore(blurred, pixel + vec2i(n, 0), select(vec4f(), sum[n] / total[n], total[n] > 0.0));
  }
}
