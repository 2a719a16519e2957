import { type Command, Option } from "commander";
import { caseName } from "../../bench/results/case.ts";
import { gateAgainstBaseline, gateAgainstCommit } from "../../ci/gate/gate.ts";
import { configOf, type SuiteFlags } from "../../config/suite.ts";
import { parseSeconds } from "../../config/values.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { GpuError, InputError } from "../../support/errors.ts";
import { type BrowserFlags, browserOptions } from "../options/browser.ts";
import { flag, RUN_DEFAULTS, withSuiteFlags } from "../options/flags.ts";
import { publishComparison, requireComparisonWritable } from "../output/comparison.ts";
import { withProgress } from "../output/terminal.ts";
import { ComparingCommand } from "../options/comparing_command.ts";

interface GateFlags extends SuiteFlags, BrowserFlags {
  base?: string;
  baseline?: string;
  seconds?: number;
  strict?: boolean;
}

/** `blurbench gate`. */
export const gateCommand: Command = withSuiteFlags(
  new ComparingCommand("gate")
    .description("fail if the working tree is worse or slower than a commit or a stored baseline")
    .option("--base <ref>", "the git ref to compare with; for a branch, its merge base")
    .addOption(
      new Option("--baseline <file>", "stored results; time and picture are not judged").conflicts(
        "base",
      ),
    )
    .option(
      "--seconds <n>",
      `how long to sample times at most (default: by the cases that changed, up to ${DEFAULTS.gate.seconds})`,
      parseSeconds,
    )
    .addOption(flag("strict"))
    .addOption(flag("browser"))
    .addOption(flag("browserArg")),
  { ...RUN_DEFAULTS, images: DEFAULTS.gate.images.join(", ") },
).action(async ({ base, baseline, seconds, strict, browser, browserArg, ...flags }: GateFlags) => {
  if (base === undefined && baseline === undefined) {
    throw new InputError("Say what to compare with: --base GIT_REF or --baseline FILE.");
  }
  const where = browserOptions({ browser, browserArg });
  const out = configOf(flags).out ?? DEFAULTS.out;
  requireComparisonWritable(out);
  const { comparison, pictures, lost } = await withProgress((onProgress) =>
    base === undefined
      ? gateAgainstBaseline(baseline!, flags, { strict, ...where, onProgress })
      : gateAgainstCommit(base, flags, { seconds, strict, ...where, onProgress })
  );
  await publishComparison({ ...comparison, passed: comparison.passed && !lost }, pictures, out);
  if (lost) throw new GpuError(`${caseName(lost)}: ${lost.reason}. Run the gate again.`);
});
