import assert from "node:assert/strict";
import type { Chart } from "chart.js";
import type { Page } from "playwright-core";
import { renderReport } from "./html.ts";
import { countDrawnCharts, syntheticResults, withPage } from "./testing.ts";

function column(page: Page, position: number): Promise<string[]> {
  return page.locator(`#results tbody tr > :nth-child(${position})`).allInnerTexts();
}

Deno.test("the report draws its charts offline and fits a phone in the dark scheme", async () => {
  await withPage(await renderReport(syntheticResults()), async (page) => {
    assert.equal(await countDrawnCharts(page), 3);
    assert.equal((await column(page, 1)).length, 35);
    assert.ok(await page.locator("#software-notice").isVisible());
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  }, { viewport: { width: 360, height: 740 }, colorScheme: "dark" });
});

Deno.test("the table and the chart show the numbers that the menus select", async () => {
  const results = syntheticResults({ families: { sparse: ["a"], pyramid: ["b"] } });
  for (const entry of results.quality) {
    entry.psnr = entry.sigma + (entry.image === "coffee" ? 40 : 30);
  }
  for (const entry of results.timing) {
    entry.timeMs = { median: entry.sigma, low: 1, high: 40, samples: [] };
  }
  await withPage(await renderReport(results), async (page) => {
    assert.deepEqual(await column(page, 3), ["43.0", "43.0"]);
    await page.selectOption("[name=sigma]", "32");
    await page.selectOption("[name=image]", "coffee");
    await page.selectOption("[name=family]", "pyramid");
    const cells = await page.locator("#results tbody tr > *").allInnerTexts();
    assert.deepEqual(cells.slice(0, 4), ["b", "32.0", "72.0", "1.00–40.0"]);
    const points = await page.evaluate(() => {
      const charts = (globalThis as unknown as { Chart: typeof Chart }).Chart;
      const chart = charts.getChart(document.querySelector("canvas")!)!;
      return chart.data.datasets.flatMap(({ data }) => data as { x: number; y: number }[]);
    });
    assert.deepEqual(points.map(({ x, y }) => [x, y]), [[32, 72]]);
  });
});

Deno.test("the keyboard sorts the table, and a failed case stays last with its reason", async () => {
  const results = syntheticResults({ families: { sparse: ["a", "b", "c"] }, sigmas: [4] });
  Object.assign(results.quality[0]!, { status: "failed", reason: "Device lost", psnr: undefined });
  await withPage(await renderReport(results), async (page) => {
    await page.getByRole("button", { name: "PSNR" }).focus();
    await page.keyboard.press("Enter");
    assert.deepEqual(await column(page, 1), ["c", "b", "a"]);
    await page.keyboard.press("Space");
    assert.deepEqual(await column(page, 1), ["b", "c", "a"]);
    assert.equal((await column(page, 3))[2], "—");
    assert.equal((await column(page, 10))[2], "failed: astronaut: Device lost");
    assert.match(await page.locator("#problems").innerText(), /Device lost/);
  });
});

Deno.test("names that look like HTML stay text", async () => {
  const name = `</script><b>"'<!--<script>$&`;
  const results = syntheticResults({ families: { [name]: [name] }, images: [name, "other"] });
  results.environment.adapter.description = name;
  Object.assign(results.timing[0]!, { status: "skipped", reason: name, timeMs: undefined });
  await withPage(await renderReport(results), async (page) => {
    await page.selectOption("[name=image]", name);
    assert.deepEqual(await column(page, 1), [name]);
    assert.equal(await page.locator("b").count(), 0);
    assert.equal(await countDrawnCharts(page), 3);
  });
});

Deno.test("results that lack timing, quality or both still render", async () => {
  const results = syntheticResults({ sigmas: [0, 4] });
  for (const empty of [{ timing: [] }, { quality: [] }, { timing: [], quality: [] }]) {
    const hasRows = Object.keys(empty).length === 1;
    await withPage(await renderReport({ ...results, ...empty }), async (page) => {
      assert.equal(await countDrawnCharts(page), hasRows ? 1 : 0);
      assert.equal((await column(page, 1)).length, hasRows ? 35 : 0);
      assert.doesNotMatch(await page.locator("main").innerText(), /undefined|NaN/);
    });
  }
});

Deno.test("a hardware adapter gets no software notice", async () => {
  const results = syntheticResults();
  results.environment.software = false;
  assert.doesNotMatch(await renderReport(results), /software adapter/);
});
