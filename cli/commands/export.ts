import { extname, join } from "node:path";
import { Command, Option } from "commander";
import { planCase } from "../../bench/run/blur.ts";
import { isDynamicBorder, PROGRESSIVE_FILTER } from "../../codegen/command.ts";
import { dynamicExport, type DynamicFilter } from "../../codegen/dynamic/export.ts";
import { exportShader } from "../../codegen/shaders/export.ts";
import {
  DEFAULT_LANGUAGE,
  isFileOf,
  languageNamed,
  LANGUAGES,
} from "../../codegen/shaders/languages.ts";
import type { Manifest, Subject } from "../../codegen/shaders/manifest.ts";
import {
  capableFilter,
  configOf,
  knownFilters,
  type PluginFlags,
  shapeOf,
} from "../../config/suite.ts";
import { oneOf, parseSize } from "../../config/values.ts";
import { cascades } from "../../filters/cascade/cascade.ts";
import type { Filter } from "../../filters/filter.ts";
import { checkLimits } from "../../gpu/check_plan.ts";
import { DESKTOP_GPU } from "../../gpu/device.ts";
import { requireWritable, writeAtomically } from "../../host/files.ts";
import { readJson } from "../../host/json.ts";
import { jsonKind } from "../../host/plugins.ts";
import { readTapFile } from "../../host/stored.ts";
import type { Size } from "../../image/image.ts";
import { type Sigma, sigmasOf } from "../../image/sigma.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { InputError } from "../../support/errors.ts";
import { unique } from "../../support/numbers.ts";
import { blurOf, flag, type PlanFlags, withPlanFlags, withPluginFlags } from "../options/flags.ts";

interface ExportFlags extends PluginFlags, PlanFlags {
  filter: string;
  levels?: number;
  size?: Size;
  shape?: string;
  language?: string;
  float32Filterable: boolean;
  dynamic?: boolean;
  out?: string;
}

interface OutputFile {
  path: string;
  text: string;
}

const EXTENSIONS = unique(LANGUAGES.map(({ extension }) => extension));
const LANGUAGE_NAMES = LANGUAGES.map(({ name }) => name);

const DYNAMIC_FILTERS = [...cascades.map(({ id }) => id), PROGRESSIVE_FILTER];

const anyOf = (choices: string[]): string =>
  new Intl.ListFormat("en-GB", { type: "disjunction" }).format(choices);
const HELP = {
  titles: anyOf(EXTENSIONS.map((extension) => extension.toUpperCase())),
  extensions: anyOf(EXTENSIONS.map((extension) => `.${extension}`)),
  names: anyOf(
    LANGUAGE_NAMES.map((name) => name === DEFAULT_LANGUAGE.name ? `${name} (default)` : name),
  ),
};

/** `blurbench export`. */
export const exportCommand: Command = withPlanFlags(withPluginFlags(new Command("export")))
  .description(`write a tap filter as a standalone ${HELP.titles} shader`)
  .requiredOption("--filter <id>", "a filter made of tap passes, or with --dynamic a cascade")
  .addOption(flag("levels"))
  .option("--size <WxH>", "the image size (default: 1920x1080)", parseSize)
  .addOption(flag("shape"))
  .option("--language <name>", HELP.names, oneOf(LANGUAGE_NAMES))
  .option("--no-float32-filterable", "plan for a GPU that cannot filter float32 textures")
  .addOption(
    new Option("--dynamic", "write a cascade that takes σ and size at run time, in every language")
      .conflicts(["sigma", "levels", "size", "shape", "format", "intermediate", "language"]),
  )
  .option("--out <path>", `a ${HELP.extensions} file, or a folder that also gets passes.json`)
  .action(runExport);

async function runExport(flags: ExportFlags): Promise<void> {
  const { out } = flags;
  if (out === "") throw new InputError("--out is empty. Name a file or a folder.");
  if (flags.dynamic) return writeFiles(dynamicFiles(flags));

  const { source, manifest } = await bakedShader(flags, languageNameFor(flags));
  if (out === undefined) {
    console.log(source.trimEnd());
  } else if (LANGUAGES.some((language) => isFileOf(language, out))) {
    writeFiles([{ path: out, text: source }]);
  } else {
    writeFiles([
      { path: join(out, manifest.file), text: source },
      { path: join(out, "passes.json"), text: `${JSON.stringify(manifest, null, 2)}\n` },
    ]);
  }
}

