import type { Samples } from "../../../image/samples.ts";
import { messageOf } from "../../../support/errors.ts";
import { DecodeError, type Decoder } from "./decoder.ts";
import { mendJpeg } from "./jpeg.ts";

/** Each file is decoded at its own depth, since sharp widens 8 bits to 16 inexactly. */
const DEPTHS = {
  uchar: { space: "srgb", greySpace: "b-w", Storage: Uint8Array, white: 255 },
  ushort: { space: "rgb16", greySpace: "grey16", Storage: Uint16Array, white: 65535 },
  float: { space: "scrgb", greySpace: "b-w", Storage: Float32Array, white: 1 },
} as const;

function unreadable(error: unknown): never {
  const detail = messageOf(error).split("\n")[0]!.replace(/[:\s]+$/, "");
  throw new DecodeError(`the file is cut short or damaged (${detail}). Export it again`);
}

/** `admit` sets the limits, and sharp's own would refuse a TIFF with large strips. */
const NO_LIMITS = { limitInputPixels: false, unlimited: true };
/** libjpeg reports only its first warning. This one comes after the last pixel, so hides none. */
const PADDING_AT_END = /extraneous bytes before marker 0xd9/;

function noSharp(): never {
  throw new DecodeError(
    "sharp, which decodes this format, did not load. Install blurbench again with its optional " +
      "dependencies, and run Deno with --allow-ffi",
  );
}

/** Decodes a file upright. Only CMYK goes through its colour profile. */
async function decode(
  bytes: Uint8Array,
  admit: Parameters<Decoder>[1],
  failOn: "warning" | "error",
): Promise<Samples> {
  const { default: sharp } = await import("sharp").catch(noSharp);
  const header = await sharp(bytes, NO_LIMITS).metadata().catch(unreadable);
  admit(header.autoOrient);
  const isCmyk = header.space === "cmyk";
  const depth = (isCmyk ? "uchar" : header.depth) as keyof typeof DEPTHS;
  if (!(depth in DEPTHS)) {
    throw new DecodeError(
      `its samples are of type ${depth}. Save it with 8 or 16 bits, or as float32`,
    );
  }
  const { space, greySpace, Storage, white } = DEPTHS[depth];
  const file = sharp(bytes, { ...NO_LIMITS, failOn, ignoreIcc: !isCmyk, autoOrient: true });
  const warnings: string[] = [];
  file.on("warning", (warning: string) => warnings.push(warning));
  // Floats stay in their own space throughout, or sharp would take them through 8-bit sRGB.
  const floatSpace = header.channels < 3 ? greySpace : space;
  if (depth === "float") file.pipelineColourspace(floatSpace);
  const { data, info } = await file.toColourspace(depth === "float" ? floatSpace : space)
    .raw({ depth }).toBuffer({ resolveWithObject: true }).catch(unreadable);
  // Damage in a JPEG's last eight rows is not an error to sharp, whatever `failOn` is.
  const loss = warnings.find((text) => text.includes("Corrupt JPEG") && !PADDING_AT_END.test(text));
  if (loss) unreadable(loss);
  const { width, height, channels } = info;
  const samples = new Storage(
    data.buffer as ArrayBuffer,
    data.byteOffset,
    width * height * channels,
  );
  return { width, height, channels, data: samples, white };
}

let lastDecode: Promise<unknown> = Promise.resolve();

/** Decodes one file at a time, since sharp gives warnings to whichever decode ends first. */
function decodeInTurn(...args: Parameters<typeof decode>): Promise<Samples> {
  const samples = lastDecode.then(() => decode(...args));
  lastDecode = samples.then(() => {}, () => {});
  return samples;
}

/** Decodes what sharp reads, and refuses a file that it so much as warns about. */
export const decodeRaster: Decoder = (bytes, admit) => decodeInTurn(bytes, admit, "warning");

/** Decodes a JPEG, even one with faults that lose no pixel. It edits `bytes`. */
export const decodeJpeg: Decoder = async (bytes, admit) => {
  mendJpeg(bytes);
  try {
    return await decodeRaster(bytes, admit);
  } catch (error) {
    if (!PADDING_AT_END.test(messageOf(error))) throw error;
    return await decodeInTurn(bytes, admit, "error");
  }
};
