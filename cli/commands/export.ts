import { extname, join } from "node:path";
import { Command, Option } from "commander";
import { planCase } from "../../bench/run/blur.ts";
import {
  capableFilter,
  configOf,
  knownFilters,
  type PluginFlags,
  shapeOf,
} from "../../config/suite.ts";
import { oneOf, parseSize } from "../../config/values.ts";
import { cascades, type Preset } from "../../filters/cascade/cascade.ts";
import type { Filter } from "../../filters/filter.ts";
import { checkLimits } from "../../gpu/check_plan.ts";
import { DESKTOP_GPU } from "../../gpu/device.ts";
import { requireWritable, writeAtomically } from "../../host/files.ts";
import { readJson } from "../../host/json.ts";
import { jsonKind } from "../../host/plugins.ts";
import { readTapFile } from "../../host/stored.ts";
import type { Size } from "../../image/image.ts";
import { type Sigma, sigmasOf } from "../../image/sigma.ts";
import { dynamicExport } from "../../codegen/dynamic/export.ts";
import { listed } from "../../reports/page/format.ts";
import { exportShader, type LanguageName, LANGUAGES } from "../../codegen/shaders/export.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { InputError } from "../../support/errors.ts";
import { type BlurFlags, blurOf, flag, withBlurFlags, withPluginFlags } from "../options/flags.ts";

interface ExportFlags extends PluginFlags, BlurFlags {
  filter: string;
  levels?: number;
  size?: Size;
  shape?: string;
  language?: LanguageName;
  float32Filterable: boolean;
  dynamic?: boolean;
  out?: string;
}

/** `blurbench export`. */
export const exportCommand: Command = withBlurFlags(withPluginFlags(new Command("export")))
  .description("write a tap filter as a standalone WGSL, GLSL or HLSL shader")
  .requiredOption("--filter <id>", "a filter made of tap passes")
  .addOption(flag("levels"))
  .option("--size <WxH>", "the image size (default: 1920x1080)", parseSize)
  .addOption(flag("shape"))
  .option("--language <name>", "wgsl (default), glsl, glsl-es or hlsl", oneOf(LANGUAGES))
  .option("--no-float32-filterable", "plan for a GPU that cannot filter float32 textures")
  .addOption(
    new Option("--dynamic", "write a cascade that takes σ and size at run time, in every language")
      .conflicts(["sigma", "levels", "size", "shape", "format", "intermediate", "language"]),
  )
  .option("--out <path>", "a .wgsl, .glsl or .hlsl file, or a folder that also gets passes.json")
  .action(async (flags: ExportFlags) => {
    const { out, levels, size = DEFAULTS.size, float32Filterable } = flags;
    if (out === "") throw new InputError("--out is empty. Name a file or a folder.");
    if (flags.dynamic) return writeFiles(dynamicFiles(flags));
    const extension = LANGUAGES.find((name) => out?.toLowerCase().endsWith(`.${name}`));
    const language = flags.language ?? extension ?? "wgsl";
    if (extension && !language.startsWith(extension)) {
      throw new InputError(`"${out}" is not a .${language} file. Rename it, or drop --language.`);
    }

    const settings = configOf({ plugin: flags.plugin, config: flags.config });
    const shape = await shapeOf({
      ...flags,
      sigma: flags.sigma === undefined ? [] : [flags.sigma],
    });
    const filter = capableFilter(flags.filter, await knownFilters(settings), { shape, levels });
    if (filter.parameter && !filter.parameter.solve) {
      throw new InputError(`Cannot export "${filter.id}": it has shaders of its own.`);
    }
    const sigma = levels === undefined
      ? flags.sigma ?? ownSigma(filter, settings.plugins)
      : undefined;
    const capabilities = { ...DESKTOP_GPU, float32Filterable };
    const blur = blurOf({ ...flags, sigma });
    const plan = planCase({ capabilities }, filter, { ...size, ...blur, levels }, shape);
    const { id, summary, source } = filter;
    const subject = {
      id,
      summary,
      source,
      ...sigma !== undefined && sigmasOf(sigma),
      border: plan.border,
      levels,
      shape: shape?.name ?? filter.shape,
    };
    const shader = exportShader(plan, subject, language);
    checkLimits(plan, capabilities);

    if (out === undefined) return console.log(shader.source.trimEnd());
    const files: [string, string][] = extension ? [[out, shader.source]] : [
      [join(out, shader.manifest.file), shader.source],
      [join(out, "passes.json"), `${JSON.stringify(shader.manifest, null, 2)}\n`],
    ];
    writeFiles(files);
  });

function writeFiles(files: [path: string, text: string][]): void {
  for (const [path] of files) requireWritable(path);
  for (const [path, text] of files) writeAtomically(path, text);
  console.error(`Wrote ${new Intl.ListFormat("en-GB").format(files.map(([path]) => path))}`);
}

function dynamicFiles({ filter, border = "mirror", out }: ExportFlags): [string, string][] {
  const preset = cascades.find(({ id }) => id === filter.trim().toLowerCase());
  if (!preset) {
    throw new InputError(`--dynamic exports only ${listed(cascades.map(({ id }) => id))}.`);
  }
  if (border !== "mirror" && border !== "clamp") {
    throw new InputError("--dynamic has a mirror or a clamp border.");
  }
  if (out === undefined) {
    throw new InputError("--dynamic writes several files. Name a folder with --out.");
  }
  return Object.entries(dynamicExport(preset.id as Preset, border)).map((
    [name, text],
  ) => [join(out, name), text]);
}

/** A scalable tap file's filter serves any σ, so only its file knows the one that it was made for. */
function ownSigma(filter: Filter, plugins: readonly string[] = []): Sigma {
  const own = filter.sigma !== undefined
    ? filter
    : plugins.filter((path) =>
      extname(path).toLowerCase() === ".json" && jsonKind(readJson(path)) === "taps"
    )
      .map(readTapFile).find(({ id }) => id === filter.id);
  if (own?.sigma === undefined) {
    throw new InputError("Say how much to blur, with --sigma or --levels.");
  }
  return [own.sigma, own.sigmaY ?? own.sigma];
}
