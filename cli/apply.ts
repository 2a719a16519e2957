import { Command, Option } from "commander";
import { blurOn } from "../bench/blur.ts";
import { exactBlur } from "../bench/exact.ts";
import { TRUNCATE } from "../bench/reference.ts";
import { shapeFor } from "../filters/filter.ts";
import { imageSource } from "../fixtures/sources.ts";
import { Gpu } from "../gpu/device.ts";
import { asUploaded } from "../gpu/transfer.ts";
import type { Frame } from "../gpu/workspace.ts";
import { largestSigma } from "../image/blur_map.ts";
import { decodeSrgb, encodeSrgb, mapColor } from "../image/color.ts";
import type { Format, Image, Size } from "../image/image.ts";
import type { Shape } from "../image/shapes.ts";
import { requireImageWritable, writeImage } from "../image/write.ts";
import { InputError } from "../support/errors.ts";
import { ableFilter } from "./able_filter.ts";
import { type BlurMapFlags, blurMapOf, withBlurMapFlags } from "./blur_map_options.ts";
import {
  filtersFor,
  type PluginFlags,
  SHAPE_HELP,
  shapeOf,
  withPluginFlags,
} from "./suite_options.ts";
import { numberIn, parseFormat, parseSigma, parseSize, parseTruncate } from "./values.ts";

interface ApplyFlags extends PluginFlags, BlurMapFlags {
  filter: string;
  sigma?: number;
  levels?: number;
  size?: Size;
  format?: Format;
  truncate?: number;
  shape?: string;
  linear?: boolean;
}

/** `blurbench apply`. */
export const applyCommand: Command = withBlurMapFlags(withPluginFlags(new Command("apply")))
  .description("blur one image with one filter")
  .argument("<in>", "an image file or a standard image")
  .argument("<out>", "a .png, or a .pfm for exact floats")
  .requiredOption("--filter <id>", 'a filter, or "reference" for the exact Gaussian or shape')
  .option("--sigma <s>", "the blur size in pixels", parseSigma)
  .addOption(
    new Option("--levels <r>", "a pyramid's depth, which may be fractional")
      .argParser(numberIn(0, 10)).conflicts("sigma"),
  )
  .option("--size <WxH>", "bring the image to this size first", parseSize)
  .option("--format <format>", "rgba16float (default), rgba8unorm or rgba32float", parseFormat)
  .option("--truncate <n>", `cut the reference at n σ (default: ${TRUNCATE})`, parseTruncate)
  .option("--shape <name>", `draw a shape in place of the Gaussian: ${SHAPE_HELP}`)
  .option("--linear", "decode sRGB before filtering, and encode it again after")
  .action(async (from: string, to: string, flags: ApplyFlags) => {
    const { sigma, levels, blurMap: mapPath, depth } = flags;
    if ((sigma ?? levels ?? mapPath ?? depth) === undefined) {
      throw new InputError("Say how much to blur, with --sigma, --levels, --blur-map or --depth.");
    }
    const shape = await shapeOf(flags);
    const blur = flags.filter.trim().toLowerCase() === "reference"
      ? referenceBlur(flags, shape)
      : await gpuBlur(flags, shape);
    const stored = await imageSource(from).load(flags.size);
    const blurMap = await blurMapOf(flags, stored);
    requireImageWritable(to);
    const image = flags.linear ? mapColor(stored, decodeSrgb) : stored;
    const blurred = await blur({ image, blurMap }, blurMap ? largestSigma(blurMap) : sigma ?? 0);
    writeImage(to, flags.linear ? mapColor(blurred, encodeSrgb) : blurred);
  });

type Blur = (frame: Omit<Frame, "format">, sigma: number) => Image | Promise<Image>;

/** The reference rounds its input to a texture format only when one is named. */
function referenceBlur({ levels, format, truncate }: ApplyFlags, shape?: Shape): Blur {
  if (levels !== undefined) throw new InputError("The reference has no levels. Use --sigma.");
  return ({ image, blurMap }, sigma) => {
    const input = format ? asUploaded(image, format) : image;
    return exactBlur({ image: input, blurMap }, { sigma, shape, truncate });
  };
}

async function gpuBlur(flags: ApplyFlags, shape?: Shape): Promise<Blur> {
  const { levels, format = "rgba16float" } = flags;
  const varying = (flags.blurMap ?? flags.depth) !== undefined;
  const filter = ableFilter(flags.filter, await filtersFor(flags), { shape, levels, varying });
  if (flags.truncate) throw new InputError("--truncate applies only to --filter reference.");
  return async (frame, sigma) => {
    using gpu = await Gpu.open();
    return await blurOn(gpu, filter, frame, { sigma, levels, format, ...shapeFor(filter, shape) });
  };
}
