import assert from "node:assert/strict";
import { join } from "node:path";
import type { Page } from "playwright-core";
import type { Results } from "../../bench/results/results.ts";
import { git } from "../../ci/git.ts";
import { noise } from "../../gpu/testing.ts";
import { WEBGPU_FLAGS } from "../../host/browser/flags.ts";
import { writeImage } from "../../host/images/write.ts";
import { readResults } from "../../host/stored.ts";
import { assertAccessible, countDrawnCharts, withPage } from "../../reports/testing.ts";
import { range } from "../../support/numbers.ts";
import { blurbench, inFolder, refuses, succeeds } from "../testing.ts";

const EXAMPLES = join(import.meta.dirname!, "../../examples");
const MODULE = `import { planStages } from "blurbench";
export default { id: "mine", plan: (request) => planStages(request, [{ label: "t", taps: [-1, 1].map((dx) => ({ dx, dy: 0, weight: 0.5 })) }]) };`;
const PHONE = { viewport: { width: 360, height: 700 }, args: WEBGPU_FLAGS };

async function built(folder: string, flags: string): Promise<string> {
  await succeeds(folder, `page ${flags} --out .`);
  return Deno.readTextFileSync(join(folder, "bench.html"));
}

async function downloaded(page: Page, folder: string): Promise<Results> {
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: "Download results.json" }).press("Enter"),
  ]);
  await file.saveAs(join(folder, "results.json"));
  return readResults(join(folder, "results.json"));
}

const waitForStatus = (page: Page, text: RegExp) =>
  page.getByRole("status").filter({ hasText: text }).waitFor({ timeout: 120_000 });

inFolder(
  "a visitor runs the page by keyboard, with plug-ins and files inside, and gets the report and results",
  async (folder) => {
    Deno.writeTextFileSync(join(folder, "mine.js"), MODULE);
    writeImage(join(folder, "shot.exr"), noise({ width: 40, height: 30 }));
    const flags =
      `--plugin mine.js --plugin ${EXAMPLES}/separable.json --filters copy,dual,mine,separable --images shot.exr --sigma 2 --size 40x30`;
    const document = await built(folder, flags);
    assert.ok(
      !document.includes(Deno.realPathSync(join(EXAMPLES, "../web"))),
      "it holds no path of this machine",
    );
    await withPage(document, async (page) => {
      await waitForStatus(page, /Ready/);
      await assertAccessible(page);
      await page.keyboard.press("Tab");
      await page.keyboard.press("Enter");
      await waitForStatus(page, /Finished. 8 cases/);
      await page.frameLocator("iframe").locator("#results tbody tr").nth(3).waitFor();
      assert.equal(await page.evaluate(() => globalThis.document.documentElement.scrollWidth), 360);
      const { environment, quality } = await downloaded(page, folder);
      assert.match(environment.browser!, /^Chrome \d+/);
      assert.ok(
        quality[3]!.parameter!.value > 1 && quality.every(({ ssim }) => ssim !== undefined),
      );
    }, PHONE);
    await succeeds(folder, "history add results.json --dir history");
    await succeeds(folder, "compare results.json results.json");
  },
);

inFolder(
  "nothing is timed while the tab is hidden, and stopping or reloading keeps what was finished",
  async (folder) => {
    const document = await built(
      folder,
      `--filters mipmap,dual --images camera --size 32x32 --sigma ${range(60).map((n) => n + 1)}`,
    );
    await withPage(document, async (page) => {
      const hide = (hidden: boolean) =>
        page.evaluate((value) => {
          Object.defineProperty(globalThis.document, "hidden", { value, configurable: true });
          globalThis.document.dispatchEvent(new Event("visibilitychange"));
        }, hidden);
      await hide(true);
      await page.getByRole("button", { name: "Run" }).click();
      await page.waitForTimeout(1500);
      assert.equal(await page.locator("#step").textContent(), "");
      await hide(false);
      await page.locator("#live canvas").waitFor({ timeout: 60_000 });
      assert.equal(await countDrawnCharts(page), 1);
      await page.getByRole("button", { name: "Stop" }).click();
      await waitForStatus(page, /Stopped/);
      await page.reload();
      await waitForStatus(page, /finished before/);
      const { quality } = await downloaded(page, folder);
      assert.deepEqual([quality[0]!.status, quality.at(-1)!.reasonCode], ["ok", "not-reached"]);
    }, PHONE);
  },
);

