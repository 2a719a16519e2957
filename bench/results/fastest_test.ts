import assert from "node:assert/strict";
import { fastestReaching } from "./fastest.ts";
import type { SummaryRow } from "./summary.ts";

/** A row whose interval reaches 1 ms either side of its median. */
function row(filter: string, psnr?: number, median?: number): SummaryRow {
  const timeMs = median ? { median, low: median - 1, high: median + 1, samples: [] } : undefined;
  const common = { family: "test", sigma: 4, format: "rgba16float", status: "ok" } as const;
  return {
    ...common,
    filter,
    ranked: filter !== "copy",
    psnr: psnr && psnr + 20,
    worstPsnr: psnr,
    timeMs,
  };
}

const ids = (rows: SummaryRow[]): string[] => rows.map(({ filter }) => filter);

Deno.test("the winner is the fastest ranked row whose worst image is at or above the PSNR, unrounded", () => {
  const rows = [row("slow", 70, 30), row("copy", 99, 2), row("near", 49.99, 5), row("at", 50, 9)];
  const winners = [40, 50, 60].map((db) => fastestReaching(rows, db).winner?.filter);
  assert.deepEqual(winners, ["near", "at", "slow"]);
});

Deno.test("only rivals that reach the PSNR and overlap the winner are too close to call", () => {
  const rows = [row("apart", 50, 12.1), row("touching", 50, 12), row("poor", 30, 10)];
  const { winner, overlapping } = fastestReaching(
    [...rows, row("a", 45, 10), row("b", 46, 10)],
    40,
  );
  assert.deepEqual([winner?.filter, ids(overlapping)], ["b", ["a", "touching"]]);
});

Deno.test("a time from one frame may be ten times out, as the winner's or as a rival's", () => {
  const once = (filter: string, ms: number) => ({
    ...row(filter, 50),
    timeMs: { median: ms, low: ms, high: ms, samples: [ms] },
  });
  const others = [row("a", 50, 10), row("b", 50, 30)];
  assert.deepEqual(ids(fastestReaching([...others, once("slow", 90)], 40).overlapping), ["slow"]);
  assert.deepEqual(ids(fastestReaching([...others, once("quick", 4)], 40).overlapping), ["a", "b"]);
  assert.deepEqual(ids(fastestReaching([...others, once("far", 900)], 40).overlapping), []);
});

Deno.test("a row that lacks a time or a PSNR is named if it could have won", () => {
  const untimed = [row("good", 60), row("poor", 30)];
  const unscored = [row("quick", undefined, 3), row("slow", undefined, 20), row("unknown")];
  const fastest = fastestReaching([row("a", 50, 10), ...untimed, ...unscored], 40);
  assert.deepEqual([ids(fastest.untimed), ids(fastest.unscored)], [["good"], ["quick", "unknown"]]);
});

Deno.test("the nearest is named only when no row reaches the PSNR, timed or not", () => {
  const rows = [row("a", 45, 10), row("untimed", 55), row("copy", 99, 2)];
  const outcomes = [50, 60].map((db) => fastestReaching(rows, db));
  assert.deepEqual(outcomes.map(({ winner }) => winner), [undefined, undefined]);
  assert.deepEqual(outcomes.map(({ nearest }) => nearest?.filter), [undefined, "untimed"]);
});

Deno.test("rows at different σ are refused", () => {
  assert.throws(() => fastestReaching([row("a"), { ...row("a"), sigma: 8 }], 40), /differ in σ/);
});
