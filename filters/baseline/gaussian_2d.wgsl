// Adds rows [window.top, window.bottom) of the kernel to the sums of one tile of pixels.
@compute @workgroup_size(WORKGROUP_X, WORKGROUP_Y)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let size = vec2i(textureDimensions(image));
  let pixel = vec2i(id.xy) + vec2i(0, window.firstRow);
  if (any(pixel >= size)) {
    return;
  }
  let radius = window.radius;
  var sum = vec4f();
  for (var dy = window.top; dy < window.bottom; dy++) {
    let y = inside(pixel.y + dy, size.y);
    var row = vec4f();
    for (var dx = -radius; dx <= radius; dx++) {
      let x = inside(pixel.x + dx, size.x);
      row += shown(x, pixel.x + dx) * weights[dx + radius] * textureLoad(image, vec2i(x, y), 0);
    }
    sum += shown(y, pixel.y + dy) * weights[2 * radius + 1 + window.radiusY + dy] * row;
  }
  let at = id.y * u32(size.x) + id.x;
  if (window.top > -window.radiusY) {
    sum += sums[at];
  }
  sums[at] = sum;
  textureStore(blurred, pixel, sum);
}

// 0 for a pixel outside a transparent border.
fn shown(found: i32, wanted: i32) -> f32 {
  return f32(!TRANSPARENT || found == wanted);
}