/** The language that `--language` names, or else that of the file to write. They must agree. */
function languageNameFor({ language: name, out = "" }: ExportFlags): string {
  const languageOfFile = LANGUAGES.find((language) => isFileOf(language, out));
  if (name === undefined) return (languageOfFile ?? DEFAULT_LANGUAGE).name;
  if (languageOfFile && !isFileOf(languageNamed(name), out)) {
    throw new InputError(`"${out}" is not a .${name} file. Rename it, or drop --language.`);
  }
  return name;
}

/** The shader for one filter at one σ and size. */
async function bakedShader(
  flags: ExportFlags,
  languageName: string,
): Promise<{ source: string; manifest: Manifest }> {
  const { levels, size = DEFAULTS.size, float32Filterable } = flags;
  const settings = configOf({ plugin: flags.plugin, config: flags.config });
  const shape = await shapeOf({ ...flags, sigma: flags.sigma === undefined ? [] : [flags.sigma] });
  const filter = capableFilter(flags.filter, await knownFilters(settings), { shape, levels });
  if (filter.id === PROGRESSIVE_FILTER) {
    throw new InputError(
      `Cannot export "${filter.id}" for one σ: it takes each pixel's at run time. Use ` +
        `\`blurbench export --dynamic --filter ${filter.id} --out blur\`.`,
    );
  }
  if (filter.parameter && !filter.parameter.solve) {
    throw new InputError(`Cannot export "${filter.id}": it has shaders of its own.`);
  }
  let sigma: Sigma | undefined;
  if (levels === undefined) sigma = flags.sigma ?? designSigma(filter, settings.plugins);

  const capabilities = { ...DESKTOP_GPU, float32Filterable };
  const blur = blurOf({ ...flags, sigma });
  const asTaps = { ...filter, plan: filter.planTaps ?? filter.plan };
  const plan = planCase({ capabilities }, asTaps, { ...size, ...blur, levels }, shape);
  const subject: Subject = {
    id: filter.id,
    summary: filter.summary,
    source: filter.source,
    ...(sigma === undefined ? {} : sigmasOf(sigma)),
    border: plan.border,
    levels,
    shape: shape?.name ?? filter.shape,
  };
  const shader = exportShader(plan, subject, languageName);
  checkLimits(plan, capabilities);
  return shader;
}

/** Writes every file, or none if one cannot be written. */
function writeFiles(files: OutputFile[]): void {
  for (const { path } of files) requireWritable(path);
  for (const { path, text } of files) writeAtomically(path, text);
  console.error(`Wrote ${new Intl.ListFormat("en-GB").format(files.map(({ path }) => path))}`);
}

function dynamicFiles({ filter, border = "mirror", out }: ExportFlags): OutputFile[] {
  const id = filter.trim().toLowerCase();
  if (!DYNAMIC_FILTERS.includes(id)) {
    throw new InputError(`--dynamic exports only ${anyOf(DYNAMIC_FILTERS)}.`);
  }
  if (!isDynamicBorder(border)) {
    throw new InputError("--dynamic has a mirror or a clamp border.");
  }
  if (out === undefined) {
    throw new InputError("--dynamic writes several files. Name a folder with --out.");
  }
  const files = dynamicExport(id as DynamicFilter, border);
  return Object.entries(files).map(([name, text]) => ({ path: join(out, name), text }));
}

/** The σ that a filter was made for. A scalable tap file's filter serves any, so its file is read. */
function designSigma(filter: Filter, plugins: readonly string[] = []): Sigma {
  const design = filter.sigma === undefined
    ? plugins.filter(isTapFile).map(readTapFile).find(({ id }) => id === filter.id)
    : filter;
  if (design?.sigma === undefined) {
    throw new InputError("Say how much to blur, with --sigma or --levels.");
  }
  return [design.sigma, design.sigmaY ?? design.sigma];
}

function isTapFile(path: string): boolean {
  return extname(path).toLowerCase() === ".json" && jsonKind(readJson(path)) === "taps";
}
