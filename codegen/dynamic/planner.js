// Plans a Gaussian blur for any σ and size, with one shader. It has no dependencies.
// Exported by blurbench; blur.md beside it says how to run a plan.

/** What lies outside the image. Give the sampler the same address mode. */
export const BORDER = "mirror";
/** A pass has at most this many taps along each axis. */
export const MAX_TAPS = 24;
/** The floats in a pass's uniforms. */
export const UNIFORM_FLOATS = 4 + 4 * MAX_TAPS;

// A step: image pixels per texel of its result over its source's, then each tap's offset and weight.
const STEPS = [];
// A chain: the σ from which it serves and below which, its steps down and up, and for each of the
// kernel's weights from distance 1, a cubic in where σ lies between those two.
const CHAINS = [];

const NONE = [0, 1];
const EPSILON = 1e-6;

/** The kernel as offsets and weights. Two neighbours of one sign share a bilinear tap. */
function kernelTaps({ from, below, cubics }, sigma) {
  const t = (Math.max(sigma, from) - from) / (below - from);
  // Under the first chain, the blur fades out.
  const fade = Math.min(1, sigma / from) ** 2;
  const side = cubics.map(([a, b, c, d]) => fade * (a + t * (b + t * (c + t * d))));
  const middle = side.reduce((rest, weight) => rest - 2 * weight, 1);
  const weights = side.slice().reverse().concat(middle, side);
  const taps = [];
  for (let n = 0; n < weights.length; n++) {
    const second = weights[n] * weights[n + 1] > 0 ? weights[n + 1] : 0;
    const weight = weights[n] + second;
    taps.push(n - side.length + (second && second / weight), weight);
    if (second) n++;
  }
  return taps;
}

/** The first and last texel that each pass must hold along an axis, so that the border is exact. */
function spansOf(passes, axis, pixels) {
  const spans = [];
  let low = 0;
  let high = pixels - 1;
  let endsOnEdge = true;
  for (const { scale, step, [axis]: taps } of passes) {
    // Beyond these, a clamped level is flat, and a mirrored one that ends on the edge repeats.
    low = Math.min(0, Math.floor((low + 0.5 - taps[taps.length - 2]) / step - 0.5 + EPSILON));
    high = Math.ceil((high + 0.5 - taps[0]) / step - 0.5 - EPSILON);
    endsOnEdge &&= pixels % scale === 0;
    spans.push(BORDER === "clamp" ? [low, high] : [0, endsOnEdge ? pixels / scale - 1 : Infinity]);
  }
  low = 0;
  high = pixels - 1;
  spans[passes.length - 1] = [low, high];
  for (let n = passes.length - 1; n > 0; n--) {
    const { step, [axis]: taps } = passes[n];
    const [first, last] = spans[n - 1];
    low = Math.floor((low + 0.5) * step - 0.5 + taps[0] + EPSILON);
    high = Math.ceil((high + 0.5) * step - 0.5 + taps[taps.length - 2] - EPSILON);
    const isWhole = BORDER === "mirror" && last < Infinity;
    low = Math.max(first, Math.min(0, low));
    high = isWhole ? last : Math.min(last, high);
    spans[n - 1] = [low, high];
  }
  return spans;
}

/**
 * The passes that blur an image by `sigma` pixels, from 0 to 256. Each draws a texture of its `width`
 * and `height` from the one before it, with its `uniforms`. The last is the result.
 */
export function plan({ width, height, sigma }) {
  if (
    !(Number.isInteger(width) && Number.isInteger(height) && width > 0 && height > 0 && sigma >= 0)
  ) {
    throw new RangeError("plan needs a whole width and height from 1, and a sigma from 0");
  }
  const chain = CHAINS.find(({ below }) => sigma < below) ?? CHAINS[CHAINS.length - 1];
  const kernel = kernelTaps(chain, Math.min(sigma, chain.below));
  const passes = [];
  let scale = 1;
  const add = (step, x, y) => {
    scale = Math.round(scale * step);
    passes.push({ step, x, y, scale });
  };
  const resample = (index) => add(STEPS[index].step, STEPS[index].taps, STEPS[index].taps);
  chain.down.forEach(resample);
  add(1, kernel, NONE);
  add(1, NONE, kernel);
  chain.up.forEach(resample);

  const spans = [spansOf(passes, "x", width), spansOf(passes, "y", height)];
  const lengthOf = ([first, last]) => last - first + 1;
  return {
    passes: passes.map(({ step, x, y }, n) => {
      const uniforms = new Float32Array(UNIFORM_FLOATS);
      for (let axis = 0; axis < 2; axis++) {
        const taps = axis ? y : x;
        const source = spans[axis][n - 1] ?? [0, (axis ? height : width) - 1];
        const shift = spans[axis][n][0] * step - source[0];
        uniforms[axis] = step / lengthOf(source);
        uniforms[2 + axis] = taps.length / 2;
        for (let k = 0; k < taps.length; k += 2) {
          uniforms[4 + 2 * k + 2 * axis] = (taps[k] + shift) / lengthOf(source);
          uniforms[5 + 2 * k + 2 * axis] = taps[k + 1];
        }
      }
      return { width: lengthOf(spans[0][n]), height: lengthOf(spans[1][n]), uniforms };
    }),
  };
}
