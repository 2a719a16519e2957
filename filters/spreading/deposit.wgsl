// WGSL has no float atomics, so a cell is an integer of WORDS signed 32-bit digits.

// mantissa × 2^shift. The mantissa has 24 bits, which leaves 6 for a whole-number coefficient.
struct Amplitude {
  mantissa: i32,
  shift: u32,
}

// Rounds once, before any coefficient is applied, so that a pixel's deltas cancel exactly.
fn quantise(value: f32) -> Amplitude {
  let exponent = i32((bitcast<u32>(value) >> 23u) & 0xffu) - 127;
  let shift = max(0, exponent - 23);
  return Amplitude(i32(round(value * bitcast<f32>(u32(127 - shift) << 23u))), u32(shift));
}

// Adds coefficient × amplitude to a cell. Carries come from what atomicAdd returns, so the total
// is the same in any order. Digits are signed so that a small value of either sign takes one atomic.
fn deposit(cell: i32, amplitude: Amplitude, coefficient: i32) {
  let value = coefficient * amplitude.mantissa;
  let bit = amplitude.shift & 31u;
  var word = cell * WORDS + i32(amplitude.shift >> 5u);
  var digit = value << bit;
  var above = ((value >> 1u) >> (31u - bit)) - (digit >> 31u);
  loop {
    let before = atomicAdd(&cells[word], digit);
    let after = before + digit;
    let overflowed = ((before ^ after) & (digit ^ after)) < 0;
    digit = above + select(0, sign(digit), overflowed);
    above = 0;
    word++;
    if (digit == 0 || word >= (cell + 1) * WORDS) {
      break;
    }
  }
}
