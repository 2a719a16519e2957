// Blurs one pixel by its own sigma, from levels that are each half the size of the last. It reads the
// level just sharper than that sigma through a kernel of 6 by 6 texels, whose spread makes up most of
// the difference. Later in the octave it fades to the next level, read as a cubic B-spline, which is
// that kernel with no spread. So the blur is continuous in sigma, and no weight is negative.

// Three bilinear taps along each axis, in texels.
struct Taps {
  before: vec2f,
  middle: vec2f,
  after: vec2f,
  weightBefore: vec2f,
  weightMiddle: vec2f,
  weightAfter: vec2f,
}

// `position` is the pixel's centre. No level beyond `levelCount` is read.
fn blurredAt(position: vec2f, sigma: f32, levelCount: i32) -> vec4f {
  // Level k's own sigma is at place k.
  var place = sigma / FIRST_SIGMA;
  if place > 1.0 {
    place = max(1.0, 0.5 * log2((sigma * sigma + VARIANCE_OFFSET) / VARIANCE_SCALE));
  }
  let level = i32(place);
  let through = fract(place);
  let at = position / f32(1 << u32(level));

  var taps: Taps;
  var share: f32;
  if level == 0 {
    let fade = saturate((through - IMAGE_FADE_FROM) / (1.0 - IMAGE_FADE_FROM));
    taps = gaussianTaps(at, sigma + fade * cubic(IMAGE_SPREAD, fade));
    share = shareAt(IMAGE_SHARE, fade);
  } else {
    let fade = saturate((through - LEVEL_FADE_FROM) / (1.0 - LEVEL_FADE_FROM));
    taps = splineTaps(at, through * cubic(LEVEL_SPREAD, through));
    share = shareAt(LEVEL_SHARE, fade);
  }
  var color = readWide(level, taps);
  if share > 0.0 && level < levelCount {
    color = mix(color, readNarrow(level + 1, cubicTaps(0.5 * at)), share);
  }
  return color;
}

fn cubic(coefficients: vec4f, x: f32) -> f32 {
  return coefficients.x + x * (coefficients.y + x * (coefficients.z + x * coefficients.w));
}

// The next level's share: 0 where the fade begins, and 1 where it and the octave end.
fn shareAt(coefficients: vec4f, fade: f32) -> f32 {
  return saturate(fade + fade * (1.0 - fade) * cubic(coefficients, fade));
}

// Five pixels of a Gaussian whose sigma is `spread`.
fn gaussianTaps(at: vec2f, spread: f32) -> Taps {
  let near = exp(-0.5 / max(spread * spread, 0.01));
  let farOverNear = near * near * near;
  let side = near + near * farOverNear;
  let offset = 1.0 + farOverNear / (1.0 + farOverNear);
  let middle = vec2f(1.0 / (1.0 + 2.0 * side));
  return Taps(at - offset, at, at + offset, side * middle, middle, side * middle);
}

// The weights of a cubic B-spline's four texels along each axis, and the centre of the second.
struct Spline {
  centre: vec2f,
  first: vec2f,
  second: vec2f,
  third: vec2f,
  fourth: vec2f,
}

fn splineAt(at: vec2f) -> Spline {
  let centre = floor(at - 0.5) + 0.5;
  let past = at - centre;
  let rest = 1.0 - past;
  let first = rest * rest * rest / 6.0;
  let fourth = past * past * past / 6.0;
  let second = 2.0 / 3.0 - past * past + 3.0 * fourth;
  return Spline(centre, first, second, 1.0 - first - second - fourth, fourth);
}

// A cubic B-spline in two taps along each axis (Sigg and Hadwiger 2005). The middle is not used.
fn cubicTaps(at: vec2f) -> Taps {
  let spline = splineAt(at);
  let weightBefore = spline.first + spline.second;
  let weightAfter = 1.0 - weightBefore;
  let before = spline.centre - spline.first / weightBefore;
  let after = spline.centre + 1.0 + spline.fourth / weightAfter;
  return Taps(before, at, after, weightBefore, vec2f(), weightAfter);
}

// A cubic B-spline in which each texel gives `spread` of its weight to each neighbour.
fn splineTaps(at: vec2f, spread: f32) -> Taps {
  let spline = splineAt(at);
  let kept = 1.0 - 2.0 * spread;
  let outerBefore = spread * spline.first;
  let outerAfter = spread * spline.fourth;
  let weightBefore = outerBefore + kept * spline.first + spread * spline.second;
  let weightAfter = outerAfter + kept * spline.fourth + spread * spline.third;
  let weightMiddle = 1.0 - weightBefore - weightAfter;
  let third = kept * spline.third + spread * (spline.second + spline.fourth);
  // With no spread, an outer pair may have no weight to divide by.
  let before = spline.centre - 1.0 - outerBefore / max(weightBefore, vec2f(1e-20));
  let after = spline.centre + 2.0 + outerAfter / max(weightAfter, vec2f(1e-20));
  let middle = spline.centre + third / weightMiddle;
  return Taps(before, middle, after, weightBefore, weightMiddle, weightAfter);
}

// Taps in texture coordinates. `grid` is a texel's size, and where the image's corner lies.
fn placedOn(grid: vec4f, taps: Taps) -> Taps {
  var placed = taps;
  placed.before = taps.before * grid.xy + grid.zw;
  placed.middle = taps.middle * grid.xy + grid.zw;
  placed.after = taps.after * grid.xy + grid.zw;
  return placed;
}
