/**
 * What the sections of `tools/targets.ts` share.
 *
 * @module
 */
import type { BenchContext } from "../../bench/context.ts";
import { timedFrame } from "../../bench/run/suite.ts";
import { timePlans } from "../../bench/timing/interleaved.ts";
import { findFilter } from "../../filters/catalogue.ts";
import type { BlurRequest } from "../../filters/filter.ts";
import type { Plan } from "../../gpu/plan.ts";
import { DEFAULTS } from "../../support/defaults.ts";

/** What a section changes in a request. */
export type PlanRequest = Partial<BlurRequest> & { sigma: number };

/** A filter's plan, at 1080p in `rgba16float` unless the request says otherwise. */
export function planOf(context: BenchContext, id: string, request: PlanRequest): Plan {
  const { capabilities } = context.gpu;
  return findFilter(id).plan({ ...DEFAULTS.size, format: "rgba16float", capabilities, ...request });
}

/** The median milliseconds of plans of one size and format, which take turns. */
export async function timesOf(
  context: BenchContext,
  plans: readonly Plan[],
  patienceMs?: number,
): Promise<number[]> {
  const frame = await timedFrame(plans[0]!, plans[0]!.format);
  const outcomes = await timePlans(context, frame, plans, { budgetMs: Infinity, patienceMs });
  return outcomes.map((outcome) => {
    if (outcome.status !== "ok") throw new Error(outcome.reason);
    return outcome.timeMs.median;
  });
}

/** The bound that a figure should keep to. With neither, the figure is only shown. */
export interface Target {
  most?: number;
  least?: number;
}

function targetText({ most, least }: Target): string {
  if (most !== undefined) return `at most ${Number(most.toFixed(2))}`;
  if (least !== undefined) return `at least ${Number(least.toFixed(2))}`;
  return "";
}

/** Prints a figure beside its target. A miss, or a figure that is no number, sets the exit code. */
export function show(what: string, value: number, target: Target = {}): void {
  const { most = Infinity, least = -Infinity } = target;
  const isMet = value <= most && value >= least;
  if (!isMet) Deno.exitCode = 1;
  const figure = value.toFixed(2).padStart(8);
  const verdict = isMet ? "" : "  MISSED";
  console.log(`${what.padEnd(66)}${figure}  ${targetText(target)}${verdict}`.trimEnd());
}

/** Prints a Markdown table, ready to paste into the manual. */
export function showTable(headings: string[], rows: string[][]): void {
  const widths = headings.map((heading, column) =>
    Math.max(3, heading.length, ...rows.map((row) => row[column]!.length))
  );
  const lineOf = (cells: string[]): string =>
    `| ${cells.map((cell, column) => cell.padEnd(widths[column]!)).join(" | ")} |`;
  const rule = widths.map((width) => "-".repeat(width));
  console.log(`\n${[headings, rule, ...rows].map(lineOf).join("\n")}\n`);
}
