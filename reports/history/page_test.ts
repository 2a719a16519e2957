import assert from "node:assert/strict";
import { type HistoryRun, trendsOf } from "../../bench/history/trends.ts";
import { DENO } from "../../host/platform.ts";
import { range } from "../../support/numbers.ts";
import { renderPage } from "../page/page.ts";
import { countDrawnCharts, syntheticResults, withPage } from "../testing.ts";
import { historyPage } from "./page.ts";

const LATE = "</script><b>late";

/** The machine halves its speed at run 4. `dual` changes at run 8, and a filter joins at run 10. */
function runs(): HistoryRun[] {
  return range(14).map((run) => {
    const baseline = ["dual", "kawase", "mipmap", ...run >= 10 ? [LATE] : []];
    const results = syntheticResults({ families: { baseline }, sigmas: [8] });
    results.environment.commit = `abcde${10 + run}`;
    for (const { timeMs } of results.timing) timeMs!.median *= run >= 4 ? 2 : 1;
    if (run >= 8) {
      results.quality[0]!.psnr! -= 0.5;
      results.timing[0]!.timeMs!.median *= 1.5;
      results.timing[0]!.work!.passes++;
    }
    return { name: `runs/key/${run}`, results };
  });
}

Deno.test("a new option starts its own trend and is no step in the old one", () => {
  const history = runs().slice(6, 9);
  history[2]!.results.quality[0]!.linear = true;
  const trends = trendsOf(history).filter((t) => t.filter === "dual" && t.image === "astronaut");
  assert.deepEqual(trends.map(({ changePoints }) => changePoints), [[], []]);
});

Deno.test("the history page draws trends offline and links steps to their commit", async () => {
  const url = "https://example.invalid/{commit}";
  await withPage(
    await renderPage(DENO, historyPage(new Map([["key", runs()]]), "key", url)),
    async (page) => {
      assert.equal(await countDrawnCharts(page), 3);
      const link = await page.locator("#steps h3 a").first().getAttribute("href");
      assert.equal(link, "https://example.invalid/abcde18");
      assert.deepEqual(await page.locator("#steps td:last-child").allTextContents(), [
        "28.830 dB → 28.330 dB",
        "×1.50 relative to other filters",
        "4 → 5",
      ]);
      await page.selectOption("[name=filter]", LATE);
      assert.equal(await page.locator("canvas:visible").count(), 3);
      assert.equal(await page.locator("b").count(), 0);
    },
  );
});
