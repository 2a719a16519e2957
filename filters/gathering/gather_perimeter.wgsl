// Reads each run of equal weight in the pixel's shape off a table that was summed along its rows.
@compute @workgroup_size(WORKGROUP_X, WORKGROUP_Y)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let pixel = vec2i(id.xy) + vec2i(0, grid.firstRow);
  let size = vec2i(textureDimensions(image));
  if (any(pixel >= size)) {
    return;
  }
  let kernel = kernels[kernelIndex(blurAt(pixel).x, arrayLength(&kernels))];
  let radius = i32(kernel.x);
  var sum = 0.0;
  for (var dy = -radius; dy <= radius; dy++) {
    let row = i32(kernel.z) + dy + radius;
    let origin = inside(pixel.y - dy, size.y) * grid.width + grid.left + pixel.x;
    var before = Wide();
    var weight = 0.0;
    let end = rows[row + 1];
    for (var index = rows[row]; index < end; index++) {
      let step = steps[index];
      let running = loadCell(origin - i32(step.x));
      sum += weight * toFloat(subtract(before, running));
      before = running;
      weight = step.y;
    }
  }
  plane[pixel.y * size.x + pixel.x] = sum * kernel.y / grid.scale;
}
