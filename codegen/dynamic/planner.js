// Plans a Gaussian blur for any σ and size, with one shader. It has no dependencies.
// Exported by blurbench; blur.md beside it says how to run a plan.

/** What lies outside the image. Give the sampler the same address mode. */
export const BORDER = "mirror";
/** The uniform vectors after the first. Each holds a tap across and a tap down, except the last. */
export const MAX_TAPS = 24;
/** The floats in a pass's uniforms. */
export const UNIFORM_FLOATS = 4 + 4 * MAX_TAPS;

// How a pass reads its source: by bilinear taps, by one cubic B-spline, or texel for texel.
const BILINEAR = 0;
const CUBIC = 1;
const COPY = 2;

// A step: source texels per texel of its result, how it reads, and each tap's offset and weight.
const STEPS = [];
// A chain: the σ from which it serves and below which, its steps down and up, and its kernel. That
// has a cubic in σ for each weight, from the outermost to the middle.
const CHAINS = [];

const CENTRE_TAP = [0, 1];
const COPY_PASS = { step: 1, reads: COPY, x: CENTRE_TAP, y: CENTRE_TAP };
const EPSILON = 1e-6;
/** How far a GPU may misplace a read, in texels. */
const SAMPLER_SLACK = 1 / 64;

/** The kernel as offsets and weights, from left to right. Two neighbours share a bilinear tap. */
function kernelTaps({ from, below, length, cubics }, sigma) {
  const t = (Math.min(Math.max(sigma, from), below) - from) / (below - from);
  const side = cubics.map(([a, b, c, d]) => Math.max(0, a + t * (b + t * (c + t * d))));
  const radius = (length - 1) / 2;
  // Under the first chain, the blur fades out.
  const fade = Math.min(1, sigma / from) ** 2;
  // Each side has half of a middle weight.
  const weights = side.map((weight, n) => n === radius ? weight / 2 : weight * fade);
  const total = 2 * weights.reduce((sum, weight) => sum + weight);
  const left = [];
  const right = [];
  for (let n = 0; n < weights.length; n += 2) {
    const inner = weights[n + 1] ?? 0;
    const weight = weights[n] + inner;
    const distance = radius - n - (inner > 0 ? inner / weight : 0);
    if (n === radius) {
      left.push(0, 2 * weight / total);
    } else {
      left.push(-distance, weight / total);
      right.unshift(distance, weight / total);
    }
  }
  return left.concat(right);
}

/** The passes for a σ, each with its step, its way of reading, and its taps along `x` and `y`. */
function passesFor(sigma) {
  if (sigma === 0) return [COPY_PASS];
  const chain = CHAINS.find(({ below }) => sigma < below) ?? CHAINS[CHAINS.length - 1];
  const kernel = kernelTaps(chain, sigma);
  const blur = (x, y) => ({ step: chain.factor, reads: BILINEAR, x, y });
  const resample = (index) => {
    const { step, reads, taps } = STEPS[index];
    return { step, reads, x: taps, y: taps };
  };
  return chain.down.map(resample).concat(
    chain.isSeparable ? [blur(kernel, CENTRE_TAP), blur(CENTRE_TAP, kernel)] : blur(kernel, kernel),
    chain.up.map(resample),
  );
}

/** How many source texels a pass's reads lie from their centre, to either side along an axis. */
function reachOf(pass, axis) {
  return pass.reads === CUBIC ? 1 : -pass[axis][0];
}

/** The first and last texel that each pass must hold along an axis, so that the border is exact. */
function spansOf(passes, axis, pixels) {
  const spans = [];
  let low = 0;
  let high = pixels - 1;
  let scale = 1;
  let endsOnEdge = true;
  for (const pass of passes) {
    // Beyond these, a clamped level is flat, and a mirrored one that ends on the edge repeats.
    low = Math.min(0, Math.floor((low + 0.5 - reachOf(pass, axis)) / pass.step - 0.5 + EPSILON));
    high = Math.ceil((high + 0.5 + reachOf(pass, axis)) / pass.step - 0.5 - EPSILON);
    scale = Math.round(scale * pass.step);
    endsOnEdge &&= pixels % scale === 0;
    spans.push(BORDER === "clamp" ? [low, high] : [0, endsOnEdge ? pixels / scale - 1 : Infinity]);
  }
  low = 0;
  high = pixels - 1;
  spans[passes.length - 1] = [low, high];
  for (let n = passes.length - 1; n > 0; n--) {
    const [first, last] = spans[n - 1];
    const reach = reachOf(passes[n], axis);
    low = Math.floor((low + 0.5) * passes[n].step - 0.5 - reach + EPSILON);
    high = Math.ceil((high + 0.5) * passes[n].step - 0.5 + reach - EPSILON);
    const isWhole = BORDER === "mirror" && last < Infinity;
    low = Math.max(first, Math.min(0, low));
    high = isWhole ? last : Math.min(last, high);
    spans[n - 1] = [low, high];
  }
  return spans;
}

