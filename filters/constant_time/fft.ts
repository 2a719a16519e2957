/**
 * Convolution by the FFT, which Kosloff 2010 holds his filters against. It is exact for any kernel
 * and cannot vary by pixel. The image is padded with its border, so that nothing wraps round.
 *
 * @module
 */
import {
  type Binding,
  type BufferSpec,
  type ComputePass,
  dispatchCovering,
  INPUT,
  OUTPUT,
} from "../../gpu/plan.ts";
import { floatLiteral } from "../../gpu/tap_shader.ts";
import { type Size, sizeName } from "../../image/image.ts";
import type { Shape } from "../../image/shapes.ts";
import { UnsupportedError } from "../../support/errors.ts";
import { range } from "../../support/numbers.ts";
import { borderShader } from "../borders.ts";
import type { BlurRequest, Filter } from "../filter.ts";
import finite from "../finite.wgsl" with { type: "text" };
import butterfly from "./fft.wgsl" with { type: "text" };
import { gaussianSpectrum, kernelSpectrum, rootsOf } from "./spectra.ts";

/** Where the Gaussian is cut, in σ. */
const CUT_SIGMAS = 4;
const RADICES = [8, 6, 5, 4, 3, 2];
/** Each value of the transform is a `vec4f`. */
const VALUE_BYTES = 16;

/** The radices of the least length from `least` that has no other factors. */
function radicesFor(least: number): number[] {
  const radices: number[] = [];
  let rest = Math.max(2, least);
  for (const radix of RADICES) {
    while (rest % radix === 0) {
      radices.push(radix);
      rest /= radix;
    }
  }
  return rest === 1 ? radices : radicesFor(least + 1);
}

const PLACE = "at.y * fft.width + at.x";
/** The bodies of the shader's `valueAt`, by what a pass reads. */
const READS = {
  image: `let size = vec2i(textureDimensions(image));
  let wanted = at - vec2i(fft.left, fft.top);
  let found = vec2i(inside(wanted.x, size.x), inside(wanted.y, size.y));
  let color = textureLoad(image, found, 0);
  // One NaN would reach every pixel.
  return select(vec4f(), color, isFinite(color) && (!TRANSPARENT || all(found == wanted)));`,
  values: `return before[${PLACE}];`,
};
/** The bodies of the shader's `setValue`, by what a pass writes or multiplies by. */
const WRITES = {
  values: `after[${PLACE}] = value;`,
  gaussian: `after[${PLACE}] = conjugate(value) * across[at.x] * down[at.y];`,
  shape: `after[${PLACE}] = conjugate(times(value, spectrum[${PLACE}]));`,
  image: `let pixel = at - vec2i(fft.left, fft.top);
  if (all(vec2u(pixel) < textureDimensions(blurred))) {
    textureStore(blurred, pixel, conjugate(value) / f32(fft.width * fft.height));
  }`,
};

/** The last shape's spectrum, since a run plans one σ and size many times. */
let lastSpectrum: { key: unknown[]; data: Float32Array } | undefined;

function shapeSpectrum(shape: Shape, sigma: number, size: Size): Float32Array {
  const key = [shape, sigma, size.width, size.height];
  if (!lastSpectrum?.key.every((part, index) => part === key[index])) {
    lastSpectrum = { key, data: kernelSpectrum(shape.kernel(sigma), size) };
  }
  return lastSpectrum.data;
}

/** The padded image that is transformed, and the steps that transform it once. */
interface Transform {
  size: Size;
  /** Pixels of border to the left of the image. */
  left: number;
  /** Pixels of border above the image. */
  top: number;
  steps: Step[];
}

/** One pass of butterflies. */
interface Step {
  /** 0 for across, and 1 for down. */
  axis: number;
  radix: number;
  /** The product of the radices before it on its axis. */
  done: number;
}

function transformFor({ width, height, shape, sigma, sigmaY = sigma }: BlurRequest): Transform {
  const radiusAt = (axisSigma: number): number =>
    shape ? shape.kernel(axisSigma).radius : Math.ceil(CUT_SIGMAS * axisSigma);
  const left = radiusAt(sigma);
  const top = radiusAt(sigmaY);
  const across = radicesFor(width + 2 * left);
  const down = radicesFor(height + 2 * top);
  const steps = [across, down].flatMap((radices, axis) =>
    radices.map((radix, index) => ({ axis, radix, done: product(radices.slice(0, index)) }))
  );
  return { size: { width: product(across), height: product(down) }, left, top, steps };
}

function product(factors: number[]): number {
  return factors.reduce((a, b) => a * b, 1);
}

