import { Command, Option } from "commander";
import { Lab } from "../bench/lab.ts";
import { readResults } from "../bench/results.ts";
import { Run } from "../bench/runner.ts";
import { Checkout } from "../ci/checkout.ts";
import { compareStored } from "../ci/compare.ts";
import { gate } from "../ci/gate.ts";
import { DEFAULT_SECONDS } from "../ci/policy.ts";
import { InputError } from "../support/errors.ts";
import { publishComparison, requireComparisonWritable } from "./comparison_output.ts";
import { headFor, sidesOf } from "./gate_sides.ts";
import { DEFAULT_OUT, settingsOf, type SuiteFlags, withSuiteFlags } from "./suite_options.ts";
import { onInterrupt, Progress } from "./terminal.ts";
import { parseBudget } from "./values.ts";

interface GateFlags extends SuiteFlags {
  base?: string;
  baseline?: string;
  seconds?: number;
}

type Outcome = Awaited<ReturnType<typeof gate>>;

/** `blurbench gate`. */
export const gateCommand: Command = withSuiteFlags(
  new Command("gate")
    .description("fail if the working tree is worse or slower than a commit or a stored baseline")
    .option("--base <ref>", "the git ref to compare with; for a branch, its merge base")
    .addOption(
      new Option("--baseline <file>", "stored results; time is not judged").conflicts("base"),
    )
    .option("--seconds <n>", `how long to sample times (default: ${DEFAULT_SECONDS})`, parseBudget),
).action(async ({ base, baseline, seconds, ...flags }: GateFlags) => {
  if (base === undefined && baseline === undefined) {
    throw new InputError("Say what to compare with: --base GIT_REF or --baseline FILE.");
  }
  const out = settingsOf(flags).out ?? DEFAULT_OUT;
  requireComparisonWritable(out);
  const { comparison, pictures } = base === undefined
    ? await againstFile(baseline!, flags)
    : await againstCommit(base, flags, seconds);
  await publishComparison(comparison, pictures, out);
});

async function againstCommit(ref: string, flags: SuiteFlags, seconds?: number): Promise<Outcome> {
  using checkout = await Checkout.of(Deno.cwd(), ref);
  using _ = onInterrupt(() => checkout[Symbol.dispose]());
  await checkout.fill();
  const { sides, policy, problems } = await sidesOf(flags, checkout);
  using lab = await Lab.open();
  using progress = new Progress();
  return await gate(lab, sides, {
    policy: { ...policy, seconds: seconds ?? policy.seconds },
    whyGone: problems.join(" "),
    onProgress: progress.update,
  });
}

async function againstFile(path: string, flags: SuiteFlags): Promise<Outcome> {
  const { suite, problems, base } = await headFor(flags, readResults(path));
  using lab = await Lab.open();
  using progress = new Progress();
  const results = await (await Run.plan(lab, suite, { untimed: true })).measure(progress.update);
  // Acceptances lapse by comparison with a base's config. A baseline is accepted by replacing it.
  const policy = { ...settingsOf(flags).gate, accept: [] };
  const comparison = compareStored(
    { label: path, results: base },
    { label: "working tree", results },
    policy,
    problems.join(" "),
  );
  return { comparison, pictures: [] };
}
