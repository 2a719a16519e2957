// Where the kernel for σ is in the table: its top 16 bits, rounded, counted from those of 1/16.
fn kernelIndex(sigma: f32, count: u32) -> u32 {
  const FIRST = 0x3d80u;
  return min(max((bitcast<u32>(abs(sigma)) + 0x8000u) >> 16u, FIRST - 1u) - (FIRST - 1u), count - 1u);
}
