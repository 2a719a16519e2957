// Tests the exponent bits, since a compiler may assume that floats are never NaN or infinite.
fn isFinite(color: vec4f) -> bool {
  return all((bitcast<vec4u>(color) & vec4u(0x7f800000u)) != vec4u(0x7f800000u));
}
