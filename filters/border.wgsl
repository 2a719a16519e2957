// The pixel that stands at any index. BORDER is 0 to mirror, 1 to clamp and 2 to repeat.
fn inside(index: i32, length: i32) -> i32 {
  if (BORDER == 1) {
    return clamp(index, 0, length - 1);
  }
  // Integer division is slow on GPUs. Adding ½ keeps the float quotient clear of whole numbers.
  if (BORDER == 2) {
    return index - length * i32(floor((f32(index) + 0.5) / f32(length)));
  }
  let positive = max(index, -1 - index);
  let phase = positive - 2 * length * i32((f32(positive) + 0.5) / f32(2 * length));
  return min(phase, 2 * length - 1 - phase);
}
