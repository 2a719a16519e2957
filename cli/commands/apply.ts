import { Command, Option } from "commander";
import { exactBlur } from "../../bench/reference/exact.ts";
import type { Settings } from "../../bench/results/case.ts";
import { blurOn, planCase } from "../../bench/run/blur.ts";
import { capableFilter, filtersFor, type PluginFlags, shapeOf } from "../../config/suite.ts";
import { parseAssignment, parseSize } from "../../config/values.ts";
import { borderOf } from "../../filters/filter.ts";
import { Gpu } from "../../gpu/device.ts";
import type { Frame } from "../../gpu/workspace.ts";
import { fileLosses, saturationLosses, textureLosses } from "../../host/images/losses.ts";
import { imageSource } from "../../host/images/sources.ts";
import { requireImageWritable, writeImage } from "../../host/images/write.ts";
import { DENO } from "../../host/platform.ts";
import { largestSigma, type VaryingMode } from "../../image/blur_map.ts";
import { decodeSrgb, encodeSrgb, mapColor } from "../../image/color.ts";
import { asUploaded, type Format, FORMAT_FACTS, isLinear } from "../../image/formats.ts";
import { countNonFinite, type Image, type Size } from "../../image/image.ts";
import type { Shape } from "../../image/shapes.ts";
import { GpuError, InputError } from "../../support/errors.ts";
import { type BlurMapFlags, blurMapOf, withBlurMapFlags } from "../options/blur_map.ts";
import { type BlurFlags, blurOf, flag, withBlurFlags, withPluginFlags } from "../options/flags.ts";
import { oneLine } from "../output/terminal.ts";

interface ApplyFlags extends PluginFlags, BlurFlags, BlurMapFlags {
  filter: string;
  levels?: number;
  set?: { name: string; value: number };
  size?: Size;
  truncate?: number;
  shape?: string;
  varying?: VaryingMode;
  linear?: boolean;
}

/** `blurbench apply`. */
export const applyCommand: Command = withBlurMapFlags(
  withBlurFlags(withPluginFlags(new Command("apply"))),
)
  .description("blur one image with one filter")
  .argument("<in>", "an image file or a standard image")
  .argument("<out>", "a .png, or a .pfm or .exr for exact floats")
  .requiredOption("--filter <id>", 'a filter, or "reference" for the exact Gaussian or shape')
  .addOption(flag("levels"))
  .addOption(
    new Option("--set <name=value>", "a filter's own parameter, in place of σ").argParser(
      parseAssignment,
    ).conflicts(["sigma", "levels"]),
  )
  .option("--size <WxH>", "bring the image to this size first", parseSize)
  .addOption(flag("truncate"))
  .addOption(flag("shape"))
  .addOption(flag("varying"))
  .option("--linear", "decode sRGB before filtering, and encode it again after")
  .action(applyBlur);

async function applyBlur(inputName: string, outputPath: string, flags: ApplyFlags): Promise<void> {
  const { sigma } = flags;
  const amounts = [sigma, flags.levels, flags.set, flags.blurMap, flags.depth];
  if (amounts.every((amount) => amount === undefined)) {
    throw new InputError(
      "Say how much to blur, with --sigma, --levels, --set, --blur-map or --depth.",
    );
  }
  if (flags.varying && flags.blurMap === undefined && flags.depth === undefined) {
    throw new InputError("--varying needs --blur-map or --depth.");
  }
  const shape = await shapeOf({ ...flags, sigma: sigma === undefined ? [] : [sigma] });
  const linear = isLinear(flags);
  const isReference = flags.filter.trim().toLowerCase() === "reference";
  const blur = isReference ? referenceBlur(flags, shape) : await gpuBlur(flags, shape);
  const stored = await imageSource(inputName).load(flags.size);
  const blurMap = await blurMapOf(flags, stored);
  requireImageWritable(outputPath);

  const image = linear ? mapColor(stored, decodeSrgb) : stored;
  const settings = blurOf({ ...flags, sigma: blurMap ? largestSigma(blurMap) : sigma });
  const blurred = await blur({ image, blurMap }, settings);
  requireFinite(image, blurred, { inputName, filter: flags.filter, format: settings.format });
  const output = linear ? mapColor(blurred, encodeSrgb) : blurred;
  fileLosses(output, outputPath).forEach(warn);
  writeImage(outputPath, output);
}

