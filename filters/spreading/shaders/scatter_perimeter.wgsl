// Scatters a delta wherever a row of the pixel's shape changes weight (Kosloff 2010, §6.4).
@compute @workgroup_size(WORKGROUP_X, WORKGROUP_Y)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let size = vec2i(textureDimensions(image));
  let pixel = vec2i(id.xy) + vec2i(0, grid.firstRow) - grid.reach;
  if (any(pixel >= size + grid.reach)) {
    return;
  }
  let emitter = emitterAt(pixel);
  let kernel = kernels[kernelIndex(emitter.sigma, arrayLength(&kernels))];
  let radius = i32(kernel.x);
  let peak = quantise(lightOf(emitter, grid.channel) * grid.scale * kernel.y);
  if (peak.mantissa == 0 || pixel.x < -radius || pixel.x >= size.x + radius) {
    return;
  }
  for (var y = max(0, pixel.y - radius); y <= min(size.y - 1, pixel.y + radius); y++) {
    let row = i32(kernel.z) + y - pixel.y + radius;
    // Levels are rounded and then differenced, so a row's deltas cancel exactly.
    var before = 0;
    let end = rows[row + 1];
    for (var index = rows[row]; index < end; index++) {
      let step = steps[index];
      let level = i32(round(f32(peak.mantissa) * step.y));
      // A delta left of the image has the same effect on its first column.
      let x = max(0, pixel.x + i32(step.x));
      if (x < size.x) {
        deposit(y * size.x + x, Amplitude(level - before, peak.shift), 1);
      }
      before = level;
    }
  }
}
