// Folds any index into [0, length), repeating the edge pixel.
fn mirror(index: i32, length: i32) -> i32 {
  let positive = max(index, -1 - index);
  // Integer division is slow on GPUs. Adding ½ keeps the float quotient clear of whole numbers.
  let phase = positive - 2 * length * i32((f32(positive) + 0.5) / f32(2 * length));
  return min(phase, 2 * length - 1 - phase);
}
