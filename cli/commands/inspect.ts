import { Command } from "commander";
import { artefactLines } from "../../bench/artefacts/labels.ts";
import { type Artefacts, artefactsSchema } from "../../bench/artefacts/measures.ts";
import { BenchContext } from "../../bench/context.ts";
import { settingsOf } from "../../bench/results/case.ts";
import { inspectFilter } from "../../bench/run/runner.ts";
import { configOf, knownFilters, type PluginFlags } from "../../config/suite.ts";
import { parseSigma } from "../../config/values.ts";
import { findFilter } from "../../filters/catalogue.ts";
import { DENO } from "../../host/platform.ts";
import type { Format } from "../../image/formats.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { GpuError, InputError } from "../../support/errors.ts";
import { flag, withPluginFlags } from "../options/flags.ts";
import { oneLine, styled, table } from "../output/terminal.ts";

interface InspectFlags extends PluginFlags {
  filter: string;
  sigma?: number;
  format?: Format;
  budget?: number;
  json?: boolean;
}

/** `blurbench inspect`. */
export const inspectCommand: Command = withPluginFlags(new Command("inspect"))
  .description(
    "measure the artefacts that PSNR hides: shift, shimmer, popping, dark edges and more",
  )
  .requiredOption("--filter <id>", "the filter to inspect")
  .option("--sigma <s>", "the blur size in pixels (default: the filter's, if fixed)", parseSigma)
  .addOption(flag("format"))
  .addOption(flag("budget"))
  .option("--json", "print one JSON object")
  .action(async ({ filter: id, sigma: asked, json, ...flags }: InspectFlags) => {
    const settings = configOf(flags);
    const filter = findFilter(id, await knownFilters(settings));
    const sigma = asked ?? filter.sigma;
    if (sigma === undefined) throw new InputError("Say how much to blur, with --sigma.");
    const { format = DEFAULTS.format, budget = DEFAULTS.budgetSeconds } = settings;

    using context = await BenchContext.open(DENO);
    const entry = await inspectFilter(context, filter, { sigma, format }, 1000 * budget);
    if (/^(gpu-error|device-lost)$/.test(entry.reasonCode ?? "")) throw new GpuError(entry.reason);
    if (entry.status !== "ok") {
      throw new InputError(`Cannot inspect "${filter.id}" at σ ${sigma}: ${entry.reason}.`);
    }
    const found = {
      filter: filter.id,
      ...settingsOf(entry, "blur"),
      ...artefactsSchema.parse(entry),
    };
    console.log(json ? JSON.stringify(found, null, 2) : describe(found));
  });

function describe(found: Artefacts & { filter: string; sigma: number; format: Format }): string {
  const lines = artefactLines(found);
  const rows = lines.map(({ label, value, visible, meaning }) => ({
    cells: [label, value, visible ? "!" : "", meaning],
    style: visible ? "yellow" as const : undefined,
  }));
  return [
    styled("bold", oneLine(`${found.filter} at σ ${found.sigma} in ${found.format}`)),
    table(["measure", "value", "", "what it means"], "lrll", rows),
    lines.some(({ visible }) => visible) && "! marks what is likely to be seen.",
    lines.some(({ key }) => found[key] === undefined) &&
    "docs/artefacts.md says when a measure is left out. A larger --budget may bring it back.",
  ].filter(Boolean).join("\n\n");
}
