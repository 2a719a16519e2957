// A Gaussian with a peak of 1, at a squared distance.
fn bell(sigma: f32, square: f32) -> f32 {
  return exp2(-0.72134752 * square / max(sigma * sigma, 1e-4));
}

// Its sum along a row of pixels. Either series is exact to float32 on its side of the split.
fn bellSum(sigma: f32) -> f32 {
  let near = bell(sigma, 1.0);
  let fourth = near * near * near * near;
  let narrow = 1.0 + 2.0 * (near + fourth + fourth * fourth * near);
  let wide = 2.50662827 * sigma * (1.0 + 2.0 * exp2(-28.4776590 * sigma * sigma));
  return select(wide, narrow, sigma < 0.6);
}
