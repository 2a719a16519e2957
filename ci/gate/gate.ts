/**
 * Compares the working tree with a commit or with stored results.
 *
 * @module
 */
import { compareStored } from "../../bench/gate/compare.ts";
import { type GateOutcome, lostCase } from "../../bench/gate/measure.ts";
import { type Policy, requireProfilesForBudgets } from "../../bench/gate/policy.ts";
import { settingsOf } from "../../bench/results/case.ts";
import { casesOf } from "../../bench/results/results.ts";
import { configPath } from "../../config/config.ts";
import { configOf, type SuiteFlags } from "../../config/suite.ts";
import { perform, type PerformOptions } from "../../host/perform.ts";
import { onInterrupt } from "../../host/process.ts";
import { readResults } from "../../host/stored.ts";
import { tryGit } from "../git.ts";
import { headFor } from "./baseline.ts";
import { Checkout } from "./checkout.ts";
import { prepareSide } from "./prepare.ts";
import { sidesOf } from "./sides.ts";
import { leftOutWarnings, pluginIdsOf, whatChoseFilters } from "./warnings.ts";

/** What flags lay over the config's `gate` section. */
export type GateOptions = Pick<Policy, "seconds" | "strict"> & PerformOptions;

/** Compares the working tree with stored results. Time is not judged. */
export async function gateAgainstBaseline(
  path: string,
  flags: SuiteFlags,
  { strict, ...performOptions }: GateOptions,
): Promise<GateOutcome> {
  await prepareSide(configPath(flags.config), configOf(flags).gate?.prepare, "working tree");
  const head = await headFor(flags, readResults(path));
  const { suite, problems, base } = head;
  const settings = configOf(flags);
  requireProfilesForBudgets(settings.gate ?? {}, suite.profiles);
  const [firstTimed] = base.timing;
  const timedSize = firstTimed ? settingsOf(firstTimed, "frame") : undefined;
  const { results } = await perform({
    kind: "run",
    suite,
    options: { untimed: true, timedSize },
    storedCases: casesOf(base),
  }, performOptions);
  const policy = {
    ...settings.gate,
    strict: strict ?? settings.gate?.strict,
    pluginIds: pluginIdsOf(suite),
    warnings: leftOutWarnings(head, whatChoseFilters(flags, settings) ?? "the baseline"),
  };
  const comparison = compareStored(
    { label: path, results: base },
    { label: "working tree", results },
    policy,
    { loadProblems: problems.join(" "), profiles: suite.profiles },
  );
  return { comparison, pictures: [], lost: lostCase(results) };
}

/** Compares the working tree with a commit. */
export async function gateAgainstCommit(
  ref: string,
  flags: SuiteFlags,
  { seconds, strict, ...performOptions }: GateOptions,
): Promise<GateOutcome> {
  using checkout = await Checkout.of(Deno.cwd(), ref);
  using _ = onInterrupt(() => checkout[Symbol.dispose]());
  await checkout.fill();
  const gate = await sidesOf(flags, checkout);
  const policy = {
    ...gate.policy,
    seconds: seconds ?? gate.policy.seconds,
    strict: strict ?? gate.policy.strict,
  };
  const outcome = await perform({ kind: "gate", ...gate, policy }, performOptions);
  const head = await tryGit(checkout.repository, ["rev-parse", "--verify", "--quiet", "HEAD"]);
  outcome.comparison.base.commit = checkout.commit;
  if (head.ok) outcome.comparison.head.commit = head.stdout;
  return outcome;
}
