fn psf(sigma: f32, dx: vec4i, dy: i32) -> vec4f {
  let kernel = kernels[kernelIndex(sigma, arrayLength(&kernels))];
  if (abs(dy) > kernel.x) {
    return vec4f();
  }
  let at = kernel.y + dy * (2 * kernel.x + 1) + clamp(dx, vec4i(-kernel.x), vec4i(kernel.x));
  return select(vec4f(), vec4f(weights[at.x], weights[at.y], weights[at.z], weights[at.w]), abs(dx) <= vec4i(kernel.x));
}
