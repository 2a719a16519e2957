fn psf(sigma: f32, offset: vec2i) -> f32 {
  let rung = rungs[rungOf(sigma, arrayLength(&rungs))];
  if (any(abs(offset) > vec2i(rung.x))) {
    return 0.0;
  }
  return weights[rung.y + offset.y * (2 * rung.x + 1) + offset.x];
}
