import { Command } from "commander";
import { exactBlur } from "../../bench/reference/exact.ts";
import { blurOn } from "../../bench/run/blur.ts";
import { capableFilter, filtersFor, type PluginFlags, shapeOf } from "../../config/suite.ts";
import { parseSigma, parseSize } from "../../config/values.ts";
import { Gpu } from "../../gpu/device.ts";
import type { Frame } from "../../gpu/workspace.ts";
import { imageSource } from "../../host/images/sources.ts";
import { requireImageWritable, writeImage } from "../../host/images/write.ts";
import { DENO } from "../../host/platform.ts";
import { largestSigma } from "../../image/blur_map.ts";
import { decodeSrgb, encodeSrgb, mapColor } from "../../image/color.ts";
import { asUploaded, type Format } from "../../image/formats.ts";
import type { Image, Size } from "../../image/image.ts";
import type { Shape } from "../../image/shapes.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { InputError } from "../../support/errors.ts";
import { type BlurMapFlags, blurMapOf, withBlurMapFlags } from "../options/blur_map.ts";
import { flag, withPluginFlags } from "../options/flags.ts";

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
  .argument("<out>", "a .png, or a .pfm or .exr for exact floats")
  .requiredOption("--filter <id>", 'a filter, or "reference" for the exact Gaussian or shape')
  .option("--sigma <s>", "the blur size in pixels", parseSigma)
  .addOption(flag("levels"))
  .option("--size <WxH>", "bring the image to this size first", parseSize)
  .addOption(flag("format"))
  .addOption(flag("truncate"))
  .addOption(flag("shape"))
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
    return exactBlur(DENO, { image: input, blurMap }, { sigma, shape, truncate });
  };
}

async function gpuBlur(flags: ApplyFlags, shape?: Shape): Promise<Blur> {
  const { levels, format = DEFAULTS.format } = flags;
  const varying = (flags.blurMap ?? flags.depth) !== undefined;
  const filter = capableFilter(flags.filter, await filtersFor(flags), { shape, levels, varying });
  if (flags.truncate) throw new InputError("--truncate applies only to --filter reference.");
  return async (frame, sigma) => {
    using gpu = await Gpu.open(DENO);
    return await blurOn(gpu, filter, frame, { sigma, levels, format }, shape);
  };
}
