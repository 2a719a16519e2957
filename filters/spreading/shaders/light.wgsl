struct Light {
  @location(0) color: vec4f,
  // The weight that the colour is already multiplied by, and that weight times σ².
  @location(1) moments: vec2f,
}

fn finiteOrBlack(color: vec4f) -> vec4f {
  return select(vec4f(), color, isFinite(color));
}
