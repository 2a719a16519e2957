// Scatters each pixel's (ORDER + 1)² deltas, for each of its two widths (Kosloff 2010, §6.2, §6.3).
@compute @workgroup_size(WORKGROUP_X, WORKGROUP_Y)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let size = vec2i(grid.width, grid.height);
  if (any(vec2i(id.xy) >= size)) {
    return;
  }
  // Pixels up to `reach` outside the image light it, and their first deltas lie as far out again.
  let pixel = vec2i(id.xy) - grid.reach;
  let emitter = emitterAt(pixel);
  let light = lightOf(emitter, grid.channel) * grid.scale;
  if (light == 0.0) {
    return;
  }
  let boxes = boxesFor(emitter.sigma);
  for (var side = 0; side < 2; side++) {
    let width = boxes.widths[side];
    let amplitude = quantise(light * boxes.shares[side] * kernelSum(f32(grid.maxWidth) / f32(width)));
    if (amplitude.mantissa == 0) {
      continue;
    }
    let corner = pixel + 2 * grid.reach - ORDER * (width - 1) / 2;
    for (var row = 0; row <= ORDER; row++) {
      for (var column = 0; column <= ORDER; column++) {
        let at = corner + width * vec2i(column, row);
        // Sums run right and down, so a delta past the far edges touches no pixel.
        if (all(at < size)) {
          deposit(at.y * size.x + at.x, amplitude, deltaAt(row) * deltaAt(column));
        }
      }
    }
  }
}
