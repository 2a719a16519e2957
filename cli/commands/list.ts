import { Command } from "commander";
import { filtersFor, type PluginFlags } from "../../config/suite.ts";
import { ON_DEMAND } from "../../filters/catalogue.ts";
import { FIXTURES } from "../../fixtures/standard.ts";
import { unique } from "../../support/numbers.ts";
import { SHAPE_HELP, withPluginFlags } from "../options/flags.ts";
import { table } from "../output/terminal.ts";

/** `blurbench list`. */
export const listCommand: Command = withPluginFlags(new Command("list"))
  .description("show the filters and the standard images")
  .option("--json", "print JSON")
  .action(async (flags: PluginFlags & { json?: boolean }) => {
    const filters = (await filtersFor(flags)).map((filter) => ({
      id: filter.id,
      family: filter.family,
      summary: filter.summary,
      source: filter.source,
      shape: filter.shape,
      takes: filter.takes ?? [],
    }));
    if (flags.json) return console.log(JSON.stringify({ filters, images: FIXTURES }, null, 2));
    const rows = filters.map(({ id, family, summary }) => ({ cells: [id, family, summary] }));
    console.log(table(["filter", "family", "what it does"], "lll", rows));
    const variants = unique(ON_DEMAND.map(({ id }) => id.replace(/\d+$/, "N")));
    console.log(`\nOnly when named: ${variants.join(", ")}`);
    console.log(`Shapes: ${SHAPE_HELP}`);
    console.log(`Images: ${FIXTURES.join(", ")}`);
  });
