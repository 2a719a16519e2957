/**
 * The colour profile that an image file declares. Pixels are read as stored, so this is only for
 * telling a user that two files' values do not mean the same.
 *
 * @module
 */
import { Buffer } from "node:buffer";
import { readBytes } from "../files.ts";
import { formatOfFile, MAX_FILE_BYTES } from "./read.ts";

interface Profile {
  /** For a reader. */
  name: string;
  /** Equal for profiles that give values the same meaning. */
  identity: string;
}

const SRGB = "sRGB";
const UNTAGGED: Profile = { name: "none (taken as sRGB)", identity: SRGB };
const FORMATS_WITH_PROFILES = ["PNG", "JPEG", "WebP", "TIFF"];
/** The header holds a date and the writer's name, which change no colour. */
const ICC_HEADER_BYTES = 128;
/** The white point and the primaries of sRGB, as a PNG's cHRM chunk holds them. */
const SRGB_CHROMATICITIES = [31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000];

/** The names of two readable files' profiles, if they differ. A standard image has no path. */
export async function differingProfiles(
  firstPath?: string,
  secondPath?: string,
): Promise<[string, string] | undefined> {
  const first = await profileOf(firstPath);
  const second = await profileOf(secondPath);
  if (first.identity === second.identity) return undefined;
  return [first.name, first.name === second.name ? "another of that name" : second.name];
}

async function profileOf(path?: string): Promise<Profile> {
  const format = path && formatOfFile(path);
  if (!format || !FORMATS_WITH_PROFILES.includes(format)) return UNTAGGED;
  const bytes = Buffer.from(readBytes(path, MAX_FILE_BYTES));
  const { default: sharp } = await import("sharp");
  const { icc, space } = await sharp(bytes, { limitInputPixels: false, unlimited: true })
    .metadata();
  // CMYK is converted as it is read.
  if (space === "cmyk") return UNTAGGED;
  const chunks = format === "PNG" ? pngChunks(bytes) : new Map<string, Buffer>();
  // In the order of precedence that the PNG specification gives.
  const codePoints = chunks.get("cICP");
  if (codePoints) return codePointProfile(codePoints);
  if (icc) return iccProfile(icc);
  return chunks.has("sRGB") ? { name: SRGB, identity: SRGB } : gammaProfile(chunks);
}

/** The chunks before a PNG's pixels, by type. */
function pngChunks(bytes: Buffer): Map<string, Buffer> {
  const chunks = new Map<string, Buffer>();
  let at = 8;
  while (at + 8 <= bytes.length && !chunks.has("IDAT")) {
    const length = bytes.readUInt32BE(at);
    chunks.set(bytes.toString("latin1", at + 4, at + 8), bytes.subarray(at + 8, at + 8 + length));
    at += length + 12;
  }
  return chunks;
}

/** From the code points of ITU-T H.273, in which sRGB is primaries 1 and transfer 13. */
function codePointProfile([primaries, transfer]: Buffer): Profile {
  const isSrgb = primaries === 1 && transfer === 13;
  const name = isSrgb ? SRGB : `cICP primaries ${primaries} with transfer ${transfer}`;
  return { name, identity: name };
}

function gammaProfile(chunks: Map<string, Buffer>): Profile {
  function numbersIn(type: string): number[] {
    const chunk = chunks.get(type) ?? Buffer.alloc(0);
    return Array.from({ length: chunk.length >> 2 }, (_, n) => chunk.readUInt32BE(4 * n));
  }
  const gamma = (1e5 / (numbersIn("gAMA")[0] ?? 45455)).toFixed(1);
  const chromaticities = numbersIn("cHRM");
  const hasSrgbPrimaries = chromaticities.every((value, n) =>
    Math.abs(value - SRGB_CHROMATICITIES[n]!) < 100
  );
  if (!hasSrgbPrimaries) {
    return {
      name: `gamma ${gamma} with its own primaries`,
      identity: `${gamma} ${chromaticities}`,
    };
  }
  return gamma === "2.2" ? UNTAGGED : { name: `gamma ${gamma}`, identity: gamma };
}

function iccProfile(icc: Buffer): Profile {
  const description = iccDescription(icc) || "an unnamed ICC profile";
  // Each vendor has its own bytes for sRGB.
  const isSrgb = /^(sRGB|GIMP built-in sRGB)/i.test(description) &&
    !/linear|g10/i.test(description);
  const identity = isSrgb ? SRGB : icc.toString("base64", ICC_HEADER_BYTES);
  return { name: `"${description}"`, identity };
}

/** The text of the `desc` tag: ASCII in version 2, and UTF-16 in version 4 (ICC.1:2022, §10.15). */
function iccDescription(icc: Buffer): string | undefined {
  try {
    const tag = icc.subarray(icc.readUInt32BE(icc.indexOf("desc", ICC_HEADER_BYTES) + 4));
    if (tag.toString("latin1", 0, 4) === "desc") {
      return tag.toString("latin1", 12, 11 + tag.readUInt32BE(8));
    }
    const start = tag.readUInt32BE(24);
    return new TextDecoder("utf-16be").decode(tag.subarray(start, start + tag.readUInt32BE(20)));
  } catch (error) {
    // A damaged profile can still be compared by its bytes.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
