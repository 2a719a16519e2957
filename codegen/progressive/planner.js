// Plans a Gaussian blur whose σ varies by pixel, for any size. It has no dependencies.
// Exported by blurbench; blur.md beside it says how to run a plan.

/** What lies outside the image. Give the sampler the same address mode. */
export const BORDER = "mirror";

// For each count of levels from 0, the largest σ that it serves.
const REACHES = [];

/** The most levels that a plan has besides the image. `combine` has a texture for each. */
export const MAX_LEVELS = REACHES.length - 1;
/** The floats in a pass's uniforms: a vector for the image, one for each level, and one of options. */
export const UNIFORM_FLOATS = 4 * (MAX_LEVELS + 2);
/** Stands for the image in a pass's `sources`. */
export const IMAGE = -1;

const MAX_SIGMA = 256;

/** The first and last texel of a level that `combine` reads for a run of pixels. */
function readByPixels([first, last], level) {
  if (level === 0) return [first - 2, last + 2];
  const texelBefore = (pixel) => Math.floor((pixel + 0.5) / 2 ** level - 0.5);
  return [texelBefore(first) - 2, texelBefore(last) + 3];
}

/** The first and last texel that `halve` reads for a run of the next level's. */
function readByHalving([first, last]) {
  return [2 * first - 3, 2 * last + 4];
}

/** The texels that each level must hold along an axis, so that the border is exact. */
function spansOf(levelCount, pixels) {
  // Beyond these, a clamped level is flat.
  const spans = [[0, pixels - 1]];
  for (let level = 1; level <= levelCount; level++) {
    const [first, last] = spans[level - 1];
    spans.push([Math.floor((first - 4) / 2), Math.ceil((last + 3) / 2)]);
  }
  for (let level = levelCount; level > 0; level--) {
    const [first, last] = level === levelCount
      ? readByPixels(spans[0], level)
      : joined(readByPixels(spans[0], level), readByHalving(spans[level + 1]));
    if (BORDER === "clamp") {
      spans[level] = [Math.max(first, spans[level][0]), Math.min(last, spans[level][1])];
    } else {
      // The sampler continues a mirrored level that ends on the image's edge.
      spans[level] = [0, pixels % 2 ** level === 0 ? pixels / 2 ** level - 1 : last];
    }
  }
  return spans;
}

function joined(a, b) {
  return [Math.min(a[0], b[0]), Math.max(a[1], b[1])];
}

/** The texels of a span that the sampler gives for a run, which may reach outside it. */
function addressed([low, high], [first, last]) {
  const reached = BORDER === "mirror"
    ? [Math.min(low, 2 * last + 1 - high), Math.max(high, -1 - low)]
    : [low, high];
  return reached.map((texel) => Math.min(Math.max(texel, first), last));
}

/**
 * Along an axis, the image and then each level: its `length`, the texel of the level's grid that it
 * begins at (`origin`), and the `start` and `count` of its texels that a run of pixels depends on.
 */
function levelsAlong(levelCount, pixels, wanted) {
  const spans = spansOf(levelCount, pixels);
  const levels = [];
  let needed;
  for (let level = levelCount; level >= 0; level--) {
    const read = readByPixels(wanted, level);
    needed = addressed(needed ? joined(read, readByHalving(needed)) : read, spans[level]);
    const [origin, last] = spans[level];
    const count = needed[1] - needed[0] + 1;
    levels.unshift({ origin, length: last - origin + 1, start: needed[0] - origin, count });
  }
  return levels;
}

function neededRectangle(across, down) {
  return { x: across.start, y: down.start, width: across.count, height: down.count };
}

/** A texture's texel size, and where a corner at texel `x` and `y` of its grid lies in it. */
function gridOf(across, down, x, y) {
  return [
    1 / across.length,
    1 / down.length,
    (x - across.origin) / across.length,
    (y - down.origin) / down.length,
  ];
}

function checkRegion(region, imageWidth, imageHeight) {
  const { x, y, width, height } = region;
  if (![x, y, width, height].every(Number.isInteger) || width < 1 || height < 1) {
    throw new RangeError("a region needs a whole x and y, and a whole width and height from 1");
  }
  if (x < 0 || y < 0 || x + width > imageWidth || y + height > imageHeight) {
    throw new RangeError(
      `the region of ${width}x${height} at (${x}, ${y}) is not inside the ` +
        `${imageWidth}x${imageHeight} image: clip it to the image first`,
    );
  }
}

/**
 * The passes that blur each pixel by its mask's red times `maskScale`, which is `sigma` by default.
 * No pixel gets more than `sigma`, from 0 to 256. Each pass draws a texture of its `width` and `height`
 * with its `entryPoint` and `uniforms`. Its `sources` are the passes whose textures it reads, or
 * `IMAGE`: the first as `source`, and any others as `level1` and on. The last pass is the result.
 *
 * For a `region` of `{ x, y, width, height }`, draw only each pass's `scissor`. The image is then read
 * only in `padded`. `float32Levels` and `float32Target` turn off the rounding to float16.
 */
export function plan({ width, height, sigma, maskScale, region, float32Levels, float32Target }) {
  if (
    !(Number.isInteger(width) && Number.isInteger(height) && width > 0 && height > 0 && sigma >= 0)
  ) {
    throw new RangeError("plan needs a whole width and height from 1, and a sigma from 0");
  }
  if (maskScale !== undefined && !(Number.isFinite(maskScale) && maskScale >= 0)) {
    throw new RangeError("maskScale is the sigma of a mask of 1, so it must be a number from 0");
  }
  const wanted = region ?? { x: 0, y: 0, width, height };
  checkRegion(wanted, width, height);
  const largestSigma = Math.min(sigma, MAX_SIGMA);
  const levelCount = REACHES.findIndex((reach) => largestSigma <= reach);
  const across = levelsAlong(levelCount, width, [wanted.x, wanted.x + wanted.width - 1]);
  const down = levelsAlong(levelCount, height, [wanted.y, wanted.y + wanted.height - 1]);

  const passes = [];
  for (let level = 1; level <= levelCount; level++) {
    const x = across[level];
    const y = down[level];
    const uniforms = new Float32Array(UNIFORM_FLOATS);
    uniforms.set(gridOf(across[level - 1], down[level - 1], 2 * x.origin, 2 * y.origin));
    uniforms[UNIFORM_FLOATS - 1] = float32Levels ? 0 : 1;
    passes.push({
      entryPoint: "halve",
      sources: [level - 2],
      width: x.length,
      height: y.length,
      uniforms,
      scissor: neededRectangle(x, y),
    });
  }

  const uniforms = new Float32Array(UNIFORM_FLOATS);
  across.forEach((x, level) => uniforms.set(gridOf(x, down[level], 0, 0), 4 * level));
  const options = [maskScale ?? largestSigma, largestSigma, levelCount, float32Target ? 0 : 1];
  uniforms.set(options, UNIFORM_FLOATS - 4);
  passes.push({
    entryPoint: "combine",
    // A level that is not made is never read, but its binding still needs a texture.
    sources: REACHES.map((_, level) => level <= levelCount ? level - 1 : IMAGE),
    width,
    height,
    uniforms,
    scissor: { x: wanted.x, y: wanted.y, width: wanted.width, height: wanted.height },
  });
  return { passes, padded: neededRectangle(across[0], down[0]) };
}