/** The first and last texel that the sampler gives for those from `low` to `high`. */
function addressed(low, high, length) {
  const mirrors = BORDER === "mirror";
  const first = mirrors ? Math.min(low, 2 * length - 1 - high) : low;
  const last = mirrors ? Math.max(high, -1 - low) : high;
  return [Math.min(Math.max(first, 0), length - 1), Math.min(Math.max(last, 0), length - 1)];
}

/**
 * Along an axis, the image and then each pass's texture: its `length`, where its texel 0 lies on its
 * level's grid (`origin`), and the texels that `count` pixels from `start` depend on.
 */
function texturesAlong(passes, axis, pixels, start, count) {
  const spans = [[0, pixels - 1], ...spansOf(passes, axis, pixels)];
  const textures = spans.map(([first, last]) => ({
    origin: first,
    length: last - first + 1,
    needed: [start, start + count - 1],
  }));
  for (let n = passes.length - 1; n >= 0; n--) {
    const source = textures[n];
    const { origin, needed } = textures[n + 1];
    const centreOf = (texel) => (texel + origin + 0.5) * passes[n].step - 0.5 - source.origin;
    // A read on a texel's centre touches a neighbour too, and a NaN there survives a weight of 0.
    const reach = reachOf(passes[n], axis) + SAMPLER_SLACK;
    const low = Math.floor(centreOf(needed[0]) - reach);
    const high = Math.ceil(centreOf(needed[1]) + reach);
    source.needed = passes[n].reads === COPY ? needed : addressed(low, high, source.length);
  }
  return textures;
}

/** Fills in a pass's uniforms for one axis, which is 0 across and 1 down. */
function setAxis(uniforms, axis, { step, x, y }, source, target) {
  const taps = axis === 0 ? x : y;
  const shift = target.origin * step - source.origin;
  uniforms[axis] = step / source.length;
  uniforms[2 + axis] = taps.length / 2;
  for (let k = 0; k < taps.length; k += 2) {
    uniforms[4 + 2 * k + 2 * axis] = (taps[k] + shift) / source.length;
    uniforms[5 + 2 * k + 2 * axis] = taps[k + 1];
  }
  uniforms[UNIFORM_FLOATS - 4 + axis] = 1 / source.length;
}

function neededRectangle({ needed: [left, right] }, { needed: [top, bottom] }) {
  return { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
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
 * The passes that blur an image by `sigma` pixels, from 0 to 256. Each draws a texture of its `width`
 * and `height` from the one before it, with its `uniforms`. The last is the result.
 *
 * For a `region` of `{ x, y, width, height }`, draw only each pass's `scissor`. The image is then read
 * only in `padded`. `float32Levels` and `float32Target` turn off the rounding to float16, and
 * `separateTarget` promises that the result is not drawn over the image, which allows a single pass.
 */
export function plan(
  { width, height, sigma, region, float32Levels, float32Target, separateTarget },
) {
  if (
    !(Number.isInteger(width) && Number.isInteger(height) && width > 0 && height > 0 && sigma >= 0)
  ) {
    throw new RangeError("plan needs a whole width and height from 1, and a sigma from 0");
  }
  const wanted = region ?? { x: 0, y: 0, width, height };
  checkRegion(wanted, width, height);
  const passes = passesFor(Number(sigma));
  if (passes.length === 1 && !separateTarget) passes.push(COPY_PASS);
  const across = texturesAlong(passes, "x", width, wanted.x, wanted.width);
  const down = texturesAlong(passes, "y", height, wanted.y, wanted.height);
  return {
    passes: passes.map((pass, n) => {
      const isFloat32 = n === passes.length - 1 ? float32Target : float32Levels;
      const uniforms = new Float32Array(UNIFORM_FLOATS);
      setAxis(uniforms, 0, pass, across[n], across[n + 1]);
      setAxis(uniforms, 1, pass, down[n], down[n + 1]);
      uniforms[UNIFORM_FLOATS - 2] = pass.reads;
      uniforms[UNIFORM_FLOATS - 1] = isFloat32 || sigma === 0 ? 0 : 1;
      const scissor = neededRectangle(across[n + 1], down[n + 1]);
      return { width: across[n + 1].length, height: down[n + 1].length, uniforms, scissor };
    }),
    padded: neededRectangle(across[0], down[0]),
  };
}
