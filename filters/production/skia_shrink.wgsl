// One bilinear read for each texel, but the outermost texels copy the source's outermost.
@fragment fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  var uv = position.xy * vec2f(place.stepX, place.stepY) + vec2f(place.shiftX, place.shiftY);
  uv /= vec2f(textureDimensions(source));
  uv = select(uv, vec2f(0), position.xy < vec2f(1));
  uv = select(uv, vec2f(1), position.xy > vec2f(place.width, place.height) - 1);
  return textureSampleLevel(source, bilinear, uv, 0);
}
