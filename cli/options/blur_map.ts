/**
 * The flags that give each pixel its own σ: a blur map, or a depth map and a lens.
 *
 * @module
 */
import { type Command, InvalidArgumentError, Option } from "commander";
import { listOf, numberIn, parseSigma } from "../../config/values.ts";
import { readBlurMap } from "../../host/images/blur_maps.ts";
import { readPlane } from "../../host/images/masks.ts";
import type { Size } from "../../image/image.ts";
import { type Lens, lensOf, sigmaAtDepth } from "../../image/lens.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { InputError } from "../../support/errors.ts";

/** A blur map, or a depth map and a lens, as they were typed. */
export interface BlurMapFlags {
  blurMap?: string;
  maxSigma?: number;
  depth?: string;
  depthRange?: [near: number, far: number];
  focus?: number;
  aperture?: number;
  fNumber?: number;
  focalLength?: number;
  sensorWidth?: number;
}

const positive = numberIn(1e-6, 1e9);

function parseRange(text: string): [number, number] {
  const ends = listOf(numberIn(0, 1e9))(text);
  if (ends.length === 2) return ends as [number, number];
  throw new InvalidArgumentError("Give two depths, such as 0.5,20.");
}

/** Adds the flags of {@linkcode BlurMapFlags} to a command that has `--sigma` and `--levels`. */
export function withBlurMapFlags(command: Command): Command {
  const option = (flags: string, help: string): Option =>
    new Option(flags, help).helpGroup("Blur that varies by pixel:");
  const options = [
    option("--blur-map <file>", "each pixel's σ: in pixels in a PFM, else white is --max-sigma")
      .conflicts(["sigma", "levels", "depth"]),
    option(
      "--max-sigma <s>",
      `the largest σ (default: ${DEFAULTS.lens.maxSigma}, or a PFM map's own)`,
    )
      .argParser(parseSigma),
    option("--depth <file>", "each pixel's distance from a thin lens")
      .conflicts(["sigma", "levels"]),
    option("--depth-range <black,white>", "the depths that 0 and 1 stand for (default: 0,1)")
      .argParser(parseRange),
    option("--focus <depth>", "the depth that is sharp").argParser(positive),
    option("--aperture <s>", "the σ in pixels of a point at infinity")
      .argParser(numberIn(0, 1e6)).conflicts(["fNumber", "focalLength", "sensorWidth"]),
    option("--f-number <n>", "the aperture as a camera's, for depths in metres")
      .argParser(positive),
    option("--focal-length <mm>", `for --f-number (default: ${DEFAULTS.lens.focalLength})`)
      .argParser(positive),
    option("--sensor-width <mm>", `for --f-number (default: ${DEFAULTS.lens.sensorWidth})`)
      .argParser(positive),
  ];
  for (const added of options) command.addOption(added);
  return command;
}

/** The blur map that the flags describe for an image of `size`, if they describe one. */
export async function blurMapOf(
  flags: BlurMapFlags,
  size: Size,
): Promise<Float32Array | undefined> {
  const { blurMap, depth, maxSigma, depthRange, focus, aperture, fNumber } = flags;
  if (depth !== undefined) return await fromDepth(depth, size, flags);
  const lensFlags = [depthRange, focus, aperture, fNumber, flags.focalLength, flags.sensorWidth];
  if (lensFlags.some((value) => value !== undefined)) {
    throw new InputError("A lens needs a depth map. Add --depth FILE.");
  }
  if (blurMap !== undefined) {
    return await readBlurMap(blurMap, size, { maxSigma, flag: "--max-sigma" });
  }
  if (maxSigma !== undefined) throw new InputError("--max-sigma needs --blur-map or --depth.");
}

async function fromDepth(path: string, size: Size, flags: BlurMapFlags): Promise<Float32Array> {
  const { maxSigma = DEFAULTS.lens.maxSigma, depthRange: [black, white] = [0, 1] } = flags;
  const lens = lensFor(flags, size);
  const depths = await readPlane(path, size, "depth map");
  const sigmas = depths.map((level) => sigmaAtDepth(black + level * (white - black), lens));
  // False for NaN too, which is therefore capped.
  const isWithinLimit = (sigma: number): boolean => sigma <= maxSigma;
  const capped = sigmas.filter((sigma) => !isWithinLimit(sigma)).length;
  if (capped > 0 && flags.maxSigma === undefined) {
    console.error(`${capped} pixels are held at σ ${maxSigma}. --max-sigma raises that.`);
  }
  return sigmas.map((sigma) => isWithinLimit(sigma) ? sigma : maxSigma);
}

function lensFor(flags: BlurMapFlags, { width }: Size): Lens {
  const { focus, aperture, fNumber, focalLength, sensorWidth } = { ...DEFAULTS.lens, ...flags };
  if (focus !== undefined && aperture !== undefined) return { focus, aperture };
  if (focus === undefined || fNumber === undefined) {
    throw new InputError("--depth needs --focus, and either --aperture or --f-number.");
  }
  const focusMm = 1000 * focus;
  if (focusMm <= focalLength) {
    throw new InputError(`A ${focalLength} mm lens cannot focus at ${focus} m. Raise --focus.`);
  }
  const camera = { fNumber, focalLengthMm: focalLength, sensorWidthMm: sensorWidth };
  return lensOf({ ...camera, focusMetres: focus }, width);
}
