/**
 * Plants small faults and harmless rewrites in three blurs, and gates each with the config that
 * `blurbench init` writes. A fault that passes, a rewrite that fails or a slow gate makes the exit
 * code 1.
 *
 * The arguments choose what to run; the default is all of it. Each is a mutation's name, a kind, a
 * subject, `faults`, `rewrites`, or `time` for the wall time of a gate through the command line.
 * Words joined by `+` must all hold, as in `pyramid+faults`. `--why` prints each failing check.
 *
 * @module
 */
import { BenchContext } from "../bench/context.ts";
import { DENO } from "../host/platform.ts";
import { runCli } from "./commands.ts";
import { FAULTS } from "./mutations/faults.ts";
import type { Mutation } from "./mutations/mutation.ts";
import { type Outcome, outcomeOf, regressionsOf } from "./mutations/outcome.ts";
import { Project } from "./mutations/project.ts";
import { REWRITES } from "./mutations/rewrites.ts";
import { show } from "./targets/measure.ts";

const MUTATIONS = [...FAULTS, ...REWRITES];
const MOST_GATE_SECONDS = 30;

function isChosenBy(choice: string, { name, kind, subject, isFault }: Mutation): boolean {
  const words = [name, kind, subject, isFault ? "faults" : "rewrites"];
  return choice.split("+").every((word) => words.includes(word));
}

/** Gates each mutation, and prints a line for it and then the totals. */
async function gateAll(mutations: Mutation[], saysWhy: boolean): Promise<void> {
  using context = await BenchContext.open(DENO);
  console.log(context.gpu.adapter.description);
  const outcomes: Outcome[] = [];
  for (const [subject, ofSubject] of Map.groupBy(mutations, ({ subject }) => subject)) {
    using project = await Project.of(subject);
    for (const mutation of ofSubject) {
      const comparison = await project.gate(context, mutation);
      const outcome = outcomeOf(mutation, comparison);
      outcomes.push(outcome);
      const failures = regressionsOf(comparison);
      const measures = [...new Set(failures.map(({ measure }) => measure))].sort();
      const columns = [subject.padEnd(9), mutation.name.padEnd(23), mutation.kind.padEnd(17)];
      console.log([...columns, outcome.padEnd(11), measures.join(", ")].join(" ").trimEnd());
      if (!saysWhy) continue;
      for (const { measure, subject, message } of failures) {
        console.log(`    ${measure}, ${subject}: ${message}`);
      }
    }
  }
  const countOf = (outcome: Outcome): number => outcomes.filter((it) => it === outcome).length;
  const faults = mutations.filter(({ isFault }) => isFault).length;
  console.log(`\n${countOf("caught")} of ${faults} faults failed the gate.`);
  console.log(`${countOf("passed")} of ${mutations.length - faults} harmless rewrites passed it.`);
  if (countOf("caught") + countOf("passed") < mutations.length) Deno.exitCode = 1;
}

/** Times a whole gate of a rewrite that changes the shader, with nothing cached from before. */
async function timeGate(): Promise<void> {
  const { subject, name, edits } = REWRITES.find(({ name }) => name === "outside-in")!;
  using project = await Project.of(subject);
  project.write(edits);
  const cache = `${project.path}/.git/cache`;
  const env = { BLURBENCH_CACHE: cache, MESA_SHADER_CACHE_DIR: cache };
  const startMs = performance.now();
  runCli("gate --base HEAD", { cwd: project.path, env });
  const seconds = (performance.now() - startMs) / 1000;
  show(`gate --base HEAD on ${subject}, ${name}: seconds`, seconds, { most: MOST_GATE_SECONDS });
}

const given = Deno.args.filter((word) => word !== "--why");
const choices = given.length > 0 ? given : ["faults", "rewrites", "time"];
const unknown = choices.find((choice) =>
  choice !== "time" && !MUTATIONS.some((mutation) => isChosenBy(choice, mutation))
);
if (unknown !== undefined) {
  const kinds = [...new Set(MUTATIONS.map(({ kind }) => kind))].sort().join(", ");
  console.error(
    `"${unknown}" chooses nothing. Give faults, rewrites, time, separable, pyramid, compute, ` +
      `a name from tools/mutations/, or a kind: ${kinds}.`,
  );
  Deno.exit(2);
}

const chosen = MUTATIONS.filter((mutation) => choices.some((it) => isChosenBy(it, mutation)));
if (chosen.length > 0) await gateAll(chosen, Deno.args.includes("--why"));
if (choices.includes("time")) await timeGate();
