import assert from "node:assert/strict";
import { alignRuns, type NamedRun } from "../../bench/results/align.ts";
import { caseKey } from "../../bench/results/case.ts";
import { NOT_REACHED } from "../../bench/results/outcome.ts";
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
  Object.assign(b.results.environment, { software: false, deviceName: "<b>Ann's</b>" });
  await withPage(await renderPage(DENO, sideBySidePage([a, b])), async (page) => {
    const rows = await page.locator(".setting tbody tr").evaluateAll((rows) =>
      rows.map((row) => [...row.children].map((cell) => (cell as HTMLElement).innerText).join("|"))
    );
    assert.deepEqual(rows, [
      "Fastest at 40 dB|dual, 3.00 ms|dual, 8.00 ms",
      "Fastest at 50 dB|<i>, 5.00 ms|none reaches it",
      "Fastest at 60 dB|none of those measured|none reaches it",
      "copy|1.00|0.500–1.50|1.0|99.0|2.00|1.50–2.50|1.0|99.0",
      "dual|3.00|2.50–3.50|3.0|40.0|8.00|7.50–8.50|4.0|45.0",
      "<i>|5.00|4.50–5.50|5.0|55.0|missing",
      "lost|failed: timing: gone|70.0|missing",
    ]);
    assert.deepEqual(await page.locator("#environments tbody th").allInnerTexts(), [
      "1. Test Adapter software",
      "2. <b>Ann's</b>",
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

const textOf = (runs: NamedRun[]) =>
  String(sideBySidePage(runs).body).replace(/<[^>]*>/g, "").replaceAll("&#34;", '"')
    .replace(/\s+/g, " ");

Deno.test("runs timed at different sizes share a table, by their multiple of copy", () => {
  const large = run({ copy: [2, 99], dual: [9, 45] });
  const small = { ...run({ copy: [0.5, 99], dual: [1, 45] }), name: "small.json" };
  assert.doesNotMatch(textOf([large, small]), /different sizes/);
  for (const entry of small.results.timing) Object.assign(entry, { width: 640, height: 360 });
  const text = textOf([large, small]);
  assert.match(text, /multiple of copy.*"results.json" at 1920×1080; "small.json" at 640×360/);
  assert.match(text, /Fastest at 40 dBdual, 4.5× copydual, 2.0× copy/);
  assert.doesNotMatch(text, /missing|no time for copy/);
  small.results.timing.shift();
  assert.match(textOf([large, small]), /"small.json" has no time for copy.*copydual, 1.00 ms/);
});

Deno.test("a stopped run is named at the top, and its gaps are no verdict on the filters", () => {
  const stopped = { ...run({ dual: [1, 45] }), name: "phone.json" };
  Object.assign(stopped.results.quality[0]!, NOT_REACHED, { psnr: undefined });
  assert.match(
    textOf([run({ dual: [1, 45] }), stopped]),
    /"phone.json" stopped early: 1 of its 2 cases.*Safe on all.*not known: .* in "phone.json"/,
  );
});

Deno.test("runs scored on different images carry a caution", async () => {
  const a = run({ dual: [1, 40] });
  const b = run({ dual: [1, 40] });
  assert.doesNotMatch(await renderPage(DENO, sideBySidePage([a, b])), /not comparable/);
  b.results.quality[0]!.image = "other";
  assert.match(await renderPage(DENO, sideBySidePage([a, b])), /not comparable/);
});
