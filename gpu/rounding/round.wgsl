// Draws float32 values as ones that the target's format holds exactly, so that the adapter's own
// rounding has nothing left to do. Every step is exact in float32.

// Float16 and the packed floats all have five bits of exponent. Smaller values are subnormal.
const MIN_EXPONENT = -14;
const MAX_EXPONENT = 15;
const SIGN_BIT = 0x80000000u;
const INFINITY_BITS = 0x7f800000u;

fn rounded(value: f32, mantissaBits: i32) -> f32 {
  // Bits are compared, since a compiler may assume that no float is NaN or infinite.
  let signBit = bitcast<u32>(value) & SIGN_BIT;
  let sizeBits = bitcast<u32>(value) & ~SIGN_BIT;
  if (sizeBits > INFINITY_BITS) {
    return value;
  }
  if (signBit != 0u && !IS_SIGNED) {
    return 0.0;
  }
  if (sizeBits == INFINITY_BITS) {
    return value;
  }

  let exponent = clamp(i32(sizeBits >> 23u) - 127, MIN_EXPONENT, MAX_EXPONENT);
  let size = min(bitcast<f32>(sizeBits), powerOfTwo(MAX_EXPONENT + 1));
  let steps = size * powerOfTwo(mantissaBits - exponent);
  // WGSL's round takes a tie to the even neighbour, as IEEE 754 does.
  let wholeSteps = select(floor(steps), round(steps), TO_NEAREST);
  let stored = wholeSteps * powerOfTwo(exponent - mantissaBits);

  // Float16 overflows only when it rounds to nearest. The packed floats always saturate.
  let largest = powerOfTwo(MAX_EXPONENT + 1) - powerOfTwo(MAX_EXPONENT - mantissaBits);
  if (stored > largest && TO_NEAREST && IS_SIGNED) {
    return bitcast<f32>(signBit | INFINITY_BITS);
  }
  return bitcast<f32>(signBit | bitcast<u32>(min(stored, largest)));
}

fn powerOfTwo(exponent: i32) -> f32 {
  return bitcast<f32>(u32(exponent + 127) << 23u);
}

@fragment
fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let texel = textureLoad(unrounded, vec2i(position.xy), 0);
  return vec4f(
    rounded(texel.r, RED_BITS),
    rounded(texel.g, GREEN_BITS),
    rounded(texel.b, BLUE_BITS),
    rounded(texel.a, RED_BITS),
  );
}
