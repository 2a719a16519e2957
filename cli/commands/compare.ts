import type { Command } from "commander";
import { compareStored, sharedProfiles } from "../../bench/gate/compare.ts";
import { requireProfilesForBudgets } from "../../bench/gate/policy.ts";
import { CONFIG_FILE, configPath, readConfig } from "../../config/config.ts";
import { loadProfiles } from "../../host/profiles.ts";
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
  .addOption(flag("profile"))
  .addOption(flag("strict"))
  .option("--out <dir>", `where to write (default: ${DEFAULTS.out})`)
  .action(
    async (
      before: string,
      after: string,
      flags: { config?: string; out?: string; profile?: string[]; strict?: true },
    ) => {
      const config = readConfig(configPath(flags.config));
      const base = readResults(before);
      const head = readResults(after);
      const named = flags.profile ?? config.profile;
      const profiles = named ? loadProfiles(named) : sharedProfiles(base, head);
      requireProfilesForBudgets(config.gate ?? {}, profiles);
      const comparison = compareStored(
        { label: before, results: base },
        { label: after, results: head },
        { ...config.gate, strict: flags.strict ?? config.gate?.strict },
        { profiles },
      );
      const out = flags.out ?? config.out ?? DEFAULTS.out;
      requireComparisonWritable(out);
      await publishComparison(comparison, [], out);
    },
  );
