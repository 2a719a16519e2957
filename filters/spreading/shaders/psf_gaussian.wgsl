fn psf(sigma: f32, offset: vec2i) -> f32 {
  let sum = bellSum(sigma);
  return bell(sigma, f32(dot(offset, offset))) / (sum * sum);
}
