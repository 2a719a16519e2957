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
    let isTent = ORDER > 2 && boxes.widths[side] == 0;
    let width = max(1, boxes.widths[side]);
    let share = boxes.shares[side] * select(1.0, 1.0 / 16.0, isTent);
    let amplitude = quantise(light * share * kernelSum(f32(grid.maxWidth) / f32(width)));
    if (amplitude.mantissa == 0) {
      continue;
    }
    let corner = pixel + 2 * grid.reach - ORDER * (width - 1) / 2;
    if (isTent) {
      for (var row = 0; row <= ORDER + 2; row++) {
        for (var column = 0; column <= ORDER + 2; column++) {
          scatter(corner + vec2i(column, row) - 1, amplitude, tentDeltaAt(row) * tentDeltaAt(column));
        }
      }
    } else if (BY_DELTA) {
      scatter(corner + width * vec2i(grid.column, grid.row), amplitude, deltaAt(grid.row) * deltaAt(grid.column));
    } else {
      for (var row = 0; row <= ORDER; row++) {
        for (var column = 0; column <= ORDER; column++) {
          scatter(corner + width * vec2i(column, row), amplitude, deltaAt(row) * deltaAt(column));
        }
      }
    }
  }
}

// Sums run right and down, so a delta past the far edges touches no pixel.
fn scatter(at: vec2i, amplitude: Amplitude, coefficient: i32) {
  if (all(at < vec2i(grid.width, grid.height))) {
    deposit(at.y * grid.width + at.x, amplitude, coefficient);
  }
}
