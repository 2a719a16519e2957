// Adds, to each pixel of one tile, the light that rows [window.top, window.bottom) of its
// neighbours spread to it. These are the sums that scattering makes, in an order that needs no atomics.
@compute @workgroup_size(WORKGROUP_X, WORKGROUP_Y)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let size = vec2i(textureDimensions(image));
  let pixel = vec2i(id.xy) + vec2i(0, window.firstRow);
  if (any(pixel >= size)) {
    return;
  }
  var sum = vec4f();
  var total = 0.0;
  for (var dy = window.top; dy < window.bottom; dy++) {
    let y = inside(pixel.y - dy, size.y);
    var row = vec4f();
    var rowTotal = 0.0;
    for (var dx = -window.radius; dx <= window.radius; dx++) {
      let emitter = emitterInside(vec2i(inside(pixel.x - dx, size.x), y));
      let weight = emitter.weight * psf(emitter.sigma, vec2i(dx, dy));
      row += weight * emitter.color;
      rowTotal += weight;
    }
    sum += row;
    total += rowTotal;
  }
  let at = id.y * u32(size.x) + id.x;
  if (window.top > -window.radius) {
    sum += sums[at];
    total += totals[at];
  }
  sums[at] = sum;
  totals[at] = total;
  textureStore(blurred, pixel, select(vec4f(), sum / total, total > 0.0));
}
