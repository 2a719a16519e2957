import { decodeSrgb, encodeSrgb } from "./color.ts";
import type { Image } from "./image.ts";
import { packedIn32Bits, smallFloat, unorm } from "./packed_formats.ts";

/** The format of a filter's input and output textures. */
export type Format =
  | "rgba16float"
  | "rgba8unorm"
  | "rgba32float"
  | "rgba8unorm-srgb"
  | "rg11b10ufloat"
  | "rgb10a2unorm";
/** The format of any texture in a plan. */
export type TextureFormat = Format | "r32float" | "rg32float";

/** What a texture format holds. All code that depends on a format asks here. */
export interface FormatFacts {
  bytesPerTexel: number;
  /** The largest finite value. */
  max: number;
  /** It holds HDR, faint, negative and NaN values. */
  isFloat: boolean;
  /** Bilinear sampling needs `float32-filterable`. */
  isFloat32: boolean;
  /** A compute shader can write it. */
  isStorable: boolean;
  /** It holds sRGB, which the GPU decodes as it reads, so the blur is of linear light. */
  isSrgb?: boolean;
  /** Its bits of alpha, where those are too few for an ordinary image. */
  alphaBits?: number;
  /** The bits of mantissa in red, green and blue, in a float format that is smaller than float32. */
  mantissaBits?: [red: number, green: number, blue: number];
  /** The optional feature that drawing into it needs. */
  feature?: GPUFeatureName;
  /** A blurred bar's rounding error at the most, as a share of its light. */
  rounding: number;
  /** The texels that hold some values. */
  pack(values: Float32Array | Float64Array): ArrayBufferView;
  /** The values in some texels. */
  unpack(texels: ArrayBufferLike): ArrayLike<number>;
}

const MAX_FLOAT16 = 65504;
const SRGB_LEVELS = /* @__PURE__ */ Array.from(
  { length: 256 },
  (_, level) => decodeSrgb(level / 255),
);

const float32 = (channels: number): FormatFacts => ({
  bytesPerTexel: 4 * channels,
  max: Infinity,
  isFloat: true,
  isFloat32: true,
  rounding: 1e-5,
  isStorable: true,
  pack: (values) => new Float32Array(values),
  unpack: (texels) => new Float32Array(texels),
});

/** A finite highlight saturates; it must not become an infinity that the image never had. */
function packFloat16(values: Image["data"]): Float16Array {
  const packed = new Float16Array(values);
  for (let at = 0; at < values.length; at++) {
    const size = Math.abs(values[at]!);
    if (size > MAX_FLOAT16 && size < Infinity) packed[at] = Math.sign(values[at]!) * MAX_FLOAT16;
  }
  return packed;
}

/** Every texture format. */
export const FORMAT_FACTS: Record<TextureFormat, FormatFacts> = {
  rgba16float: {
    bytesPerTexel: 8,
    max: MAX_FLOAT16,
    isFloat: true,
    isFloat32: false,
    rounding: 5e-4,
    isStorable: true,
    mantissaBits: [10, 10, 10],
    pack: packFloat16,
    unpack: (texels) => new Float16Array(texels),
  },
  rgba8unorm: {
    bytesPerTexel: 4,
    max: 1,
    isFloat: false,
    isFloat32: false,
    rounding: 2e-4,
    isStorable: true,
    pack: (values) => new Uint8ClampedArray(values.length).map((_, at) => 255 * values[at]!),
    unpack: (texels) => new Float32Array(new Uint8Array(texels)).map((level) => level / 255),
  },
  rgba32float: float32(4),
  "rgba8unorm-srgb": {
    bytesPerTexel: 4,
    max: 1,
    isFloat: false,
    isFloat32: false,
    rounding: 2e-4,
    isStorable: false,
    isSrgb: true,
    pack: (values) =>
      new Uint8ClampedArray(values.length).map((_, at) =>
        255 * (at % 4 < 3 ? encodeSrgb(values[at]!) : values[at]!)
      ),
    unpack: (texels) =>
      new Float32Array(new Uint8Array(texels)).map((level, at) =>
        at % 4 < 3 ? SRGB_LEVELS[level]! : level / 255
      ),
  },
  rg11b10ufloat: {
    bytesPerTexel: 4,
    max: 65024,
    isFloat: false,
    isFloat32: false,
    rounding: 5e-4,
    isStorable: false,
    alphaBits: 0,
    mantissaBits: [6, 6, 5],
    feature: "rg11b10ufloat-renderable",
    ...packedIn32Bits([smallFloat(6), smallFloat(6), smallFloat(5)]),
  },
  rgb10a2unorm: {
    bytesPerTexel: 4,
    max: 1,
    isFloat: false,
    isFloat32: false,
    rounding: 2e-4,
    isStorable: false,
    alphaBits: 2,
    ...packedIn32Bits([10, 10, 10, 2].map(unorm)),
  },
  rg32float: float32(2),
  r32float: float32(1),
};

/** The formats that a filter's input and output may have. */
export const FORMATS = Object.keys(FORMAT_FACTS)
  .filter((name) => name !== "r32float" && name !== "rg32float") as Format[];

/** `format`, or the nearest one that holds faint, negative and HDR values. */
export function floatFormat(format: Format): Format {
  return FORMAT_FACTS[format].isFloat ? format : "rgba16float";
}

/** The image as a texture of this format holds it. References start from this. */
export function asUploaded({ width, height, data }: Image, format: Format): Image {
  const { pack, unpack } = FORMAT_FACTS[format];
  return { width, height, data: new Float32Array(unpack(pack(data).buffer)) };
}

/** Whether a file's sRGB is decoded before it is filtered. An sRGB texture does that itself. */
export function isLinear({ format, linear }: { format?: Format; linear?: boolean }): boolean {
  if (linear) return true;
  return format !== undefined && FORMAT_FACTS[format].isSrgb === true;
}
