import { Command } from "commander";
import { artefactLines } from "../../bench/artefacts/labels.ts";
import { type Artefacts, artefactsSchema } from "../../bench/artefacts/measures.ts";
import { BenchContext } from "../../bench/context.ts";
import { SETTINGS, settingsOf } from "../../bench/results/case.ts";
import { inspectFilter } from "../../bench/run/runner.ts";
import { configOf, knownFilters, type PluginFlags } from "../../config/suite.ts";
import { findFilter } from "../../filters/catalogue.ts";
import type { Filter } from "../../filters/filter.ts";
import { DENO } from "../../host/platform.ts";
import type { Border } from "../../image/border.ts";
import type { Format } from "../../image/formats.ts";
import type { Rounding } from "../../image/rounding.ts";
import { type Sigma, sigmaName, type Sigmas } from "../../image/sigma.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { GpuError, InputError } from "../../support/errors.ts";
import { type BlurFlags, blurOf, flag, withBlurFlags, withPluginFlags } from "../options/flags.ts";
import { oneLine, type Row, styled, table } from "../output/terminal.ts";

interface InspectFlags extends PluginFlags, BlurFlags {
  filter: string;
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

/** `blurbench inspect`. */
export const inspectCommand: Command = withBlurFlags(withPluginFlags(new Command("inspect")))
  .description(
    "measure the artefacts that PSNR hides: shift, shimmer, popping, dark edges and more",
  )
  .requiredOption("--filter <id>", "the filter to inspect")
  .addOption(flag("budget"))
  .option("--json", "print one JSON object")
  .action(inspect);

async function inspect(flags: InspectFlags): Promise<void> {
  const { filter: id, sigma: askedSigma, border, rounding, json, ...configFlags } = flags;
  const settings = configOf(configFlags);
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
    describeBorder(inspection),
    table(["measure", "value", "", "what it means"], "lrll", rows),
  ];
  if (lines.some(({ visible }) => visible)) paragraphs.push("! marks what is likely to be seen.");
  if (lines.some(({ key }) => inspection[key] === undefined)) {
    paragraphs.push(
      "docs/artefacts.md says when a measure is left out. A larger --budget may bring it back.",
    );
  }
  return paragraphs.join("\n\n");
}

function describeBorder({ border, expectedBorder }: Inspection): string {
  const finding = border
    ? `Its border is ${border}.`
    : "Its border is none of the four, or does not show.";
  if (border === expectedBorder) return finding;
  return `${finding} The border error is against ${expectedBorder}.`;
}
