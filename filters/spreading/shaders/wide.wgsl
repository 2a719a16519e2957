// Two's complement integers of SUM_WORDS words, lowest first. Sums wrap: only results have to fit.
alias Wide = vec4u;

fn add(a: Wide, b: Wide) -> Wide {
  var sum = a + b;
  let wrapped = sum < a;
  let carry1 = u32(wrapped.x);
  sum.y += carry1;
  if (SUM_WORDS > 2) {
    let carry2 = u32(wrapped.y | (sum.y < carry1));
    sum.z += carry2;
    sum.w += u32(wrapped.z | (sum.z < carry2));
  }
  return sum;
}

fn subtract(a: Wide, b: Wide) -> Wide {
  return ~add(~a, b);
}

fn multiply(a: Wide, factor: u32) -> Wide {
  let low = a & vec4u(0xffffu);
  let high = a >> vec4u(16u);
  let middle = high * (factor & 0xffffu) + ((low * (factor & 0xffffu)) >> vec4u(16u));
  let crossed = low * (factor >> 16u) + (middle & vec4u(0xffffu));
  let upper = high * (factor >> 16u) + (middle >> vec4u(16u)) + (crossed >> vec4u(16u));
  return add(a * factor, Wide(0u, upper.xyz));
}

// Cells hold signed digits: the value is the sum of digit[k] × 2^(32k).
fn fromDigits(digits: vec4i) -> Wide {
  let borrow1 = digits.x >> 31u;
  let borrow2 = select(digits.y >> 31u, borrow1, digits.y == 0);
  let borrow3 = select(digits.z >> 31u, borrow2, digits.z == 0);
  return bitcast<Wide>(digits + vec4i(0, borrow1, borrow2, borrow3));
}

fn toDigits(value: Wide) -> vec4i {
  let words = bitcast<vec4i>(value);
  let borrow1 = words.x >> 31u;
  let borrow2 = select((words.y - borrow1) >> 31u, borrow1, words.y == borrow1);
  let borrow3 = select((words.z - borrow2) >> 31u, borrow2, words.z == borrow2);
  return words - vec4i(0, borrow1, borrow2, borrow3);
}

fn toFloat(value: Wide) -> f32 {
  let kept = vec4i(0, 1, 2, 3) < vec4i(SUM_WORDS);
  let digits = select(vec4f(), vec4f(toDigits(value)), kept);
  return ((digits.w * 0x1p32f + digits.z) * 0x1p32f + digits.y) * 0x1p32f + digits.x;
}

fn loadCell(cell: i32) -> Wide {
  let word = cell * WORDS;
  var digits = vec4i(cells[word], cells[word + 1], 0, 0);
  if (WORDS > 2) {
    digits.z = cells[word + 2];
  }
  if (WORDS > 3) {
    digits.w = cells[word + 3];
  }
  return fromDigits(digits);
}

fn storeCell(cell: i32, value: Wide) {
  let word = cell * WORDS;
  let digits = toDigits(value);
  cells[word] = digits.x;
  cells[word + 1] = digits.y;
  if (WORDS > 2) {
    cells[word + 2] = digits.z;
  }
  if (WORDS > 3) {
    cells[word + 3] = digits.w;
  }
}