function warn(warning: string): void {
  console.error(`Warning: ${oneLine(warning)}`);
}

/** Refuses an output with NaN or infinite pixels, and says whether the input or the filter made them. */
function requireFinite(
  input: Image,
  output: Image,
  { inputName, filter, format }: { inputName: string; filter: string; format: Format },
): void {
  const bad = countNonFinite(output);
  if (bad === 0) return;
  const symptom = `Nothing was written: ${bad} of ${output.width * output.height} output pixels ` +
    "are NaN or infinite";
  const badInInput = countNonFinite(input);
  if (badInInput > 0) {
    throw new InputError(
      `${symptom}, spread from ${badInInput} in "${inputName}". Replace those first.`,
    );
  }
  const mayOverflow = !FORMAT_FACTS[format].isFloat32 &&
    output.data.some((value) => Math.abs(value) === Infinity);
  const advice = mayOverflow
    ? `It divides by zero, or overflows ${format}: try --format rgba32float.`
    : "Look for a division by zero, a root or power of a negative number, or pixels never written.";
  throw new GpuError(`${symptom}. "${filter}" made them from finite input. ${advice}`);
}

type Blur = (frame: Omit<Frame, "format">, settings: Settings<"blur">) => Image | Promise<Image>;

/** The reference rounds its input to a texture format only when one is named. */
function referenceBlur(
  { levels, set, format, rounding, truncate, varying }: ApplyFlags,
  shape?: Shape,
): Blur {
  if (levels !== undefined || set !== undefined) {
    throw new InputError("The reference has no levels or parameter. Use --sigma.");
  }
  if (rounding) throw new InputError("The reference stores no textures. Leave out --rounding.");
  return ({ image, blurMap }, settings) => {
    if (format) textureLosses(image, format).forEach(warn);
    const input = format ? asUploaded(image, format) : image;
    return exactBlur(DENO, { image: input, blurMap }, {
      ...settings,
      shape,
      truncate,
      varyingMode: varying,
    });
  };
}

async function gpuBlur(flags: ApplyFlags, shape?: Shape): Promise<Blur> {
  const { levels } = flags;
  const varying = flags.blurMap !== undefined || flags.depth !== undefined;
  const filter = capableFilter(flags.filter, await filtersFor(flags), { shape, levels, varying });
  if (flags.truncate) throw new InputError("--truncate applies only to --filter reference.");
  if (flags.varying) throw new InputError("--varying applies only to --filter reference.");
  if (flags.set && flags.set.name !== filter.parameter?.name) {
    const advice = filter.parameter
      ? `Its parameter is "${filter.parameter.name}".`
      : "Use --sigma.";
    throw new InputError(`"${filter.id}" has no parameter "${flags.set.name}". ${advice}`);
  }
  const border = borderOf(filter, flags.border);
  if (flags.border && border !== flags.border) {
    warn(`${filter.id} has only a ${border} border, and keeps it.`);
  }
  return async (frame, settings) => {
    using gpu = await Gpu.open(DENO);
    const request = { ...settings, levels, parameter: flags.set };
    const blurred = await blurOn(gpu, filter, frame, request, shape);
    const { image } = frame;
    const plan = planCase(
      gpu,
      filter,
      { ...image, ...request, varying: varying || undefined },
      shape,
    );
    const intermediates = Object.values(plan.textures ?? {}).map(({ format }) => format);
    textureLosses(image, settings.format, intermediates).forEach(warn);
    saturationLosses(image, blurred, settings.format).forEach(warn);
    return blurred;
  };
}
