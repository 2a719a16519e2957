/**
 * Tries the gate's time verdicts on this machine, with a busy process beside them. The arguments
 * name trials; the default is all of them. A missed target makes the exit code 1.
 *
 * @module
 */
import { median } from "simple-statistics";
import { BenchContext } from "../bench/context.ts";
import { judgeTimes } from "../bench/gate/judge_times.ts";
import type { Policy } from "../bench/gate/policy.ts";
import type { Side } from "../bench/gate/side.ts";
import type { Check } from "../bench/results/comparison.ts";
import { taskFor } from "../bench/run/batch.ts";
import { blursOf, type Suite } from "../bench/run/suite.ts";
import { suiteOf } from "../config/suite.ts";
import { CATALOGUE } from "../filters/catalogue.ts";
import type { Filter } from "../filters/filter.ts";
import { prepare } from "../gpu/executor.ts";
import { INPUT, OUTPUT, type Plan } from "../gpu/plan.ts";
import { DENO } from "../host/platform.ts";
import type { Size } from "../image/image.ts";
import { DEFAULTS } from "../support/defaults.ts";
import { range } from "../support/numbers.ts";
import { show } from "./targets/measure.ts";

using context = await BenchContext.open(DENO);
const SIDE_PIXELS = context.gpu.capabilities.software ? 96 : 2048;
/** The rounds of arithmetic in the base's shader. */
const ROUNDS = 200;

/** A filter whose time is nearly all arithmetic, so it grows with `rounds` while its work counts stay put. */
function spinner(rounds: number, note: string): Filter {
  const code = `// ${note}
  @fragment fn main(@builtin(position) at: vec4f) -> @location(0) vec4f {
    var color = textureLoad(image, vec2i(at.xy), 0);
    for (var i = 0; i < ${rounds}; i++) { color = sin(color + 0.1); }
    return color;
  }`;
  const bindings = { image: { texture: INPUT } };
  const passes = [{ kind: "fragment" as const, label: "spin", targets: [OUTPUT], code, bindings }];
  const plan: Filter["plan"] = ({ width, height, format }) => ({ width, height, format, passes });
  return { id: "spinner", family: "custom", summary: note, plan };
}

/** The time checks of one gate between two sets of filters, each with its executor. */
async function gate(
  [baseSuite, headSuite]: [Suite, Suite],
  headExecutor: Side["prepare"],
  policy: Policy,
  size: Size,
): Promise<Check[]> {
  const base = { label: "", suite: baseSuite, prepare };
  const head = { label: "", suite: headSuite, prepare: headExecutor };
  const entries = blursOf(headSuite, headSuite.sigmas).flatMap((blur) =>
    headSuite.filters.map((filter) => taskFor(filter, { ...size, ...blur }).entry)
  );
  const findings = await judgeTimes(context, [base, head], entries, policy, () => {});
  return findings.map(({ check }) => check);
}

/** The checks of many gates on one case, whose head does `rounds` of arithmetic. */
async function oneCase(rounds: number, gates: number, policy: Policy): Promise<Check[]> {
  const suiteWith = (filter: Filter): Promise<Suite> => suiteOf({ sigma: [1] }, [filter]);
  const suites = await Promise.all([
    suiteWith(spinner(ROUNDS, "base")),
    suiteWith(spinner(rounds, "head")),
  ]);
  const checks: Check[] = [];
  for (const _ of range(gates)) {
    checks.push(
      ...await gate(suites, prepare, policy, { width: SIDE_PIXELS, height: SIDE_PIXELS }),
    );
  }
  return checks;
}

function count(checks: readonly Check[], wanted: Check["verdict"]): number {
  return checks.filter(({ verdict }) => verdict === wanted).length;
}

/**
 * An executor that is about a fifth slower: after each frame it runs another, an eighth as high. The
 * fixed cost of each pass makes up the rest.
 */
function slowed(suite: Suite): Side["prepare"] {
  const extraPlans = new WeakMap<Plan, Plan>();
  suite.filters = suite.filters.map((filter) => ({
    ...filter,
    plan(request) {
      const plan = filter.plan(request);
      extraPlans.set(plan, filter.plan({ ...request, height: Math.ceil(request.height / 8) }));
      return plan;
    },
  }));
  return async (workspace, plan) => {
    const whole = await prepare(workspace, plan);
    const extra = await prepare(workspace, extraPlans.get(plan)!);
    return { ...whole, encode: (frames) => [...whole.encode(frames), ...extra.encode(frames)] };
  };
}

const TRIALS: Record<string, () => Promise<void>> = {
  async unchanged() {
    const checks = await oneCase(ROUNDS, 200, { timeThreshold: 5, seconds: 30 });
    show("unchanged, threshold 5%: false alarms in 200 gates", count(checks, "slower"), {
      most: 0,
    });
    show("unchanged, threshold 5%: unsure in 200 gates", count(checks, "unsure"));
  },
  async slower() {
    const checks = await oneCase(Math.round(1.15 * ROUNDS), 20, { timeThreshold: 5, seconds: 30 });
    show("15% slower, threshold 5%: caught in 20 gates of 30 s", count(checks, "slower"), {
      least: 19,
    });
  },
  async executor() {
    const suite = await suiteOf({}, CATALOGUE);
    const size = context.gpu.capabilities.software ? DEFAULTS.softwareSize : DEFAULTS.size;
    // Another function, so that the gate takes the executor to have changed.
    const unchanged: Side["prepare"] = (...args) => prepare(...args);
    for (const [name, head] of [["unchanged", unchanged], ["20% slower", slowed(suite)]] as const) {
      const checks = await gate([suite, suite], head, {}, size);
      const target = head === unchanged ? { most: 0 } : { least: 1 };
      show(`executor ${name}: slower, of ${checks.length} cases`, count(checks, "slower"), target);
      show(
        `executor ${name}: median ratio`,
        median(checks.flatMap(({ ratio }) => ratio?.median ?? [])),
      );
      show(`executor ${name}: unsure`, count(checks, "unsure"));
    }
  },
};

const neighbour = new Deno.Command(Deno.execPath(), { args: ["eval", "for (;;);"] }).spawn();
try {
  for (const name of Deno.args.length > 0 ? Deno.args : Object.keys(TRIALS)) await TRIALS[name]!();
} finally {
  neighbour.kill();
}