inFolder("with no WebGPU or on an insecure address, the page says what to do", async (folder) => {
  await withPage(await built(folder, "--filters copy"), async (page) => {
    const faults = [
      { script: "delete Navigator.prototype.gpu", advice: /no WebGPU. Use a current/ },
      {
        script: "Object.defineProperty(globalThis, 'isSecureContext', { value: false })",
        advice: /over https/,
      },
    ];
    for (const { script, advice } of faults) {
      await page.addInitScript(script);
      await page.reload();
      await waitForStatus(page, advice);
      assert.ok(await page.getByRole("button", { name: "Run" }).isDisabled());
    }
  }, PHONE);
  await refuses(
    folder,
    `page --plugin ${EXAMPLES}/magick.json --filters magick`,
    /a command, which a browser cannot run/,
  );
  Deno.writeTextFileSync(
    join(folder, "reads.js"),
    `import { readFileSync } from "node:fs"; readFileSync("reads.js");\nexport default { id: "x", plan() {} };`,
  );
  await refuses(folder, "page --plugin reads.js", /Cannot put reads.js in a page/);
});

inFolder(
  "run, recommend and gate drive a browser, and two devices give one answer",
  async (folder) => {
    const small = "--images chelsea --sigma 3 --size 48x32";
    for (const where of ["--out deno", "--browser --out browser"]) {
      await succeeds(
        folder,
        `run --filters mipmap,cascade,gaussian-separable ${small} --no-artefacts ${where}`,
      );
    }
    assert.ok(readResults(join(folder, "browser/results.json")).environment.browser);
    const both = "deno/results.json browser/results.json";
    const { winner, runnersUp } = JSON.parse(
      await succeeds(folder, `recommend --from ${both} --sigma 3 --min-psnr 55 --json`),
    );
    assert.deepEqual([winner, ...runnersUp].map(({ filter }) => filter).sort(), [
      "cascade",
      "gaussian-separable",
    ]);
    await refuses(
      folder,
      `recommend --from ${both} --sigma 7 --min-psnr 55`,
      /has no such cases. Choose among: σ 3/,
    );
    await succeeds(folder, `report ${both} --out both.html`);
    assert.match(
      Deno.readTextFileSync(join(folder, "both.html")),
      new RegExp(`Safe on all[^]*<b>${winner.filter}</b>`),
    );
    assert.match(
      await succeeds(folder, `recommend --browser --filters mipmap,cascade ${small} --min-psnr 55`),
      /^Use cascade/,
    );
    await refuses(folder, "run --browser-arg=--a", /--browser-arg needs --browser/);
    await refuses(folder, "run --browser --browser-arg gl", /"gl", which is no flag/);
    await refuses(folder, "run --browser nowhere", /no browser at "nowhere"/);

    await succeeds(folder, "init");
    await git(folder, ["init", "-b", "main"]);
    await git(folder, ["add", "blurs", "blurbench.json"]);
    await git(folder, ["-c", "user.name=test", "-c", "user.email=", "commit", "-m", "start"]);
    const shader = join(folder, "blurs/example.wgsl");
    Deno.writeTextFileSync(shader, Deno.readTextFileSync(shader).replace("-0.5 *", "-0.2 *"));
    const { code, stdout, stderr } = await blurbench(
      folder,
      `gate --browser --browser-arg=--use-webgpu-adapter=swiftshader --base main --seconds 0.1 --filters example --no-artefacts ${small}`,
    );
    assert.match(stderr, /reached no GPU, so it uses a software adapter, SwiftShader/);
    assert.match(stdout, /WORSE -\d/);
    assert.equal(code, 1);
  },
);
