import assert from "node:assert/strict";
import { alignRuns, type NamedRun } from "../../bench/results/align.ts";
import { caseKey } from "../../bench/results/case.ts";
import { DENO } from "../../host/platform.ts";
import { renderPage } from "../page/page.ts";
import { syntheticResults, withPage } from "../testing.ts";
import { sideBySidePage } from "./page.ts";

function run(figures: Record<string, [timeMs: number, psnr: number]>): NamedRun {
  const families = { baseline: Object.keys(figures) };
  const results = syntheticResults({ families, images: ["x"], sigmas: [2] });
  Object.values(figures).forEach(([median, psnr], i) => {
    results.timing[i]!.timeMs = { median, low: median - 0.5, high: median + 0.5, samples: [] };
    results.quality[i]!.psnr = psnr;
  });
  return { name: "results.json", results };
}

Deno.test("each run has its own figures, winners and gaps, and names stay text", async () => {
  const a = run({ copy: [1, 99], dual: [3, 40], "<i>": [5, 55], lost: [2, 70] });
  const b = run({ copy: [2, 99], dual: [8, 45] });
  Object.assign(a.results.timing[3]!, { status: "failed", reason: "gone", timeMs: undefined });
  b.results.environment.software = false;
  await withPage(await renderPage(DENO, sideBySidePage([a, b])), async (page) => {
    const rows = await page.locator(".setting tbody tr").evaluateAll((rows) =>
      rows.map((row) => [...row.children].map((cell) => (cell as HTMLElement).innerText).join("|"))
    );
    assert.deepEqual(rows, [
      "Fastest at 40 dB|dual, 3.00 ms|dual, 8.00 ms",
      "Fastest at 50 dB|<i>, 5.00 ms|none reaches it",
      "Fastest at 60 dB|none reaches it|none reaches it",
      "copy|1.00|0.500–1.50|1.0|99.0|2.00|1.50–2.50|1.0|99.0",
      "dual|3.00|2.50–3.50|3.0|40.0|8.00|7.50–8.50|4.0|45.0",
      "<i>|5.00|4.50–5.50|5.0|55.0|missing",
      "lost|failed: timing: gone|70.0|missing",
    ]);
    assert.deepEqual(await page.locator("#environments tbody th").allInnerTexts(), [
      "1. Test Adapter software",
      "2. Test Adapter",
    ]);
  });
});

Deno.test("a time is never divided by a copy from another shard", () => {
  const merged = run({ copy: [1, 0], dual: [3, 40], kawase: [4, 40] });
  const keys = merged.results.timing.map(caseKey);
  const [setting] = alignRuns([{
    ...merged,
    results: { ...merged.results, timedTogether: [keys.slice(0, 2), keys.slice(2)] },
  }]);
  assert.deepEqual([...setting!.columns[0]!.values()].map((x) => x.timesCopy), [1, 3, undefined]);
});

Deno.test("runs scored on different images carry a caution", async () => {
  const a = run({ dual: [1, 40] });
  const b = run({ dual: [1, 40] });
  assert.doesNotMatch(await renderPage(DENO, sideBySidePage([a, b])), /not comparable/);
  b.results.quality[0]!.image = "other";
  assert.match(await renderPage(DENO, sideBySidePage([a, b])), /not comparable/);
});
