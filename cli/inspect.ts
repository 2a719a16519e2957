import { Command } from "commander";
import { inspect } from "../bench/artefacts/inspect.ts";
import { artefactLines } from "../bench/artefacts/labels.ts";
import type { Artefacts } from "../bench/artefacts/measures.ts";
import { Lab } from "../bench/lab.ts";
import { missOf } from "../bench/outcome.ts";
import { DEFAULT_BUDGET_MS } from "../bench/suite.ts";
import { findFilter } from "../filters/catalogue.ts";
import type { Format } from "../image/image.ts";
import { InputError, messageOf } from "../support/errors.ts";
import { knownFilters, type PluginFlags, settingsOf, withPluginFlags } from "./suite_options.ts";
import { oneLine, styled, table } from "./terminal.ts";
import { parseBudget, parseFormat, parseSigma } from "./values.ts";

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
  .option("--format <format>", "rgba16float (default), rgba8unorm or rgba32float", parseFormat)
  .option(
    "--budget <seconds>",
    `leave out probes predicted to take longer (default: ${DEFAULT_BUDGET_MS / 1000})`,
    parseBudget,
  )
  .option("--json", "print one JSON object")
  .action(async ({ filter: id, sigma: asked, json, ...flags }: InspectFlags) => {
    const settings = settingsOf(flags);
    const filter = findFilter(id, await knownFilters(settings));
    const sigma = asked ?? filter.sigma;
    if (sigma === undefined) throw new InputError("Say how much to blur, with --sigma.");
    const { format = "rgba16float", budget = DEFAULT_BUDGET_MS / 1000 } = settings;

    using lab = await Lab.open();
    const artefacts = await inspect(lab, { filter, sigma, format, budgetMs: 1000 * budget })
      .catch((error) => {
        if (missOf(error).status === "failed") throw error;
        throw new InputError(`Cannot inspect "${filter.id}" at σ ${sigma}: ${messageOf(error)}.`);
      });
    const found = { filter: filter.id, sigma, format, ...artefacts };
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
