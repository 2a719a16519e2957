// Three bilinear taps along each axis, in texels.
struct Taps {
  vec2 before;
  vec2 middle;
  vec2 after;
  vec2 weightBefore;
  vec2 weightMiddle;
  vec2 weightAfter;
};

// The weights of a cubic B-spline's four texels along each axis, and the centre of the second.
struct Spline {
  vec2 centre;
  vec2 first;
  vec2 second;
  vec2 third;
  vec2 fourth;
};

float cubic(vec4 coefficients, float x) {
  return coefficients.x + x * (coefficients.y + x * (coefficients.z + x * coefficients.w));
}

// The next level's share: 0 where the fade begins, and 1 where it and the octave end.
float shareAt(vec4 coefficients, float fade) {
  return clamp(fade + fade * (1.0 - fade) * cubic(coefficients, fade), 0.0, 1.0);
}

// Five pixels of a Gaussian whose sigma is `spread`.
Taps gaussianTaps(vec2 at, float spread) {
  float nearWeight = exp(-0.5 / max(spread * spread, 0.01));
  float farOverNear = nearWeight * nearWeight * nearWeight;
  float side = nearWeight + nearWeight * farOverNear;
  float offset = 1.0 + farOverNear / (1.0 + farOverNear);
  Taps taps;
  taps.before = at - offset;
  taps.middle = at;
  taps.after = at + offset;
  taps.weightMiddle = vec2(1.0, 1.0) / (1.0 + 2.0 * side);
  taps.weightBefore = side * taps.weightMiddle;
  taps.weightAfter = taps.weightBefore;
  return taps;
}

Spline splineAt(vec2 at) {
  Spline spline;
  spline.centre = floor(at - 0.5) + 0.5;
  vec2 past = at - spline.centre;
  vec2 rest = 1.0 - past;
  spline.first = rest * rest * rest / 6.0;
  spline.fourth = past * past * past / 6.0;
  spline.second = 2.0 / 3.0 - past * past + 3.0 * spline.fourth;
  spline.third = 1.0 - spline.first - spline.second - spline.fourth;
  return spline;
}

// A cubic B-spline in two taps along each axis (Sigg and Hadwiger 2005). The middle is not used.
Taps cubicTaps(vec2 at) {
  Spline spline = splineAt(at);
  Taps taps;
  taps.weightBefore = spline.first + spline.second;
  taps.weightMiddle = vec2(0.0, 0.0);
  taps.weightAfter = 1.0 - taps.weightBefore;
  taps.before = spline.centre - spline.first / taps.weightBefore;
  taps.middle = at;
  taps.after = spline.centre + 1.0 + spline.fourth / taps.weightAfter;
  return taps;
}

// A cubic B-spline in which each texel gives `spread` of its weight to each neighbour.
Taps splineTaps(vec2 at, float spread) {
  Spline spline = splineAt(at);
  float kept = 1.0 - 2.0 * spread;
  vec2 outerBefore = spread * spline.first;
  vec2 outerAfter = spread * spline.fourth;
  vec2 third = kept * spline.third + spread * (spline.second + spline.fourth);
  Taps taps;
  taps.weightBefore = outerBefore + kept * spline.first + spread * spline.second;
  taps.weightAfter = outerAfter + kept * spline.fourth + spread * spline.third;
  taps.weightMiddle = 1.0 - taps.weightBefore - taps.weightAfter;
  // With no spread, an outer pair may have no weight to divide by.
  taps.before = spline.centre - 1.0 - outerBefore / max(taps.weightBefore, 1e-20);
  taps.middle = spline.centre + third / taps.weightMiddle;
  taps.after = spline.centre + 2.0 + outerAfter / max(taps.weightAfter, 1e-20);
  return taps;
}

vec4 wideRow(sampler2D level, vec3 x, float y, Taps taps) {
  return taps.weightBefore.x * readBilinear(level, vec2(x.x, y)) +
    taps.weightMiddle.x * readBilinear(level, vec2(x.y, y)) +
    taps.weightAfter.x * readBilinear(level, vec2(x.z, y));
}

// Nine reads. `grid` is a texel's size, and where the image's corner lies, in texture coordinates.
vec4 sumWide(sampler2D level, vec4 grid, Taps taps) {
  vec3 x = vec3(taps.before.x, taps.middle.x, taps.after.x) * grid.x + grid.z;
  vec3 y = vec3(taps.before.y, taps.middle.y, taps.after.y) * grid.y + grid.w;
  return taps.weightBefore.y * wideRow(level, x, y.x, taps) +
    taps.weightMiddle.y * wideRow(level, x, y.y, taps) +
    taps.weightAfter.y * wideRow(level, x, y.z, taps);
}

vec4 narrowRow(sampler2D level, vec2 x, float y, Taps taps) {
  return taps.weightBefore.x * readBilinear(level, vec2(x.x, y)) +
    taps.weightAfter.x * readBilinear(level, vec2(x.y, y));
}

// Four reads, which leave out the middle taps.
vec4 sumNarrow(sampler2D level, vec4 grid, Taps taps) {
  vec2 x = vec2(taps.before.x, taps.after.x) * grid.x + grid.z;
  vec2 y = vec2(taps.before.y, taps.after.y) * grid.y + grid.w;
  return taps.weightBefore.y * narrowRow(level, x, y.x, taps) +
    taps.weightAfter.y * narrowRow(level, x, y.y, taps);
}

// READERS

// Blurs one pixel by its own sigma, from levels that are each half the size of the last. It reads the
// level just sharper than that sigma through a kernel of 6 by 6 texels, whose spread makes up most of
// the difference. Later in the octave it fades to the next level, read as a cubic B-spline, which is
// that kernel with no spread. So the blur is continuous in sigma, and no weight is negative.
// `position` is the pixel's centre. No level beyond `levelCount` is read.
vec4 blurredAt(vec2 position, float sigma, int levelCount) {
  // Level k's own sigma is at place k.
  float place = sigma / FIRST_SIGMA;
  if (place > 1.0) {
    place = max(1.0, 0.5 * log2((sigma * sigma + VARIANCE_OFFSET) / VARIANCE_SCALE));
  }
  int level = int(place);
  float through = place - float(level);
  vec2 at = position / float(1 << level);

  Taps taps;
  float share;
  if (level == 0) {
    float fade = clamp((through - IMAGE_FADE_FROM) / (1.0 - IMAGE_FADE_FROM), 0.0, 1.0);
    taps = gaussianTaps(at, sigma + fade * cubic(IMAGE_SPREAD, fade));
    share = shareAt(IMAGE_SHARE, fade);
  } else {
    float fade = clamp((through - LEVEL_FADE_FROM) / (1.0 - LEVEL_FADE_FROM), 0.0, 1.0);
    taps = splineTaps(at, through * cubic(LEVEL_SPREAD, through));
    share = shareAt(LEVEL_SHARE, fade);
  }
  vec4 blurred = readWide(level, taps);
  if (share > 0.0 && level < levelCount) {
    blurred += share * (readNarrow(level + 1, cubicTaps(0.5 * at)) - blurred);
  }
  return blurred;
}
