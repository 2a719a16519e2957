import { Command } from "commander";
import { readResults } from "../bench/results.ts";
import { compareStored } from "../ci/compare.ts";
import { publishComparison, requireComparisonWritable } from "./comparison_output.ts";
import { CONFIG_FILE, configPath, readConfig } from "./config.ts";
import { DEFAULT_OUT } from "./suite_options.ts";

/** `blurbench compare`. */
export const compareCommand: Command = new Command("compare")
  .description("judge quality and work between two stored results, with no GPU")
  .argument("<before>", "a results.json")
  .argument("<after>", "another")
  .option("--config <file>", `thresholds (default: ${CONFIG_FILE}, if there is one)`)
  .option("--out <dir>", `where to write (default: ${DEFAULT_OUT})`)
  .action(async (before: string, after: string, flags: { config?: string; out?: string }) => {
    const config = readConfig(configPath(flags.config));
    const comparison = compareStored(
      { label: before, results: readResults(before) },
      { label: after, results: readResults(after) },
      { ...config.gate, accept: [] },
    );
    const out = flags.out ?? config.out ?? DEFAULT_OUT;
    requireComparisonWritable(out);
    await publishComparison(comparison, [], out);
  });
