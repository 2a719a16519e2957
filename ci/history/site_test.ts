import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseResults } from "../../bench/results/parse.ts";
import { countDrawnCharts, syntheticResults, withPage } from "../../reports/testing.ts";
import { clamp, range } from "../../support/numbers.ts";
import { tempFolder } from "../../support/testing.ts";
import { buildSite } from "./site.ts";

const LATE = "</script><b>late";

/** The machine halves its speed at run 4. `dual` changes at run 8, and a filter joins at run 10. */
function resultsOf(run: number) {
  const baseline = ["dual", "kawase", "mipmap", ...run >= 10 ? [LATE] : []];
  const results = syntheticResults({ families: { baseline }, sigmas: [8] });
  results.environment.commit = `abcde${10 + run}`;
  results.environment.date = new Date(Date.UTC(2025, 0, 1, run)).toISOString();
  for (const { timeMs } of results.timing) timeMs!.median *= run >= 4 ? 2 : 1;
  if (run >= 8) {
    results.quality[0]!.psnr! -= 0.5;
    results.timing[0]!.timeMs!.median *= 1.5;
    results.timing[0]!.work!.passes++;
  }
  return results;
}

async function build(out: string, all: ReturnType<typeof resultsOf>[]): Promise<string> {
  const runs = all.map((results, run) => ({
    name: `runs/key/${run}`,
    label: `run ${run}`,
    environment: results.environment,
    subject: `<b>Change ${run}`,
    read: () => Promise.resolve(results),
  }));
  await buildSite(runs, { out, cwd: out, commitUrl: "https://example.invalid/{commit}" });
  return Deno.readTextFileSync(join(out, "index.html"));
}

Deno.test("from disk, the site leads from a step to its chart, to a report, and back", async () => {
  using folder = tempFolder();
  await build(folder.path, range(14).map(resultsOf));
  await withPage("<title>Blank</title>", async (blank) => {
    const page = await blank.context().newPage();
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("requestfailed", (request) => faults.push(request.url()));
    const drawn = () => page.locator("#work figcaption", { hasText: "Counted" }).waitFor();
    await page.goto(pathToFileURL(join(folder.path, "index.html")).href);
    await drawn();
    assert.equal(await countDrawnCharts(page), 3);
    assert.equal(await page.locator("h2").first().textContent(), "Steps and drifts");
    assert.equal(await page.locator("#steps h3").innerText(), "abcde18 <b>Change 8");
    const link = await page.locator("#steps h3 a").getAttribute("href");
    assert.equal(link, "https://example.invalid/abcde18");
    assert.deepEqual(await page.locator("#steps td:last-child").allTextContents(), [
      "28.830 dB → 28.330 dB",
      "×1.50 relative to other filters",
      "4 → 5",
    ]);
    const lateIsDrawn = () =>
      page.waitForFunction(
        `Chart.getChart(document.querySelector("#time canvas"))?.data.datasets[0].data[9] === null`,
      );
    await page.selectOption("[name=filter]", LATE);
    await lateIsDrawn();
    await page.reload();
    await lateIsDrawn();
    assert.equal(await page.inputValue("[name=filter]"), LATE);
    assert.equal(await page.locator("canvas:visible").count(), 3);
    assert.equal(await page.locator("b").count(), 0);

    await page.click("#runs a[href$='/13.html']");
    await page.locator("#results tbody tr").first().waitFor();
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.click("#download-json"),
    ]);
    const downloaded = JSON.parse(Deno.readTextFileSync(await download.path()));
    assert.deepEqual(downloaded, JSON.parse(JSON.stringify(parseResults(resultsOf(13), "run"))));
    await page.click("a[rel=up]");
    await drawn();
    assert.deepEqual(faults, []);
  });
});

Deno.test("the main page keeps its size, and names drifts and doubtful commits as such", async () => {
  using folder = tempFolder();
  const all = range(120).map((run) => {
    const results = resultsOf(0);
    const cpu = run === 114 ? "Rare CPU" : "Test CPU";
    const date = new Date(Date.UTC(2025, 0, 1, run)).toISOString();
    Object.assign(results.environment, { commit: `abcd${100 + run}`, date, cpu });
    results.quality[0]!.psnr! += Math.min(run, 60);
    results.timing[0]!.timeMs!.median *= 1.54 ** clamp((run - 70) / 30, 0, 1);
    results.timing[1]!.timeMs!.median *= run >= 114 ? 2 : 1;
    return results;
  });
  const page = await build(folder.path, all);
  assert.match(page, /\+54% over 30 runs/);
  assert.match(page, /One of 2 commits/);
  assert.equal(page.match(/<article/g)!.length, 8);
  assert.equal(page.match(/<th scope="row">/g)!.length, 20);
  const linked = (text: string) =>
    Deno.readTextFileSync(join(folder.path, RegExp(`href="([^"]+)">${text}<`).exec(page)![1]!));
  assert.equal(linked("All 62").match(/<article/g)!.length, 62);
  assert.equal(linked("All 120 runs").match(/<th scope="row">/g)!.length, 120);
});
