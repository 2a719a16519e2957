import { clamp } from "../support/numbers.ts";
import type { Image } from "./image.ts";

/** The format of a filter's input and output textures. */
export type Format = "rgba16float" | "rgba8unorm" | "rgba32float";
/** The format of any texture in a plan. */
export type TextureFormat = Format | "r32float" | "rg32float";

/** What a texture format holds. All code that depends on a format asks here. */
export interface FormatFacts {
  bytesPerTexel: number;
  /** The largest finite value. */
  max: number;
  /** It holds HDR, faint and NaN values. */
  isFloat: boolean;
  /** Bilinear sampling needs `float32-filterable`. */
  isFloat32: boolean;
  /** A blurred bar's rounding error at the most, as a share of its light. */
  rounding: number;
  /** The texels that hold some values. */
  pack(values: Float32Array | Float64Array): ArrayBufferView;
  /** The values in some texels. */
  unpack(texels: ArrayBufferLike): ArrayLike<number>;
}

const MAX_FLOAT16 = 65504;

const float32 = (channels: number): FormatFacts => ({
  ...{ bytesPerTexel: 4 * channels, max: Infinity, isFloat: true, isFloat32: true, rounding: 1e-5 },
  pack: (values) => new Float32Array(values),
  unpack: (texels) => new Float32Array(texels),
});

/** Every texture format. */
export const FORMAT_FACTS: Record<TextureFormat, FormatFacts> = {
  rgba16float: {
    ...{ bytesPerTexel: 8, max: MAX_FLOAT16, isFloat: true, isFloat32: false, rounding: 5e-4 },
    // A finite highlight saturates; it must not become an infinity that the image never had.
    pack: (values) =>
      new Float16Array(
        values.map((x) => Number.isFinite(x) ? clamp(x, -MAX_FLOAT16, MAX_FLOAT16) : x),
      ),
    unpack: (texels) => new Float16Array(texels),
  },
  rgba8unorm: {
    ...{ bytesPerTexel: 4, max: 1, isFloat: false, isFloat32: false, rounding: 2e-4 },
    pack: (values) => new Uint8ClampedArray(values.length).map((_, at) => 255 * values[at]!),
    unpack: (texels) => new Float32Array(new Uint8Array(texels)).map((level) => level / 255),
  },
  rgba32float: float32(4),
  rg32float: float32(2),
  r32float: float32(1),
};

/** The formats that a filter's input and output may have. */
export const FORMATS = Object.keys(FORMAT_FACTS).filter((name) => /^rgba/.test(name)) as Format[];

/** `format`, or the nearest one that holds faint, negative and HDR values. */
export function floatFormat(format: Format): Format {
  return FORMAT_FACTS[format].isFloat ? format : "rgba16float";
}

/** The image as a texture of this format holds it. References start from this. */
export function asUploaded({ width, height, data }: Image, format: Format): Image {
  const { pack, unpack } = FORMAT_FACTS[format];
  return { width, height, data: new Float32Array(unpack(pack(data).buffer)) };
}
