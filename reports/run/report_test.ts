import assert from "node:assert/strict";
import type { Chart } from "chart.js";
import type { Page } from "playwright-core";
import { parseResults } from "../../bench/results/parse.ts";
import { resultsCsv } from "../exports/csv.ts";
import {
  assertAccessible,
  countDrawnCharts,
  documentOf,
  syntheticResults,
  withPage,
} from "../testing.ts";
import { reportPage } from "./report.ts";

async function column(page: Page, position: number): Promise<string[]> {
  const cells = await page.locator(`#results tbody tr > :nth-child(${position})`).allInnerTexts();
  return cells.map((text) => text.replace(" ★ yours", ""));
}

/** The [x, y] of every point of a figure's chart. */
function points(page: Page, figure: string): Promise<number[][]> {
  return page.locator(`#${figure} canvas`).evaluate((canvas: HTMLCanvasElement) =>
    (globalThis as unknown as { Chart: typeof Chart }).Chart.getChart(canvas)!.data.datasets
      .flatMap(({ data }) => data as { x: number; y: number }[]).map(({ x, y }) => [x, y])
  );
}

function menus(page: Page): Promise<string[]> {
  return Promise.all(
    ["sigma", "image", "family"].map((n) => page.inputValue(`#selectors [name=${n}]`)),
  );
}

const CHARTS = "#selectable canvas";
const FEW = { families: { sparse: ["a", "b", "c"], pyramid: ["d"] }, sigmas: [1, 2, 4, 16] };

