import assert from "node:assert/strict";
import type { QualityCase, TimingCase } from "./results.ts";
import { paretoFront, summarise } from "./summary.ts";

const common = { family: "test", sigma: 4, format: "rgba16float", status: "ok" } as const;

function scored(filter: string, image: string, psnr: number, side = 64): QualityCase {
  return { ...common, filter, image, width: side, height: side, psnr, ssim: 1, maxError: 1 / psnr };
}

function timed(filter: string, median: number, side = 100): TimingCase {
  const timeMs = { median, low: median, high: median, samples: [] };
  return { ...common, filter, width: side, height: side, timeMs };
}

function rowsOf(quality: QualityCase[], timing: TimingCase[], images?: string[]) {
  return summarise({ filters: [], quality, timing }, { images });
}

Deno.test("images at their own sizes pool into a mean PSNR and a worst error", () => {
  const rows = rowsOf([scored("a", "x", 40, 32), scored("a", "y", 50, 100)], [timed("a", 2)]);
  assert.deepEqual(rows.map((r) => [r.size, r.psnr, r.maxError]), [["100x100", 45, 1 / 40]]);
  assert.equal(rows[0]!.worstPsnr, 40);
});

Deno.test("quality at several sizes is joined on size, with or without timing", () => {
  const quality = [scored("a", "x", 40, 10), scored("a", "x", 50, 20)];
  for (const timing of [[timed("a", 1, 10), timed("a", 2, 20)], []]) {
    const rows = rowsOf(quality, timing);
    assert.deepEqual(rows.map((row) => [row.size, row.psnr]), [["10x10", 40], ["20x20", 50]]);
  }
});

Deno.test("a filter that lacks a selected image gets no mean", () => {
  const quality = [scored("a", "x", 40), scored("a", "y", 50), scored("b", "x", 90)];
  const { psnr, status, reason } = rowsOf(quality, [])[1]!;
  assert.deepEqual([psnr, status, reason], [undefined, "skipped", "y: not measured"]);
  assert.equal(rowsOf(quality, [], ["x"])[1]!.psnr, 90);
});

Deno.test("a failed case keeps its row and its reason, and gets no number", () => {
  const failure = { status: "failed", reason: "Lost", psnr: undefined, timeMs: undefined } as const;
  const [row] = rowsOf([{ ...scored("a", "x", 1), ...failure }], [{
    ...timed("a", 1),
    ...failure,
  }]);
  assert.deepEqual([row?.status, row?.reason], ["failed", "Lost"]);
  assert.deepEqual([row?.psnr, row?.ssim, row?.timeMs], [undefined, undefined, undefined]);
});

Deno.test("the front keeps ties, drops beaten filters and never ranks copy", () => {
  const entries = [["copy", 1, 99], ["fine", 5, 60], ["a", 2, 40], ["tie", 2, 40], [
    "slow",
    3,
    40,
  ]] as const;
  const rows = rowsOf(
    entries.map(([id, , psnr]) => scored(id, "x", psnr)),
    entries.map(([id, timeMs]) => timed(id, timeMs)),
  );
  assert.deepEqual(paretoFront(rows).map((row) => row.filter), ["a", "tie", "fine"]);
});

Deno.test("each image counts with the worse of colour and alpha, in a row and on the front", () => {
  const onBoth = (filter: string, psnr: number, alphaPsnr: number) => [
    { ...scored(filter, "photo", psnr), ceilingPsnr: 80, interiorPsnr: 70 },
    { ...scored(filter, "shadow", 200), alphaPsnr, ceilingPsnr: 76, interiorPsnr: 44 },
  ];
  const rows = rowsOf(
    [...onBoth("even", 50, 40), ...onBoth("opaque", 60, 2)],
    [timed("even", 1), timed("opaque", 2)],
  );
  assert.deepEqual(rows.map((row) => [row.psnr, row.worstPsnr]), [[45, 40], [31, 2]]);
  assert.deepEqual([rows[0]!.worstCeilingPsnr, rows[0]!.worstInteriorPsnr], [76, 44]);
  assert.deepEqual(paretoFront(rows).map((row) => row.filter), ["even"]);
});

Deno.test("rows at different σ do not compete", () => {
  const [row] = rowsOf([scored("a", "x", 40)], [timed("a", 1)]);
  assert.equal(paretoFront([row!, { ...row!, sigma: 8, psnr: 30 }]).length, 2);
});
