/**
 * Counts the texture reads of shaders that do not declare them, by running a copy in which every
 * read also adds to a counter. Loops and branches are then counted as they really ran.
 *
 * @module
 */
import { prepare } from "./executor.ts";
import type { ComputePass, FragmentPass, Pass, Plan } from "./plan.ts";
import type { Workspace } from "./workspace.ts";

const COUNTERS = "blurbench_counters";
const READ = /\btexture(?:Sample\w*|Load|Gather\w*)\s*\(/g;

function isUncounted(pass: Pass): pass is FragmentPass | ComputePass {
  return "code" in pass && pass.samples === undefined;
}

/** Whether any of a plan's shaders leaves its reads to be counted. */
export function needsCounting(plan: Plan): boolean {
  return plan.passes.some(isUncounted);
}

/** The same plan with `samples` filled in, as counted on the workspace's frame. */
export async function withCountedSamples(workspace: Workspace, plan: Plan): Promise<Plan> {
  if (!needsCounting(plan)) return plan;
  // The author's own text goes first, so that an error in it has the right line and column.
  await prepare(workspace, plan);
  const counting = await prepare(workspace, {
    ...plan,
    buffers: { ...plan.buffers, [COUNTERS]: { bytes: 8 * plan.passes.length } },
    passes: [
      { kind: "clear", label: "clear the counters", buffer: COUNTERS },
      ...plan.passes.map((pass, index) => isUncounted(pass) ? instrumented(pass, index) : pass),
    ],
  });
  const counts = new BigUint64Array(await counting.compute(COUNTERS));
  const passes = plan.passes
    .map((pass, index) => isUncounted(pass) ? { ...pass, samples: Number(counts[index]) } : pass);
  return { ...plan, passes };
}

function instrumented<P extends FragmentPass | ComputePass>(pass: P, index: number): P {
  let code = pass.code.replace(/\/\/.*|\/\*[^]*?\*\//g, " ");
  // From the last to the first, so that earlier positions stay put.
  for (const { index: start } of [...code.matchAll(READ)].reverse()) {
    const end = closingBracket(code, start) + 1;
    code = `${code.slice(0, start)}(${code.slice(start, end)} * blurbench_count())${
      code.slice(end)
    }`;
  }
  code += `
fn blurbench_count() -> f32 {
  if (atomicAdd(&${COUNTERS}[${2 * index}], 1u) == 0xffffffffu) {
    atomicAdd(&${COUNTERS}[${2 * index + 1}], 1u);
  }
  return 1.0;
}`;
  if (pass.declaresBindings) {
    const binding = Object.keys(pass.bindings).length;
    code +=
      `@group(0) @binding(${binding}) var<storage, read_write> ${COUNTERS}: array<atomic<u32>>;`;
  }
  const counters = { buffer: COUNTERS, element: "atomic<u32>", writable: true };
  return { ...pass, code, bindings: { ...pass.bindings, [COUNTERS]: counters } };
}

function closingBracket(code: string, from: number): number {
  let depth = 0;
  for (let at = code.indexOf("(", from); at < code.length; at++) {
    if (code[at] === "(") depth++;
    else if (code[at] === ")" && --depth === 0) return at;
  }
  return code.length;
}
