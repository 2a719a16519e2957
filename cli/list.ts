import { Command } from "commander";
import { FIXTURES } from "../fixtures/sources.ts";
import { filtersFor, type PluginFlags, withPluginFlags } from "./suite_options.ts";
import { table } from "./terminal.ts";

export const listCommand: Command = withPluginFlags(new Command("list"))
  .description("show the filters and the standard images")
  .option("--json", "print JSON")
  .action(async (flags: PluginFlags & { json?: boolean }) => {
    const filters = (await filtersFor(flags)).map(({ id, family, summary, source, takes = [] }) => (
      { id, family, summary, source, takes }
    ));
    if (flags.json) return console.log(JSON.stringify({ filters, images: FIXTURES }, null, 2));
    const rows = filters.map(({ id, family, summary }) => ({ cells: [id, family, summary] }));
    console.log(table(["filter", "family", "what it does"], "lll", rows));
    console.log(`\nImages: ${FIXTURES.join(", ")}`);
  });
