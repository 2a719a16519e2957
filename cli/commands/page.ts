import { join } from "node:path";
import { Command } from "commander";
import { configOf, knownFilters, pageSuiteOf, type SuiteFlags } from "../../config/suite.ts";
import { buildPublishedPage } from "../../host/browser/build.ts";
import { privateFolderIn } from "../../host/browser/publish.ts";
import { requireWritable, writeAtomically } from "../../host/files.ts";
import { sizeName } from "../../image/image.ts";
import { counted } from "../../reports/page/format.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { type SuiteDefaults, withSuiteFlags } from "../options/flags.ts";
import { oneLine } from "../output/terminal.ts";

const PAGE_DEFAULTS: SuiteDefaults = {
  filters: `${DEFAULTS.page.filters.join(", ")} and your plug-ins; with --shape, all that draw it`,
  images: DEFAULTS.page.images.join(", "),
  sigmas: DEFAULTS.sigmas.slice(0, -1),
  size: `each image's own for quality; ${sizeName(DEFAULTS.size)} for time, or ` +
    `${sizeName(DEFAULTS.softwareSize)} on a software adapter`,
  scenes: "none, without --scene-sigma",
  artefacts: false,
  budgetSeconds: DEFAULTS.page.budgetSeconds,
};

/** `blurbench page`. */
export const pageCommand: Command = withSuiteFlags(new Command("page"), PAGE_DEFAULTS)
  .description("write bench.html, which runs the suite in a visitor's browser")
  .action(async (flags: SuiteFlags) => {
    const settings = configOf(flags);
    const path = join(settings.out ?? DEFAULTS.out, "bench.html");
    requireWritable(path);
    const suite = await pageSuiteOf(settings, await knownFilters(settings));
    const options = { command: Deno.args, pictures: true, timesFirst: true };
    const page = await buildPublishedPage({ kind: "run", suite, options });
    writeAtomically(path, page);
    console.log(oneLine(`Wrote ${path}, with ${counted(suite.filters.length, "filter")}`));
    const folder = privateFolderIn(page);
    if (folder === undefined) return;
    console.error(oneLine(
      `Warning: the text of a plug-in or a profile names "${folder}", so the page does too. ` +
        "Take it out before you publish the page.",
    ));
  });
