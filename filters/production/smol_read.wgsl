// Two places along each axis that needs two, in source texels. The first has `share` of the weight.
fn readPairs(near: vec2f, far: vec2f, share: vec2f) -> vec4f {
  var color = readRow(near.x, far.x, share.x, near.y);
  if (TWO_DOWN) {
    color = mix(readRow(near.x, far.x, share.x, far.y), color, share.y);
  }
  return color;
}

fn readRow(near: f32, far: f32, share: f32, y: f32) -> vec4f {
  let texel = vec2f(place.texelX, place.texelY);
  var color = textureSampleLevel(source, bilinear, vec2f(near, y) * texel, 0.0);
  if (TWO_ACROSS) {
    color = mix(textureSampleLevel(source, bilinear, vec2f(far, y) * texel, 0.0), color, share);
  }
  return color;
}
