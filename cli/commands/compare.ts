import type { Command } from "commander";
import { compareStored } from "../../bench/gate/compare.ts";
import { CONFIG_FILE, configPath, readConfig } from "../../config/config.ts";
import { readResults } from "../../host/stored.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { flag } from "../options/flags.ts";
import { publishComparison, requireComparisonWritable } from "../output/comparison.ts";
import { ComparingCommand } from "../options/comparing_command.ts";

/** `blurbench compare`. */
export const compareCommand: Command = new ComparingCommand("compare")
  .description("judge quality and work between two stored results, with no GPU")
  .argument("<before>", "a results.json")
  .argument("<after>", "another")
  .option("--config <file>", `thresholds (default: ${CONFIG_FILE}, if there is one)`)
  .addOption(flag("strict"))
  .option("--out <dir>", `where to write (default: ${DEFAULTS.out})`)
  .action(
    async (
      before: string,
      after: string,
      flags: { config?: string; out?: string; strict?: true },
    ) => {
      const config = readConfig(configPath(flags.config));
      const comparison = compareStored(
        { label: before, results: readResults(before) },
        { label: after, results: readResults(after) },
        { ...config.gate, strict: flags.strict ?? config.gate?.strict },
      );
      const out = flags.out ?? config.out ?? DEFAULTS.out;
      requireComparisonWritable(out);
      await publishComparison(comparison, [], out);
    },
  );
