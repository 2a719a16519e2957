import { messageOf } from "../../../support/errors.ts";
import type { Decoder } from "./decoder.ts";

/** Each file is decoded at its own depth, since sharp widens 8 bits to 16 inexactly. */
const DEPTHS = {
  uchar: { space: "srgb", greySpace: "b-w", Storage: Uint8Array, white: 255 },
  ushort: { space: "rgb16", greySpace: "grey16", Storage: Uint16Array, white: 65535 },
  float: { space: "scrgb", greySpace: "b-w", Storage: Float32Array, white: 1 },
} as const;

function damaged(error: unknown): never {
  const detail = messageOf(error).split("\n")[0]!.replace(/[:\s]+$/, "");
  throw new Error(`the file is cut short or damaged (${detail}). Export it again`);
}

/** Decodes what sharp reads, upright. Only CMYK goes through its colour profile. */
export const decodeRaster: Decoder = async (bytes, admit) => {
  const { default: sharp } = await import("sharp");
  const header = await sharp(bytes, { limitInputPixels: false }).metadata().catch(damaged);
  admit(header.autoOrient);
  const isCmyk = header.space === "cmyk";
  const depth = (isCmyk ? "uchar" : header.depth) as keyof typeof DEPTHS;
  if (!(depth in DEPTHS)) {
    throw new Error(`its samples are of type ${depth}. Save it with 8 or 16 bits, or as float32`);
  }
  const { space, greySpace, Storage, white } = DEPTHS[depth];
  const file = sharp(bytes, { limitInputPixels: false, ignoreIcc: !isCmyk, autoOrient: true });
  // Floats stay in their own space throughout, or sharp would take them through 8-bit sRGB.
  const floatSpace = header.channels < 3 ? greySpace : space;
  if (depth === "float") file.pipelineColourspace(floatSpace);
  const { data, info } = await file.toColourspace(depth === "float" ? floatSpace : space)
    .raw({ depth }).toBuffer({ resolveWithObject: true }).catch(damaged);
  const { width, height, channels } = info;
  const samples = new Storage(
    data.buffer as ArrayBuffer,
    data.byteOffset,
    width * height * channels,
  );
  return { width, height, channels, data: samples, white };
};
