fn psf(sigma: f32, offset: vec2i) -> f32 {
  let kernel = kernels[kernelIndex(sigma, arrayLength(&kernels))];
  if (any(abs(offset) > vec2i(kernel.x))) {
    return 0.0;
  }
  return weights[kernel.y + offset.y * (2 * kernel.x + 1) + offset.x];
}
