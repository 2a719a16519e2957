// Reads each pixel's two kernels off a table that was summed ORDER times each way (Heckbert 1986).
@compute @workgroup_size(WORKGROUP_X, WORKGROUP_Y)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let pixel = vec2i(id.xy);
  let size = vec2i(textureDimensions(image));
  if (any(pixel >= size)) {
    return;
  }
  let own = blurAt(pixel);
  let boxes = boxesFor(own.x);
  var mean = 0.0;
  for (var side = 0; side < 2 && own.y > 0.0; side++) {
    let width = boxes.widths[side];
    let corner = pixel + vec2i(grid.left, grid.top) + ORDER * (width - 1) / 2;
    var sum = Wide();
    for (var row = 0; row <= ORDER; row++) {
      for (var column = 0; column <= ORDER; column++) {
        let at = corner - width * vec2i(column, row);
        let coefficient = deltaAt(row) * deltaAt(column);
        let term = multiply(loadCell(at.y * grid.width + at.x), u32(abs(coefficient)));
        sum = select(add(sum, term), subtract(sum, term), coefficient < 0);
      }
    }
    mean += boxes.shares[side] * toFloat(sum) / kernelSum(f32(width));
  }
  plane[pixel.y * size.x + pixel.x] = mean / grid.scale;
}
