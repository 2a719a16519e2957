import { Command } from "commander";
import type { MeasuredProfile } from "../../bench/predict/probes/measure.ts";
import { checkSummary } from "../../bench/predict/probes/wording.ts";
import { requireWritable, writeAtomically } from "../../host/files.ts";
import { perform } from "../../host/perform.ts";
import { sizeName } from "../../image/image.ts";
import { shellCommand } from "../../reports/page/format.ts";
import { InputError } from "../../support/errors.ts";
import { formatMs } from "../../support/numbers.ts";
import { type BrowserFlags, browserOptions } from "../options/browser.ts";
import { flag } from "../options/flags.ts";
import { oneLine, table, withProgress } from "../output/terminal.ts";

interface ProfileFlags extends BrowserFlags {
  out: string;
  name?: string;
}

/** `blurbench profile`. */
export const profileCommand: Command = new Command("profile")
  .description("measure this GPU's rates, so that other machines can predict its times")
  .requiredOption("--out <file>", "the profile to write, as JSON")
  .option("--name <name>", "what predictions call it (default: the adapter's name)")
  .addOption(flag("browser"))
  .addOption(flag("browserArg"))
  .action(async (flags: ProfileFlags) => {
    const { out, name } = flags;
    if (name?.trim() === "") throw new InputError("--name is empty. Give a name, or leave it out.");
    const browser = browserOptions(flags);
    requireWritable(out, { isNamedByUser: true });
    const measured = await withProgress((onProgress) =>
      perform({ kind: "profile", name }, { ...browser, onProgress })
    );
    writeAtomically(out, `${JSON.stringify(measured.profile, null, 2)}\n`);
    if (measured.checks.length > 0) console.log(`${checkTable(measured)}\n`);
    for (const sentence of checkSummary(measured)) console.log(oneLine(sentence));
    const next = shellCommand(["blurbench", "predict", "--profile", out]);
    console.log(oneLine(`Wrote ${out}. Use it with: ${next}`));
  });

function checkTable({ checks, size }: MeasuredProfile): string {
  const rows = checks.map(({ filter, sigma, predictedMs, measuredMs, lowerBound }) => {
    const percent = Math.round(100 * (predictedMs / measuredMs - 1));
    const predicted = `${lowerBound ? "≥ " : ""}${formatMs(predictedMs)}`;
    const error = `${percent > 0 ? "+" : ""}${percent}%`;
    return { cells: [filter, `${sigma}`, predicted, formatMs(measuredMs), error] };
  });
  const header = [`At ${sizeName(size)}`, "σ", "Predicted ms", "Measured ms", "Error"];
  return table(header, "lrrrr", rows);
}
