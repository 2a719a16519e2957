import { Command } from "commander";
import { join } from "node:path";
import { mergeResults } from "../bench/merge.ts";
import { parseResults } from "../bench/results.ts";
import { counted } from "../reports/format.ts";
import { renderReport } from "../reports/html.ts";
import { writeAtomically } from "../support/files.ts";
import { readJson, writeJson } from "../support/json.ts";

/** `blurbench merge`. */
export const mergeCommand: Command = new Command("merge")
  .description("join the shards of a run into one results.json and index.html")
  .argument("<files...>", "the results.json of each shard")
  .requiredOption("--out <dir>", "where the joined run goes")
  .action(async (paths: string[], { out }: { out: string }) => {
    const merged = mergeResults(paths.map((path) => ({ path, value: readJson(path) })));
    const [resultsPath, reportPath] = [join(out, "results.json"), join(out, "index.html")];
    const report = await renderReport(parseResults(merged, resultsPath));
    writeJson(resultsPath, merged);
    writeAtomically(reportPath, report);
    console.log(`Wrote ${resultsPath} and ${reportPath} from ${counted(paths.length, "file")}`);
  });
