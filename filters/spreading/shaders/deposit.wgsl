// WGSL has no float atomics, so a cell is an integer of WORDS signed 32-bit digits.

// mantissa × 2^shift. The mantissa has 24 bits, which leaves 6 for a whole-number coefficient.
struct Amplitude {
  mantissa: i32,
  shift: u32,
}

// Rounds once, before any coefficient is applied, so that a pixel's deltas cancel exactly.
fn quantise(value: f32) -> Amplitude {
  return quantiseTo(24, value);
}

// The same with fewer bits, which leaves room for a larger coefficient.
fn quantiseTo(bits: i32, value: f32) -> Amplitude {
  let exponent = i32((bitcast<u32>(value) >> 23u) & 0xffu) - 127;
  let shift = max(0, exponent + 1 - bits);
  return Amplitude(i32(round(value * bitcast<f32>(u32(127 - shift) << 23u))), u32(shift));
}

// Adds to one digit, and gives its carry. That comes from what atomicAdd returns, so the total is
// the same in any order.
fn addDigit(word: i32, digit: i32) -> i32 {
  let before = atomicAdd(&cells[word], digit);
  let after = before + digit;
  return select(0, sign(digit), ((before ^ after) & (digit ^ after)) < 0);
}

// Adds coefficient × amplitude to a cell. Digits are signed so that a small value of either sign
// takes one atomic. The carries are nested, since a loop measures a tenth slower.
fn deposit(cell: i32, amplitude: Amplitude, coefficient: i32) {
  let value = coefficient * amplitude.mantissa;
  let bit = amplitude.shift & 31u;
  let first = i32(amplitude.shift >> 5u);
  let word = cell * WORDS + first;
  let digit = value << bit;
  var carry = addDigit(word, digit) + ((value >> 1u) >> (31u - bit)) - (digit >> 31u);
  if (carry != 0 && first + 1 < WORDS) {
    carry = addDigit(word + 1, carry);
    if (WORDS > 2 && carry != 0 && first + 2 < WORDS) {
      carry = addDigit(word + 2, carry);
      if (WORDS > 3 && carry != 0 && first + 3 < WORDS) {
        addDigit(word + 3, carry);
      }
    }
  }
}
