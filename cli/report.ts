import { Command } from "commander";
import { dirname, extname, join } from "node:path";
import { readResults } from "../bench/results.ts";
import { renderReport } from "../reports/html.ts";
import { writeAtomically } from "../support/files.ts";

export const reportCommand: Command = new Command("report")
  .description("write the HTML report of a results file, with no GPU")
  .argument("<results>", "a results.json")
  .option("--out <path>", "an .html file or a folder (default: beside the results)")
  .action(async (path: string, { out = dirname(path) }: { out?: string }) => {
    const target = /^\.html?$/i.test(extname(out)) ? out : join(out, "index.html");
    writeAtomically(target, await renderReport(readResults(path)));
    console.log(`Wrote ${target}`);
  });
