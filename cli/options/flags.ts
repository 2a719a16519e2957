import { type Command, Option } from "commander";
import type { Settings } from "../../bench/results/case.ts";
import { CONFIG_FILE } from "../../config/config.ts";
import {
  listOf,
  numberIn,
  parseBorder,
  parseFormat,
  parseImages,
  parseProfiles,
  parseRounding,
  parseScene,
  parseSeconds,
  parseSigma,
  parseSigmas,
  parseSize,
  parseTruncate,
  parseVarying,
} from "../../config/values.ts";
import { FULL_HD, SCENE_NAMES, TOOLBAR } from "../../fixtures/scenes.ts";
import { PLUGIN_FILES } from "../../host/plugins.ts";
import { PROFILE_NAMES } from "../../host/profiles.ts";
import { type Border, BORDERS } from "../../image/border.ts";
import { type Format, FORMATS } from "../../image/formats.ts";
import { type Rounding, ROUNDINGS } from "../../image/rounding.ts";
import { SHAPE_NAMES } from "../../image/shapes.ts";
import { type Sigma, sigmasOf } from "../../image/sigma.ts";
import { DEFAULTS } from "../../support/defaults.ts";

/** What `--shape` takes. */
export const SHAPE_HELP = `${SHAPE_NAMES.join(", ")}, polygon-N or a mask image`;

/** What a command measures where its flags and the config are silent, as its help words it. */
export interface SuiteDefaults {
  filters: string;
  images: string;
  sigmas: readonly number[];
  /** Left out of the help if it takes more than a phrase to say. */
  size?: string;
  scenes: string;
  artefacts: boolean;
  budgetSeconds: number;
}

/** What `run` measures unless it is told otherwise. */
export const RUN_DEFAULTS: SuiteDefaults = {
  filters: "all",
  images: "the photographs",
  sigmas: DEFAULTS.sigmas,
  scenes: `all but ${FULL_HD.name}, without --images or --size`,
  artefacts: true,
  budgetSeconds: DEFAULTS.budgetSeconds,
};

const SCENE_SIGMA_HELP = `the largest σ in the scenes (default: ${DEFAULTS.scene.sigma}; ` +
  `${TOOLBAR.sigma} in ${TOOLBAR.name}; ${DEFAULTS.lens.maxSigma} for white in a file)`;

const VARYING_HELP = "the exact blur under a map: spread, as a lens does, or gather, as an " +
  `interface does (default: a plug-in's own, gather in ${TOOLBAR.name}, else spread)`;

const ROUNDING_HELP = `how floats are stored, except in timed frames: ${ROUNDINGS.join(", ")} ` +
  "(default: as the adapter does)";

const PROFILE_HELP = "predict times for these GPUs: " +
  `${PROFILE_NAMES}, a file from \`blurbench profile\`, or none`;

/** The flags that several commands share. */
const SHARED = {
  filters: ({ filters }: SuiteDefaults) =>
    new Option("--filters <ids>", `filter ids or globs (default: ${filters})`).argParser(
      listOf(String),
    ),
  levels: () =>
    new Option("--levels <r>", "a pyramid's depth, which may be fractional").argParser(
      numberIn(0, 10),
    ).conflicts("sigma"),
  format: () =>
    new Option("--format <format>", `${FORMATS.join(", ")} (default: ${DEFAULTS.format})`)
      .argParser(parseFormat),
  intermediate: () =>
    new Option(
      "--intermediate <format>",
      "the format between passes (default: each filter's choice)",
    ).argParser(parseFormat),
  rounding: () => new Option("--rounding <name>", ROUNDING_HELP).argParser(parseRounding),
  border: () =>
    new Option("--border <name>", `${BORDERS.join(", ")} (default: mirror, or a filter's own)`)
      .argParser(parseBorder),
  sigma: () =>
    new Option("--sigma <s>", "the blur size in pixels, or 16x4 for across and down").argParser(
      parseSigmas,
    ),
  truncate: () =>
    new Option("--truncate <n>", `cut the reference at n σ (default: ${DEFAULTS.truncate})`)
      .argParser(parseTruncate),
  shape: () => new Option("--shape <name>", `a shape in place of the Gaussian: ${SHAPE_HELP}`),
  scenes: ({ scenes }: SuiteDefaults) =>
    new Option(
      "--scenes <names>",
      `blur maps: ${SCENE_NAMES.join(", ")}, a file or none (default: ${scenes})`,
    ).argParser(listOf(parseScene)),
  sceneSigma: () => new Option("--scene-sigma <s>", SCENE_SIGMA_HELP).argParser(parseSigma),
  varying: () => new Option("--varying <mode>", VARYING_HELP).argParser(parseVarying),
  browser: () => new Option("--browser [path]", "measure in a headless Chromium, Chrome or Edge"),
  browserArg: () =>
    new Option("--browser-arg <flag>", "a flag for that browser; may be repeated")
      .argParser((arg: string, earlier: string[] = []) => [...earlier, arg]),
  profile: () => new Option("--profile <names>", PROFILE_HELP).argParser(parseProfiles),
  sigmas: ({ sigmas }: SuiteDefaults) =>
    new Option(
      "--sigma <list>",
      `blur sizes in pixels, with 16x4 for across and down (default: ${sigmas})`,
    ).argParser(listOf(parseSigmas)),
  borders: () =>
    new Option("--border <list>", `${BORDERS.join(", ")} (default: mirror, or a filter's own)`)
      .argParser(listOf(parseBorder)),
  strict: () => new Option("--strict", "also fail if any case was not judged"),
  budget: ({ budgetSeconds }: SuiteDefaults) =>
    new Option(
      "--budget <seconds>",
      `skip what is predicted to take longer (default: ${budgetSeconds})`,
    ).argParser(parseSeconds),
};

