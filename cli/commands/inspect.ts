import { Command } from "commander";
import { artefactLines } from "../../bench/artefacts/labels.ts";
import { type Artefacts, artefactsSchema } from "../../bench/artefacts/measures.ts";
import { BenchContext } from "../../bench/context.ts";
import { SETTINGS, settingsOf } from "../../bench/results/case.ts";
import { casesOf } from "../../bench/results/results.ts";
import { sceneRivals } from "../../bench/results/scene_rows.ts";
import { planRun } from "../../bench/run/run.ts";
import { inspectFilter } from "../../bench/run/runner.ts";
import type { Config } from "../../config/config.ts";
import {
  capableFilter,
  configOf,
  knownFilters,
  type PluginFlags,
  suiteOf,
} from "../../config/suite.ts";
import { parseImages, parseSize } from "../../config/values.ts";
import { findFilter } from "../../filters/catalogue.ts";
import type { Filter } from "../../filters/filter.ts";
import { DENO } from "../../host/platform.ts";
import type { Border } from "../../image/border.ts";
import type { Format } from "../../image/formats.ts";
import type { Size } from "../../image/image.ts";
import type { Rounding } from "../../image/rounding.ts";
import { type Sigma, sigmaName, type Sigmas } from "../../image/sigma.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { GpuError, InputError } from "../../support/errors.ts";
import { type BlurFlags, blurOf, flag, withBlurFlags, withPluginFlags } from "../options/flags.ts";
import { type SceneFlags, scenesNamed, withSceneFlags } from "../options/scene_flags.ts";
import { sceneInspection, stepsGaps } from "../output/scene_advice.ts";
import { oneLine, type Row, styled, table } from "../output/terminal.ts";
import { undeclaredParagraph } from "../output/unranked.ts";

interface InspectFlags extends PluginFlags, BlurFlags, SceneFlags {
  filter: string;
  images?: string[];
  size?: Size;
  budget?: number;
  json?: boolean;
}

/** What the command prints. */
interface Inspection extends Artefacts, Sigmas {
  filter: string;
  format: Format;
  /** How floats were stored, if not in the adapter's own way. */
  rounding?: Rounding;
  /** The border that the filter's output shows, if it shows one. */
  border: Border | null;
  /** The border that the border error is measured against. */
  expectedBorder: Border;
}

const MAX_PROFILE_ROWS = 8;

/** `blurbench inspect`. */
export const inspectCommand: Command = withSceneFlags(
  withBlurFlags(withPluginFlags(new Command("inspect"))),
)
  .description(
    "measure the artefacts that PSNR hides: shift, shimmer, popping, dark edges and more",
  )
  .requiredOption("--filter <id>", "the filter to inspect")
  .option("--images <name>", "what lies under a blur map from a file", parseImages)
  .option("--size <WxH>", "the size of a scene (default: its own)", parseSize)
  .addOption(flag("budget"))
  .option("--json", "print one JSON object")
  .action(inspect);

async function inspect(flags: InspectFlags): Promise<void> {
  const { filter: id, sigma: askedSigma, border, rounding, size, json, ...configFlags } = flags;
  const settings = configOf(configFlags);
  const scenes = scenesNamed(flags);
  if (scenes.length > 0) return await inspectScenes(flags, { ...settings, scenes });
  if (size || flags.images) {
    throw new InputError("--images and --size are for a scene. Add --scenes, or leave them out.");
  }
  const filter = findFilter(id, await knownFilters(settings));
  const sigma = askedSigma ?? fixedSigma(filter);
  const { budget: budgetSeconds = DEFAULTS.budgetSeconds } = settings;
  const blur = blurOf({
    ...settings,
    sigma,
    border: border ?? settings.border?.[0],
    rounding: rounding ?? settings.rounding?.[0],
  });

  using context = await BenchContext.open(DENO);
  const entry = await inspectFilter(context, filter, blur, 1000 * budgetSeconds);
  if (entry.reasonCode === "gpu-error" || entry.reasonCode === "device-lost") {
    throw new GpuError(entry.reason);
  }
  if (entry.status !== "ok") {
    throw new InputError(`Cannot inspect "${filter.id}" at σ ${sigmaName(blur)}: ${entry.reason}.`);
  }
  const inspection = {
    filter: filter.id,
    ...settingsOf(entry, "blur"),
    border: entry.foundBorder ?? null,
    expectedBorder: entry.border!,
    ...artefactsSchema.parse(entry),
  };
  console.log(json ? JSON.stringify(inspection, null, 2) : describe(inspection));
}

