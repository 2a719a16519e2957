import { Command } from "commander";
import { artefactLines } from "../../bench/artefacts/labels.ts";
import { type Artefacts, artefactsSchema } from "../../bench/artefacts/measures.ts";
import { BenchContext } from "../../bench/context.ts";
import { settingsOf } from "../../bench/results/case.ts";
import { inspectFilter } from "../../bench/run/runner.ts";
import { configOf, knownFilters, type PluginFlags } from "../../config/suite.ts";
import { findFilter } from "../../filters/catalogue.ts";
import { DENO } from "../../host/platform.ts";
import type { Border } from "../../image/border.ts";
import type { Format } from "../../image/formats.ts";
import { type Sigma, sigmaName, type Sigmas } from "../../image/sigma.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { GpuError, InputError } from "../../support/errors.ts";
import { type BlurFlags, blurOf, flag, withBlurFlags, withPluginFlags } from "../options/flags.ts";
import { oneLine, styled, table } from "../output/terminal.ts";

interface InspectFlags extends PluginFlags, BlurFlags {
  filter: string;
  budget?: number;
  json?: boolean;
}

/** `blurbench inspect`. */
export const inspectCommand: Command = withBlurFlags(withPluginFlags(new Command("inspect")))
  .description(
    "measure the artefacts that PSNR hides: shift, shimmer, popping, dark edges and more",
  )
  .requiredOption("--filter <id>", "the filter to inspect")
  .addOption(flag("budget"))
  .option("--json", "print one JSON object")
  .action(async ({ filter: id, sigma: asked, border, json, ...flags }: InspectFlags) => {
    const settings = configOf(flags);
    const filter = findFilter(id, await knownFilters(settings));
    const sigma: Sigma | undefined = asked ??
      (filter.sigma && [filter.sigma, filter.sigmaY ?? filter.sigma]);
    if (sigma === undefined) throw new InputError("Say how much to blur, with --sigma.");
    const { budget = DEFAULTS.budgetSeconds } = settings;
    const blur = blurOf({ ...settings, sigma, border: border ?? settings.border?.[0] });

    using context = await BenchContext.open(DENO);
    const entry = await inspectFilter(context, filter, blur, 1000 * budget);
    if (/^(gpu-error|device-lost)$/.test(entry.reasonCode ?? "")) throw new GpuError(entry.reason);
    if (entry.status !== "ok") {
      throw new InputError(
        `Cannot inspect "${filter.id}" at σ ${sigmaName(blur)}: ${entry.reason}.`,
      );
    }
    const found = {
      filter: filter.id,
      ...settingsOf(entry, "blur"),
      border: entry.foundBorder ?? null,
      expectedBorder: entry.border!,
      ...artefactsSchema.parse(entry),
    };
    console.log(json ? JSON.stringify(found, null, 2) : describe(found));
  });

function describe(
  found: Artefacts & Sigmas & {
    filter: string;
    format: Format;
    border: Border | null;
    expectedBorder: Border;
  },
): string {
  const lines = artefactLines(found);
  const rows = lines.map(({ label, value, visible, meaning }) => ({
    cells: [label, value, visible ? "!" : "", meaning],
    style: visible ? "yellow" as const : undefined,
  }));
  return [
    styled("bold", oneLine(`${found.filter} at σ ${sigmaName(found)} in ${found.format}`)),
    (found.border
      ? `Its border is ${found.border}.`
      : "Its border is none of the four, or does not show.") +
    (found.border === found.expectedBorder
      ? ""
      : ` The border error is against ${found.expectedBorder}.`),
    table(["measure", "value", "", "what it means"], "lrll", rows),
    lines.some(({ visible }) => visible) && "! marks what is likely to be seen.",
    lines.some(({ key }) => found[key] === undefined) &&
    "docs/artefacts.md says when a measure is left out. A larger --budget may bring it back.",
  ].filter(Boolean).join("\n\n");
}
