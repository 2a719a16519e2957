import { Command, Option } from "commander";
import { blurOn } from "../bench/blur.ts";
import { gaussianReference, TRUNCATE } from "../bench/reference.ts";
import { shapeReference } from "../bench/shape_reference.ts";
import { findFilter } from "../filters/catalogue.ts";
import { drawsShape, shapeFor } from "../filters/filter.ts";
import { imageSource } from "../fixtures/sources.ts";
import { Gpu } from "../gpu/device.ts";
import { asUploaded } from "../gpu/transfer.ts";
import { decodeSrgb, encodeSrgb, mapColor } from "../image/color.ts";
import type { Format, Image } from "../image/image.ts";
import type { Shape } from "../image/shapes.ts";
import { requireImageWritable, writeImage } from "../image/write.ts";
import { InputError } from "../support/errors.ts";
import {
  filtersFor,
  type PluginFlags,
  SHAPE_HELP,
  shapeOf,
  withPluginFlags,
} from "./suite_options.ts";
import { numberIn, parseFormat, parseSigma, parseTruncate } from "./values.ts";

interface ApplyFlags extends PluginFlags {
  filter: string;
  sigma?: number;
  levels?: number;
  format?: Format;
  truncate?: number;
  shape?: string;
  linear?: boolean;
}

export const applyCommand: Command = withPluginFlags(new Command("apply"))
  .description("blur one image with one filter")
  .argument("<in>", "an image file or a standard image")
  .argument("<out>", "a .png, or a .pfm for exact floats")
  .requiredOption("--filter <id>", 'a filter, or "reference" for the exact Gaussian or shape')
  .option("--sigma <s>", "the blur size in pixels", parseSigma)
  .addOption(
    new Option("--levels <r>", "a pyramid's depth, which may be fractional")
      .argParser(numberIn(0, 10)).conflicts("sigma"),
  )
  .option("--format <format>", "rgba16float (default), rgba8unorm or rgba32float", parseFormat)
  .option("--truncate <n>", `cut the reference at n σ (default: ${TRUNCATE})`, parseTruncate)
  .option("--shape <name>", `draw a shape in place of the Gaussian: ${SHAPE_HELP}`)
  .option("--linear", "decode sRGB before filtering, and encode it again after")
  .action(async (from: string, to: string, flags: ApplyFlags) => {
    if (flags.sigma === undefined && flags.levels === undefined) {
      throw new InputError("Say how much to blur, with --sigma or --levels.");
    }
    const shape = await shapeOf(flags);
    const blur = flags.filter.toLowerCase() === "reference"
      ? exactBlur(flags, shape)
      : await gpuBlur(flags, shape);
    const image = await imageSource(from).load();
    requireImageWritable(to);
    const blurred = await blur(flags.linear ? mapColor(image, decodeSrgb) : image);
    writeImage(to, flags.linear ? mapColor(blurred, encodeSrgb) : blurred);
  });

type Blur = (image: Image) => Image | Promise<Image>;

/** The reference rounds its input to a texture format only when one is named. */
function exactBlur({ sigma, format, truncate }: ApplyFlags, shape?: Shape): Blur {
  if (sigma === undefined) throw new InputError("The reference has no levels. Use --sigma.");
  return (image) => {
    const input = format ? asUploaded(image, format) : image;
    return shape
      ? shapeReference(input, shape.kernel(sigma))
      : gaussianReference(input, sigma, truncate);
  };
}

async function gpuBlur(flags: ApplyFlags, shape?: Shape): Promise<Blur> {
  const { sigma = 0, levels, format = "rgba16float" } = flags;
  const known = await filtersFor(flags);
  const filter = findFilter(flags.filter, known);
  if (shape && !drawsShape(filter, shape)) {
    const able = known.filter((other) => drawsShape(other, shape)).map(({ id }) => id);
    throw new InputError(
      `"${filter.id}" cannot draw the ${shape.name}. Use ${able.join(", ")} or reference.`,
    );
  }
  if (flags.truncate) throw new InputError("--truncate applies only to --filter reference.");
  if (levels !== undefined && !filter.takes?.includes("levels")) {
    throw new InputError(`"${filter.id}" has no levels. Use --sigma, or a pyramid filter.`);
  }
  return async (image) => {
    using gpu = await Gpu.open();
    return await blurOn(gpu, filter, image, { sigma, levels, format, ...shapeFor(filter, shape) });
  };
}
