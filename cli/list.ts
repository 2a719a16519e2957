import { Command } from "commander";
import { CATALOGUE } from "../filters/catalogue.ts";
import { FIXTURES } from "../fixtures/sources.ts";
import { table } from "./terminal.ts";

export const listCommand: Command = new Command("list")
  .description("show the filters and the standard images")
  .option("--json", "print JSON")
  .action((flags: { json?: boolean }) => {
    const filters = CATALOGUE.map(({ id, family, summary, source, takes = [] }) => (
      { id, family, summary, source, takes }
    ));
    if (flags.json) return console.log(JSON.stringify({ filters, images: FIXTURES }, null, 2));
    const rows = filters.map(({ id, family, summary }) => ({ cells: [id, family, summary] }));
    console.log(table(["filter", "family", "what it does"], "lll", rows));
    console.log(`\nImages: ${FIXTURES.join(", ")}`);
  });