/** One of the flags that several commands share. */
export function flag(name: keyof typeof SHARED, defaults: SuiteDefaults = RUN_DEFAULTS): Option {
  return SHARED[name](defaults);
}

/** Adds the flags of {@linkcode PluginFlags} to a command. */
export function withPluginFlags(command: Command): Command {
  return command
    .option(
      "--plugin <file>",
      `your own filters: a ${PLUGIN_FILES} file; may be repeated`,
      (file: string, earlier: string[] = []) => [...earlier, file],
    )
    .option("--config <file>", `settings (default: ${CONFIG_FILE}, if there is one)`);
}

/** Adds the flags of {@linkcode SuiteFlags} to a command. */
export function withSuiteFlags(command: Command, defaults: SuiteDefaults = RUN_DEFAULTS): Command {
  const { images, size, artefacts } = defaults;
  const sizeDefault = size ? ` (default: ${size})` : "";
  const sizeHelp = `measure both quality and time at these sizes${sizeDefault}`;
  const markIf = (isDefault: boolean): string => isDefault ? " (default)" : "";
  return withPluginFlags(command)
    .addOption(flag("filters", defaults))
    .option(
      "--images <names>",
      `standard images, files or folders (default: ${images})`,
      parseImages,
    )
    .addOption(flag("sigmas", defaults))
    .addOption(flag("borders"))
    .option("--size <WxH,...>", sizeHelp, listOf(parseSize))
    .addOption(flag("format"))
    .addOption(flag("intermediate"))
    .option("--rounding <list>", ROUNDING_HELP, listOf(parseRounding))
    .addOption(flag("truncate"))
    .addOption(flag("shape"))
    .addOption(flag("scenes", defaults))
    .addOption(flag("sceneSigma"))
    .addOption(flag("varying"))
    .option("--linear", "decode sRGB before filtering")
    // With both forms declared, neither is a default that would override the config.
    .option("--artefacts", "measure each filter's artefacts, as `inspect` does" + markIf(artefacts))
    .option("--no-artefacts", "leave them out" + markIf(!artefacts))
    .addOption(flag("profile"))
    .addOption(flag("budget", defaults))
    .option("--out <dir>", `where to write (default: ${DEFAULTS.out})`);
}

/** The flags that say what a filter is asked to plan. */
export interface PlanFlags {
  sigma?: Sigma;
  border?: Border;
  format?: Format;
  intermediate?: Format;
}

/** The flags of a command that runs one blur. */
export interface BlurFlags extends PlanFlags {
  rounding?: Rounding;
}

/** Adds the flags of {@linkcode BlurFlags} to a command. */
export function withBlurFlags(command: Command): Command {
  return withPlanFlags(command).addOption(flag("rounding"));
}

/** Adds the flags of {@linkcode PlanFlags} to a command. */
export function withPlanFlags(command: Command): Command {
  for (const name of ["sigma", "border", "format", "intermediate"] as const) {
    command.addOption(flag(name));
  }
  return command;
}

/** The blur that {@linkcode BlurFlags} ask for. With no σ it is 0, as where levels take its place. */
export function blurOf(
  { sigma = 0, border, format = DEFAULTS.format, intermediate, rounding }: BlurFlags,
): Settings<"blur"> {
  return { ...sigmasOf(sigma), border, format, intermediate, rounding };
}
