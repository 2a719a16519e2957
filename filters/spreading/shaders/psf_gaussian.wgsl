fn psf(sigma: f32, dx: vec4i, dy: i32) -> vec4f {
  let sum = bellSum(sigma);
  let squares = vec4f(dx * dx + dy * dy);
  return vec4f(bell(sigma, squares.x), bell(sigma, squares.y), bell(sigma, squares.z), bell(sigma, squares.w)) * (1.0 / (sum * sum));
}
