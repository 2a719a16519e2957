// Scatters the deltas of each pixel's grid of tents (Kosloff 2010, §6.3.3). A kernel is the spacing of
// its grid, its tents on each side of the middle, its first delta, and what a light of 1 is to them.
@compute @workgroup_size(WORKGROUP_X, WORKGROUP_Y)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let size = vec2i(grid.width, grid.height);
  if (any(vec2i(id.xy) >= size)) {
    return;
  }
  let pixel = vec2i(id.xy) - grid.reach;
  let emitter = emitterAt(pixel);
  let kernel = kernels[kernelIndex(emitter.sigma, arrayLength(&kernels))];
  // A sharp pixel's deltas are small, so it keeps every bit.
  let bits = select(AMPLITUDE_BITS, 24, kernel.y == 0.0);
  let amplitude = quantiseTo(bits, lightOf(emitter, grid.channel) * grid.scale * kernel.w);
  if (amplitude.mantissa == 0) {
    return;
  }
  let spacing = i32(kernel.x);
  let side = 2 * i32(kernel.y) + 3;
  let corner = pixel + 2 * grid.reach + 1 - spacing * (side >> 1u);
  for (var row = 0; row < side; row++) {
    for (var column = 0; column < side; column++) {
      let at = corner + spacing * vec2i(column, row);
      let delta = deltas[i32(kernel.z) + row * side + column];
      if (delta != 0 && all(at < size)) {
        deposit(at.y * size.x + at.x, amplitude, delta);
      }
    }
  }
}
