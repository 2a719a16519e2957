import { join } from "node:path";
import { Command } from "commander";
import { configOf, knownFilters, pageSuiteOf, type SuiteFlags } from "../../config/suite.ts";
import { buildBenchPage } from "../../host/browser/build.ts";
import { requireWritable, writeAtomically } from "../../host/files.ts";
import { counted } from "../../reports/page/format.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { withSuiteFlags } from "../options/flags.ts";
import { oneLine } from "../output/terminal.ts";

/** `blurbench page`. */
export const pageCommand: Command = withSuiteFlags(new Command("page"))
  .description("write bench.html, which runs the suite in a visitor's browser")
  .action(async (flags: SuiteFlags) => {
    const settings = configOf(flags);
    const path = join(settings.out ?? DEFAULTS.out, "bench.html");
    requireWritable(path);
    const suite = await pageSuiteOf(settings, await knownFilters(settings));
    const options = { command: Deno.args, pictures: true, timesFirst: true };
    writeAtomically(path, await buildBenchPage({ kind: "run", suite, options }));
    console.log(oneLine(`Wrote ${path}, with ${counted(suite.filters.length, "filter")}`));
  });