/** Prints a filter's PSNR and its steps between levels on each of the settings' scenes. */
async function inspectScenes(flags: InspectFlags, settings: Config): Promise<void> {
  const known = await knownFilters(settings);
  const filter = capableFilter(flags.filter, known, { varying: true });
  const { border = settings.border?.[0], rounding = settings.rounding?.[0], size } = flags;
  const suite = await suiteOf({
    ...settings,
    filters: [filter.id],
    sigma: [],
    border: border && [border],
    rounding: rounding && [rounding],
    size: size ? [size] : settings.size?.slice(0, 1),
    artefacts: true,
  }, known);

  using context = await BenchContext.open(DENO);
  const run = await planRun(context, suite, { untimed: true });
  const results = { ...await run.measure(), sceneTiming: [] };
  const failed = casesOf(results).find(({ status }) => status === "failed");
  if (failed) throw new GpuError(failed.reason);
  const scenes = sceneRivals(results);
  if (scenes.every(({ rows }) => rows[0]!.status !== "ok")) {
    const reason = results.sceneQuality![0]!.reason;
    throw new InputError(`Cannot score "${filter.id}" on ${settings.scenes![0]}: ${reason}.`);
  }
  if (!flags.json) {
    const paragraphs = [
      undeclaredParagraph(results.filters),
      sceneInspection(scenes),
      ...stepsGaps(results),
    ];
    return console.log(paragraphs.filter(Boolean).join("\n\n"));
  }
  const figures = scenes.map(({ scene, width, height, varyingMode = "spread", rows: [row] }) => {
    const { worstPsnr: psnr, levelSteps, status, reason } = row!;
    const blur = settingsOf(row!, "blur");
    return { scene, width, height, ...blur, varyingMode, status, reason, psnr, levelSteps };
  });
  const { undeclared } = results.filters[0]!;
  console.log(JSON.stringify({ filter: filter.id, undeclared, scenes: figures }, null, 2));
}

/** The σ of a filter that has only one. Any other needs `--sigma`. */
function fixedSigma({ sigma, sigmaY }: Filter): Sigma {
  if (sigma === undefined) throw new InputError("Say how much to blur, with --sigma.");
  return sigma === 0 ? 0 : [sigma, sigmaY ?? sigma];
}

function describe(inspection: Inspection): string {
  const lines = artefactLines(inspection);
  const rows = lines.map(({ label, value, visible, meaning }): Row => ({
    cells: [label, value, visible ? "!" : "", meaning],
    style: visible ? "yellow" : undefined,
  }));
  const { filter, format, rounding } = inspection;
  const storage = rounding ? `${format}, ${SETTINGS.rounding.label(rounding)}` : format;
  const title = `${filter} at σ ${sigmaName(inspection)} in ${storage}`;
  const paragraphs = [
    styled("bold", oneLine(title)),
    inspection.unmeasured && !inspection.border ? "" : describeBorder(inspection),
    table(["measure", "value", "", "what it means"], "lrll", rows),
  ];
  if (lines.some(({ visible }) => visible)) paragraphs.push("! marks what is likely to be seen.");
  if (inspection.radialProfile) paragraphs.push(describeProfile(inspection.radialProfile));
  if (inspection.unmeasured) paragraphs.push(oneLine(inspection.unmeasured));
  if (lines.some(({ key }) => inspection[key] === undefined)) {
    paragraphs.push(
      "docs/artefacts.md says when a measure is left out. A larger --budget may bring it back.",
    );
  }
  return paragraphs.filter(Boolean).join("\n\n");
}

/** A few evenly chosen points of a radial profile, with its first and last. */
function describeProfile(profile: NonNullable<Artefacts["radialProfile"]>): string {
  const stride = Math.max(1, Math.ceil((profile.length - 1) / (MAX_PROFILE_ROWS - 1)));
  const rows = profile
    .filter((_, index) => index % stride === 0 || index === profile.length - 1)
    .map(({ radius, value }) => ({
      cells: [`${Number(radius.toFixed(1))}`, value === 0 ? "0" : value.toExponential(2)],
    }));
  const title = styled("bold", "Radial profile of one bright pixel");
  return `${title}\n${table(["radius, px", "share of the pixel"], "rr", rows)}`;
}

function describeBorder({ border, expectedBorder }: Inspection): string {
  const finding = border
    ? `Its border is ${border}.`
    : "Its border is none of the four, or does not show.";
  if (border === expectedBorder) return finding;
  return `${finding} The border error is against ${expectedBorder}.`;
}