Deno.test("the report draws its charts offline and fits a phone in the dark scheme", async () => {
  await withPage(await documentOf(reportPage(syntheticResults())), async (page) => {
    assert.equal(await countDrawnCharts(page, CHARTS), 3);
    assert.equal((await column(page, 1)).length, 35);
    assert.ok(await page.locator("#software-notice").isVisible());
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);

    /** Whether the last cell's column and row headings show, once it is scrolled to. */
    const headingsInView = () =>
      page.evaluate(() => {
        const lastRow = document.querySelector("#results tbody tr:last-child")!;
        lastRow.lastElementChild!.scrollIntoView({ block: "end", inline: "end" });
        const headings = [document.querySelector("#results th:last-child")!, lastRow.children[0]!];
        return headings.map((heading) => {
          const { x, y, width, height } = heading.getBoundingClientRect();
          return heading.contains(document.elementFromPoint(x + width / 2, y + height / 2));
        });
      });
    assert.deepEqual(await headingsInView(), [true, true]);
    await page.setViewportSize({ width: 1280, height: 600 });
    await page.locator("#numbers .fits").waitFor();
    assert.deepEqual(await headingsInView(), [true, true]);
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
  await withPage(await documentOf(reportPage(results)), async (page) => {
    assert.deepEqual(await column(page, 3), ["38.0", "38.0"]);
    await page.selectOption("#selectors [name=image]", "Mean of all");
    assert.deepEqual(await column(page, 3), ["43.0", "43.0"]);
    await page.selectOption("#selectors [name=sigma]", "32");
    await page.selectOption("#selectors [name=image]", "coffee");
    await page.selectOption("#selectors [name=family]", "pyramid");
    const cells = await page.locator("#results tbody tr > *").allInnerTexts();
    assert.deepEqual(cells.slice(0, 5), ["b ★ yours", "32.0", "72.0", "unknown", "1.00–40.0"]);
    assert.deepEqual(await points(page, "trade-off"), [[32, 72]]);
    assert.match(
      await page.innerText("#answer [aria-current=true]"),
      /^σ 32\s+b ★ yours\s+32.0 ms · 72.0/,
    );
    assert.match(await page.innerText("#own-filters"), /b\s+Measured at σ 32[^]*32.0 ms · 72.0 dB/);
  });
});

Deno.test("the keyboard sorts the table, and a failed case stays last with its reason", async () => {
  const results = syntheticResults({ families: { sparse: ["a", "b", "c"] }, sigmas: [4] });
  Object.assign(results.quality[0]!, { status: "failed", reason: "Device lost", psnr: undefined });
  await withPage(await documentOf(reportPage(results)), async (page) => {
    await page.getByRole("button", { name: "PSNR" }).focus();
    await page.keyboard.press("Enter");
    assert.deepEqual(await column(page, 1), ["c", "b", "a"]);
    await page.keyboard.press("Space");
    assert.deepEqual(await column(page, 1), ["b", "c", "a"]);
    assert.equal((await column(page, 3))[2], "—");
    assert.equal((await column(page, 11))[2], "failed (note 1)");
    assert.deepEqual(await page.locator("#table-notes li").allInnerTexts(), [
      "astronaut: Device lost",
    ]);
    assert.match(await page.locator("#problems").innerText(), /Device lost/);
  });
});

Deno.test("names that look like HTML stay text", async () => {
  const name = `</script><b><hr class=injected>"'<!--<script>$&`;
  const results = syntheticResults({ families: { [name]: [name] }, images: [name, "other"] });
  results.environment.adapter.description = name;
  Object.assign(results.timing[0]!, { status: "skipped", reason: name, timeMs: undefined });
  await withPage(await documentOf(reportPage(results)), async (page) => {
    await page.selectOption("#selectors [name=image]", name);
    await page.reload();
    assert.equal((await menus(page))[1], name);
    assert.ok((await page.locator("#answer").innerText()).includes(name));
    assert.deepEqual(await column(page, 1), [name]);
    assert.equal(await page.locator(".injected").count(), 0);
    assert.equal(await countDrawnCharts(page, CHARTS), 3);
  });
});

Deno.test("results that lack timing, quality or both still render", async () => {
  const results = syntheticResults({ sigmas: [0, 4] });
  for (const empty of [{ timing: [] }, { quality: [] }, { timing: [], quality: [] }]) {
    const hasRows = Object.keys(empty).length === 1;
    await withPage(await documentOf(reportPage({ ...results, ...empty })), async (page) => {
      assert.equal(await countDrawnCharts(page, CHARTS), hasRows ? 1 : 0);
      assert.equal((await column(page, 1)).length, hasRows ? 35 : 0);
      assert.doesNotMatch(await page.locator("main").innerText(), /undefined|NaN/);
    });
  }
});

Deno.test("a hardware adapter gets no software notice", async () => {
  const results = syntheticResults();
  results.environment.software = false;
  assert.doesNotMatch(await documentOf(reportPage(results)), /software adapter/);
});

Deno.test("the address keeps the menus and the sort through anchors, reloads and Back", async () => {
  await withPage(await documentOf(reportPage(syntheticResults(FEW))), async (page) => {
    assert.deepEqual(await menus(page), ["16", "", ""]);
    await page.selectOption("#selectors [name=sigma]", "2");
    await page.selectOption("#selectors [name=family]", "sparse");
    await page.locator("#results").getByRole("button", { name: "PSNR" }).click();
    await page.locator("#contents").getByRole("link", { name: "Method" }).click();
    assert.match(page.url(), /\.html\?sigma=2&family=sparse&sort=-psnr#method$/);

    await page.reload();
    assert.deepEqual(await menus(page), ["2", "", "sparse"]);
    assert.deepEqual(await column(page, 1), ["c", "b", "a"]);
    const { y } = (await page.locator("#method").boundingBox())!;
    assert.ok(y >= 0 && y < 200, `the anchor is ${y} px down the window`);

    await page.selectOption("#selectors [name=family]", "");
    await page.locator("#results").getByRole("button", { name: "Filter" }).click();
    assert.match(page.url(), /\?sigma=2&sort=filter#method$/);
    await page.goBack();
    assert.deepEqual(await column(page, 1), ["c", "b", "a"]);

    await page.goto(
      page.url().replace(/\?.*/, "?sigma=3&image=coffee&family=%22]%&sort=-own-shape"),
    );
    assert.deepEqual(await menus(page), ["16", "coffee", ""]);
    assert.equal(await page.locator("#results [aria-sort=ascending]").innerText(), "Time (ms)");
  });
});

Deno.test("the size and format menus choose the times, and one σ gets no chart against σ", async () => {
  const results = syntheticResults({ families: { sparse: ["a"] }, sigmas: [4] });
  const timeMs = (median: number) => ({ median, low: median, high: median, samples: [] });
  results.timing.push(
    { ...results.timing[0]!, width: 640, height: 360, timeMs: timeMs(7) },
    { ...results.timing[0]!, width: 640, height: 360, format: "rgba32float", timeMs: timeMs(9) },
  );
  await withPage(await documentOf(reportPage(results)), async (page) => {
    assert.equal(await page.locator("#scaling, [href='#scaling']").count(), 0);
    await page.selectOption("#selectors [name=size]", "640x360");
    assert.deepEqual(await column(page, 2), ["7.00"]);
    await page.selectOption("#selectors [name=format]", "rgba32float");
    assert.deepEqual(await column(page, 2), ["9.00"]);
  });
});

Deno.test("the downloads hold the whole run, whatever is selected", async () => {
  const results = syntheticResults({ ...FEW, images: ["</script><b>", "σ"] });
  await withPage(await documentOf(reportPage(results)), async (page) => {
    async function download(name: string): Promise<string> {
      const [file] = await Promise.all([
        page.waitForEvent("download"),
        page.getByRole("button", { name: `Download ${name}` }).press("Enter"),
      ]);
      assert.equal(file.suggestedFilename(), `results.${name.toLowerCase()}`);
      return await Deno.readTextFile(await file.path());
    }
    await page.selectOption("#selectors [name=family]", "pyramid");
    assert.deepEqual(
      parseResults(JSON.parse(await download("JSON")), "download"),
      parseResults(results, "stored"),
    );
    assert.equal(await download("CSV"), resultsCsv([results]));
  });
});

Deno.test("the theme follows the system until it is toggled, and paper is always light", async () => {
  await withPage(await documentOf(reportPage(syntheticResults(FEW))), async (page) => {
    const colours = (): Promise<unknown[]> =>
      page.evaluate(() => [
        getComputedStyle(document.body).color,
        (globalThis as unknown as { Chart: typeof Chart }).Chart.defaults.color,
      ]);
    const light = ["rgb(29, 33, 39)", "#5b636e"];
    const dark = ["rgb(231, 233, 236)", "#a0a8b3"];
    assert.deepEqual(await colours(), light);
    await page.emulateMedia({ colorScheme: "dark" });
    await page.locator("#theme[aria-pressed=true]").waitFor();
    assert.deepEqual(await colours(), dark);
    await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
    assert.deepEqual(await colours(), light);
    await page.evaluate(() => dispatchEvent(new Event("afterprint")));
    assert.deepEqual(await colours(), dark);
    await page.locator("#theme").press("Space");
    assert.deepEqual(await colours(), light);
    await page.reload();
    assert.deepEqual(await colours(), light);
  });
});

Deno.test("the charts against σ start with the front and one's own, and take others", async () => {
  const results = syntheticResults({
    families: { baseline: ["dual", "kawase", "mipmap"], custom: ["mine"] },
    sigmas: [4, 16],
  });
  // `dual` beats all the others in both time and PSNR.
  for (const entry of results.quality) entry.psnr = entry.filter === "dual" ? 60 : 40;
  for (const { filter, timeMs } of results.timing) timeMs!.median = filter === "dual" ? 1 : 2;
  await withPage(await documentOf(reportPage(results)), async (page) => {
    const lineCount = async () => (await points(page, "time-by-sigma")).length / 2;
    assert.equal(await lineCount(), 2);
    await page.getByText("Add other filters").click();
    assert.deepEqual(await page.locator("#line-choices label").allInnerTexts(), [
      " kawase",
      " mipmap",
    ]);
    await page.getByRole("checkbox", { name: "mipmap" }).check();
    await page.reload();
    assert.equal(await lineCount(), 3);
    await page.getByText("Add other filters").click();
    await page.click("#all-lines");
    assert.equal(await lineCount(), 4);
    await page.click("#front-lines");
    assert.equal(await lineCount(), 2);
  });
});

Deno.test("the answer and the contents work without script", async () => {
  await withPage(await documentOf(reportPage(syntheticResults(FEW))), async (page) => {
    assert.match(await page.locator("#answer").innerText(), /σ 16[^]* ms/);
    assert.equal(await page.locator("#selectors:visible, #theme:visible").count(), 0);
    const links = await page.locator("#contents a:visible, #answer a").all();
    assert.ok(links.length > 3);
    for (const href of new Set(await Promise.all(links.map((a) => a.getAttribute("href"))))) {
      assert.ok(await page.locator(href!).isVisible(), `${href} leads nowhere`);
    }
  }, { javaScriptEnabled: false });
});

Deno.test("axe-core finds nothing serious in light or dark, wide or narrow", async () => {
  const results = syntheticResults({ ...FEW, sigmas: [4, 16] });
  Object.assign(results.timing[2]!, { status: "failed", reason: "Lost", timeMs: undefined });
  await withPage(await documentOf(reportPage(results)), async (page) => {
    for (const width of [1200, 360]) {
      await page.setViewportSize({ width, height: 800 });
      for (const theme of ["dark", "light"]) {
        await page.click("#theme");
        assert.equal(await page.getAttribute("html", "data-theme"), theme);
        await assertAccessible(page);
      }
    }
  });
});
