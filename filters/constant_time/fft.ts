/**
 * Convolution by the FFT, which Kosloff 2010 holds his filters against. It is exact for any kernel
 * and cannot vary by pixel. The image is padded with its border, so that nothing wraps round.
 *
 * @module
 */
import { type BufferSpec, type ComputePass, covering, INPUT, OUTPUT } from "../../gpu/plan.ts";
import { floatLiteral } from "../../gpu/tap_shader.ts";
import { type Size, sizeName } from "../../image/image.ts";
import type { Shape } from "../../image/shapes.ts";
import { UnsupportedError } from "../../support/errors.ts";
import { range } from "../../support/numbers.ts";
import { borderShader } from "../borders.ts";
import type { Filter } from "../filter.ts";
import finite from "../finite.wgsl" with { type: "text" };
import step from "./fft.wgsl" with { type: "text" };
import { gaussianSpectrum, kernelSpectrum, rootsOf } from "./spectra.ts";

/** Where the Gaussian is cut, in σ. */
const CUT = 4;
const RADICES = [8, 6, 5, 4, 3, 2];

/** The radices of the least length from `least` that has no other factors. */
function radicesFor(least: number): number[] {
  const radices: number[] = [];
  let rest = Math.max(2, least);
  for (const radix of RADICES) for (; rest % radix === 0; rest /= radix) radices.push(radix);
  return rest === 1 ? radices : radicesFor(least + 1);
}

const PLACE = "at.y * fft.width + at.x";
const READS = {
  image: `let size = vec2i(textureDimensions(image));
  let wanted = at - vec2i(fft.left, fft.top);
  let found = vec2i(inside(wanted.x, size.x), inside(wanted.y, size.y));
  let color = textureLoad(image, found, 0);
  // One NaN would reach every pixel.
  return select(vec4f(), color, isFinite(color) && (!TRANSPARENT || all(found == wanted)));`,
  values: `return before[${PLACE}];`,
};
const WRITES = {
  values: `after[${PLACE}] = value;`,
  gaussian: `after[${PLACE}] = conjugate(value) * across[at.x] * down[at.y];`,
  shape: `after[${PLACE}] = conjugate(times(value, spectrum[${PLACE}]));`,
  image: `let pixel = at - vec2i(fft.left, fft.top);
  if (all(vec2u(pixel) < textureDimensions(blurred))) {
    textureStore(blurred, pixel, conjugate(value) / f32(fft.width * fft.height));
  }`,
};

/** The last is kept, since a run plans one σ and size many times. */
let lastSpectrum: { key: unknown[]; data: Float32Array } | undefined;

function shapeSpectrum(shape: Shape, sigma: number, size: Size): Float32Array {
  const key = [shape, sigma, size.width, size.height];
  if (!lastSpectrum?.key.every((part, index) => part === key[index])) {
    lastSpectrum = { key, data: kernelSpectrum(shape.kernel(sigma), size) };
  }
  return lastSpectrum.data;
}

/** FFT convolution, of the Gaussian or any shape. */
export const fft: Filter = {
  id: "fft",
  family: "baseline",
  summary: "Multiplies the image's Fourier transform by that of the Gaussian, or of any shape.",
  takes: ["shape", "sigmaY"],
  plan(request) {
    const { width, height, format, border, shape, sigma, sigmaY = sigma } = request;
    const [left, top] = [sigma, sigmaY].map((own) =>
      shape ? shape.kernel(own).radius : Math.ceil(CUT * own)
    ) as [number, number];
    const radices = [radicesFor(width + 2 * left), radicesFor(height + 2 * top)];
    const lengths = radices.map((own) => own.reduce((a, b) => a * b)) as [number, number];
    const size = { width: lengths[0], height: lengths[1] };
    const count = size.width * size.height;
    if (16 * count > request.capabilities.maxBufferBytes) {
      throw new UnsupportedError(
        `its transform of ${sizeName(size)} is larger than this adapter can bind`,
      );
    }
    const kernel: Record<string, BufferSpec> = shape
      ? { spectrum: { data: shapeSpectrum(shape, sigma, size) } }
      : {
        across: { data: gaussianSpectrum(sigma, left, size.width) },
        down: { data: gaussianSpectrum(sigmaY, top, size.height) },
      };
    const steps = radices.flatMap((own, axis) =>
      own.map((radix, n) => ({ axis, radix, done: own.slice(0, n).reduce((a, b) => a * b, 1) }))
    );

    const passes = [...steps, ...steps].map(
      ({ axis, radix, done }, index, { length }): ComputePass => {
        const isFirst = index === 0;
        const isMiddle = index === steps.length - 1;
        const isLast = index === length - 1;
        const roots = range(radix).map((n) =>
          `vec2f(${
            [...rootsOf(radix).subarray(2 * n, 2 * n + 2)].map((part) =>
              floatLiteral(Number(part.toFixed(12)))
            )
          })`
        );
        const tables = Object.keys(isMiddle ? kernel : {}).map((
          buffer,
        ) => [buffer, { buffer, element: shape ? "vec2f" : "f32" }]);
        return {
          kind: "compute",
          label: `${index < steps.length ? "forward" : "inverse"} ${
            axis ? "down" : "across"
          }, radix ${radix}`,
          code: `${step}const ROOTS = array(${roots});
fn valueAt(at: vec2i) -> vec4f {\n  ${isFirst ? READS.image : READS.values}\n}
fn setValue(at: vec2i, value: vec4f) {\n  ${
            WRITES[isLast ? "image" : !isMiddle ? "values" : shape ? "shape" : "gaussian"]
          }\n}
${isFirst ? finite + borderShader(border) : ""}`,
          integers: { RADIX: radix },
          constants: isFirst ? { TRANSPARENT: border === "transparent" } : {},
          bindings: {
            ...isFirst
              ? { image: { texture: INPUT } }
              : { before: { buffer: `values ${index % 2}`, element: "vec4f" } },
            ...isLast
              ? { blurred: { storageTexture: OUTPUT } }
              : { after: { buffer: `values ${1 - index % 2}`, element: "vec4f", writable: true } },
            ...Object.fromEntries(tables),
            roots: { buffer: `roots ${axis}`, element: "vec2f" },
            fft: {
              uniform: {
                i32: { ...size, left, top, axis, done, stride: lengths[axis]! / done / radix },
              },
            },
          },
          ...covering(
            axis
              ? { ...size, height: size.height / radix }
              : { ...size, width: size.width / radix },
          ),
          samples: count * (2 + tables.length),
          writes: isLast ? width * height : count,
        };
      },
    );
    const shared = lengths.flatMap((
      length,
      n,
    ) => [[`roots ${n}`, { data: Float32Array.from(rootsOf(length)) }], [`values ${n}`, {
      bytes: 16 * count,
    }]]);
    return { width, height, format, buffers: { ...kernel, ...Object.fromEntries(shared) }, passes };
  },
};
