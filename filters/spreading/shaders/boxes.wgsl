// A box of whole width w, convolved with itself to order ORDER, has variance ORDER (w² − 1) / 12.
// Any σ lies between two widths, and a mix of the two has exactly the variance of STRETCH σ.
struct Boxes {
  widths: vec2i,
  shares: vec2f,
}

fn boxesFor(sigma: f32) -> Boxes {
  // An odd number of even boxes would be centred between pixels.
  const STEP = 1 + ORDER % 2;
  let square = 12.0 * STRETCH * STRETCH * sigma * sigma / f32(ORDER) + 1.0;
  let narrow = min(1 + STEP * i32((sqrt(square) - 1.0) / f32(STEP)), grid.maxWidth - STEP);
  // From a sharp pixel to three or four boxes is too far for a mix to look like a Gaussian, so the
  // kernel 1 2 1 stands between them, as width 0.
  if (ORDER > 2 && narrow == 1) {
    const TENT = 6.0 / f32(ORDER) + 1.0;
    let below = square < TENT;
    let other = select(1 + STEP, 1, below);
    let share = saturate((square - TENT) / (f32(other * other) - TENT));
    return Boxes(vec2i(0, other), vec2f(1.0 - share, share));
  }
  let share = saturate((square - f32(narrow * narrow)) / f32(STEP * (2 * narrow + STEP)));
  return Boxes(vec2i(narrow, narrow + STEP), vec2f(1.0 - share, share));
}

// base^(2 ORDER): the sum of a kernel of that width. pow() is not exact enough.
fn kernelSum(base: f32) -> f32 {
  let square = base * base;
  let powers = vec4f(square, square * square, square * square * square, square * square * square * square);
  return powers[ORDER - 1];
}

// (−1)^k C(ORDER, k): the kernel's ORDER-th difference, which is zero between these deltas.
fn deltaAt(k: i32) -> i32 {
  let middle = select(ORDER, 6, ORDER == 4 && k == 2);
  return select(middle, 1, k == 0 || k == ORDER) * (1 - 2 * (k & 1));
}

// The same for the kernel 1 2 1, which has two more.
fn tentDeltaAt(k: i32) -> i32 {
  let near = select(vec4i(1, -2, -1, 4), vec4i(1, -1, -2, 2), ORDER == 3);
  return select(near[min(k, 3)], near[clamp(ORDER + 2 - k, 0, 3)] * (1 - 2 * (ORDER & 1)), k > 3);
}