/** The kernel's spectrum: one table for a shape, or one for each axis of a Gaussian. */
function kernelBuffers(
  { shape, sigma, sigmaY = sigma }: BlurRequest,
  { size, left, top }: Transform,
): Record<string, BufferSpec> {
  if (shape) return { spectrum: { data: shapeSpectrum(shape, sigma, size) } };
  return {
    across: { data: gaussianSpectrum(sigma, left, size.width) },
    down: { data: gaussianSpectrum(sigmaY, top, size.height) },
  };
}

/** How a pass binds {@linkcode kernelBuffers}, by what it writes. */
const KERNEL_BINDINGS: Record<keyof typeof WRITES, Record<string, Binding>> = {
  values: {},
  gaussian: {
    across: { buffer: "across", element: "f32" },
    down: { buffer: "down", element: "f32" },
  },
  shape: { spectrum: { buffer: "spectrum", element: "vec2f" } },
  image: {},
};

/** The WGSL of one pass, given the bodies of its two accessors. */
function stepShader(radix: number, read: string, write: string): string {
  const parts = [...rootsOf(radix)].map((part) => floatLiteral(Number(part.toFixed(12))));
  const roots = range(radix).map((n) => `vec2f(${parts[2 * n]},${parts[2 * n + 1]})`);
  return `${butterfly}const ROOTS = array(${roots.join(",")});
fn valueAt(at: vec2i) -> vec4f {\n  ${read}\n}
fn setValue(at: vec2i, value: vec4f) {\n  ${write}\n}\n`;
}

/**
 * Pass `index` of the steps taken twice: forward, then inverse. The first pass reads the image, the
 * last forward one multiplies by the kernel's spectrum, and the last of all writes the output.
 */
function stepPass(request: BlurRequest, transform: Transform, index: number): ComputePass {
  const { size, left, top, steps } = transform;
  const { axis, radix, done } = steps[index % steps.length]!;
  const isAcross = axis === 0;
  const isFirst = index === 0;
  const isLast = index === 2 * steps.length - 1;
  let written: keyof typeof WRITES = isLast ? "image" : "values";
  if (index === steps.length - 1) written = request.shape ? "shape" : "gaussian";

  let code = stepShader(radix, isFirst ? READS.image : READS.values, WRITES[written]);
  if (isFirst) code += finite + borderShader(request.border);
  const source: Record<string, Binding> = isFirst
    ? { image: { texture: INPUT } }
    : { before: { buffer: `values ${index % 2}`, element: "vec4f" } };
  const target: Record<string, Binding> = isLast
    ? { blurred: { storageTexture: OUTPUT } }
    : { after: { buffer: `values ${1 - index % 2}`, element: "vec4f", writable: true } };
  const kernel = KERNEL_BINDINGS[written];
  const stride = (isAcross ? size.width : size.height) / done / radix;
  const butterflies = isAcross
    ? { ...size, width: size.width / radix }
    : { ...size, height: size.height / radix };
  const direction = index < steps.length ? "forward" : "inverse";
  const count = size.width * size.height;
  return {
    kind: "compute",
    label: `${direction} ${isAcross ? "across" : "down"}, radix ${radix}`,
    code,
    integers: { RADIX: radix },
    constants: isFirst ? { TRANSPARENT: request.border === "transparent" } : {},
    bindings: {
      ...source,
      ...target,
      ...kernel,
      roots: { buffer: `roots ${axis}`, element: "vec2f" },
      fft: { uniform: { i32: { ...size, left, top, axis, done, stride } } },
    },
    ...dispatchCovering(butterflies),
    samples: count * (2 + Object.keys(kernel).length),
    writes: isLast ? request.width * request.height : count,
  };
}

/** FFT convolution, of the Gaussian or any shape. */
export const fft: Filter = {
  id: "fft",
  family: "baseline",
  summary: "Multiplies the image's Fourier transform by that of the Gaussian, or of any shape.",
  takes: ["shape", "sigmaY"],
  plan(request) {
    const { width, height, format } = request;
    const transform = transformFor(request);
    const { size, steps } = transform;
    const bytes = VALUE_BYTES * size.width * size.height;
    if (bytes > request.capabilities.maxBufferBytes) {
      throw new UnsupportedError(
        `its transform of ${sizeName(size)} is larger than this adapter can bind`,
      );
    }
    const buffers = {
      ...kernelBuffers(request, transform),
      "roots 0": { data: Float32Array.from(rootsOf(size.width)) },
      "values 0": { bytes },
      "roots 1": { data: Float32Array.from(rootsOf(size.height)) },
      "values 1": { bytes },
    };
    const passes = range(2 * steps.length).map((index) => stepPass(request, transform, index));
    return { width, height, format, buffers, passes };
  },
};
