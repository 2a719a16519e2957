// Copies one channel of the endless image into the cells, in fixed point.
@compute @workgroup_size(WORKGROUP_X, WORKGROUP_Y)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let at = vec2i(id.xy);
  if (at.x >= grid.width || at.y >= grid.height) {
    return;
  }
  let value = round(emitterAt(at - vec2i(grid.left, grid.top)).color[grid.channel] * grid.scale);
  // Splitting a float at a power of two is exact.
  let high = round(value * 0x1p-30f);
  let upper = multiply(fromDigits(vec4i(i32(high), 0, 0, 0)), 1u << 30u);
  let lower = fromDigits(vec4i(i32(value - high * 0x1p30f), 0, 0, 0));
  storeCell(at.y * grid.width + at.x, add(upper, lower));
}
