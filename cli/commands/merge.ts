import { Command } from "commander";
import { join } from "node:path";
import { mergePictures } from "../../bench/pictures/merge.ts";
import { mergeResults } from "../../bench/results/merge.ts";
import { parseResults } from "../../bench/results/parse.ts";
import { PICTURES_FILE } from "../../bench/results/pictures.ts";
import { requireWritable, writeAtomically } from "../../host/files.ts";
import { readJson, writeJson } from "../../host/json.ts";
import { DENO } from "../../host/platform.ts";
import { picturesBeside } from "../../host/stored.ts";
import { counted } from "../../reports/page/format.ts";
import { renderPage } from "../../reports/page/page.ts";
import { reportPage } from "../../reports/run/report.ts";

/** `blurbench merge`. */
export const mergeCommand: Command = new Command("merge")
  .description("join the shards of a run into one results.json and index.html")
  .argument("<files...>", "the results.json of each shard; a pictures.json beside it is joined too")
  .requiredOption("--out <dir>", "where the joined run goes")
  .action(async (paths: string[], { out }: { out: string }) => {
    const shards = paths.map((path) => ({ path, value: readJson(path) }));
    const merged = mergeResults(shards);
    const resultsPath = join(out, "results.json");
    const reportPath = join(out, "index.html");
    requireWritable(reportPath);
    const results = parseResults(merged, resultsPath);
    const shardPictures = shards
      .map(({ path, value }) => picturesBeside(path, parseResults(value, path)))
      .filter((pictures) => pictures !== undefined);
    const pictures = mergePictures(shardPictures, results.environment.date);
    const report = await renderPage(DENO, reportPage(results, pictures));
    writeJson(resultsPath, merged);
    if (pictures) writeJson(join(out, PICTURES_FILE), pictures);
    writeAtomically(reportPath, report);
    console.log(`Wrote ${resultsPath} and ${reportPath} from ${counted(paths.length, "file")}`);
  });
