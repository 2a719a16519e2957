import assert from "node:assert/strict";
import { basename, join } from "node:path";
import type { Page } from "playwright-core";
import type { Results } from "../../bench/results/results.ts";
import { git } from "../../ci/git.ts";
import { pageSuiteOf } from "../../config/suite.ts";
import { CATALOGUE } from "../../filters/catalogue.ts";
import { noise } from "../../gpu/testing.ts";
import { WEBGPU_FLAGS } from "../../host/browser/flags.ts";
import { writeImage } from "../../host/images/write.ts";
import { readResults } from "../../host/stored.ts";
import { assertAccessible, countDrawnCharts, withPage } from "../../reports/testing.ts";
import { blurbench, inFolder, refuses, ROOT, succeeds } from "../testing.ts";
import { pageCommand } from "./page.ts";

const EXAMPLES = join(import.meta.dirname!, "../../examples");
const MODULE = `import { planStages } from "blurbench";
export default { id: "mine", plan: (request) => planStages(request, [{ label: "t", taps: [-1, 1].map((dx) => ({ dx, dy: 0, weight: 0.5 })) }]) };`;
/**
 * Hides the tab from inside the worker as the first case is scored. The run then waits before its
 * next timing, however fast the machine is, until the test shows the tab or stops it.
 */
const PAUSING_MODULE = `${MODULE}
if (globalThis.importScripts) {
  const post = self.postMessage;
  self.postMessage = (message) => {
    if (message.progress?.entry?.image) {
      self.onmessage({ data: { hidden: true } });
      self.postMessage = post;
    }
    post.call(self, message);
  };
}`;
const PHONE = { viewport: { width: 360, height: 700 }, args: WEBGPU_FLAGS };

async function built(folder: string, flags: string): Promise<string> {
  await succeeds(folder, `page ${flags} --out .`);
  return Deno.readTextFileSync(join(folder, "bench.html"));
}

async function downloaded(
  page: Page,
  folder: string,
  within = "#outcome",
): Promise<Results & { fileName: string }> {
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    page.locator(within).getByRole("link").first().press("Enter"),
  ]);
  await file.saveAs(join(folder, "results.json"));
  return { ...readResults(join(folder, "results.json")), fileName: file.suggestedFilename() };
}

const waitForStatus = (page: Page, text: RegExp) =>
  page.getByRole("status").filter({ hasText: text }).waitFor();

function assertNamesNoFolder(document: string, folder: string): void {
  for (const name of [basename(folder), ROOT, `${basename(ROOT)}/examples`]) {
    assert.ok(!document.includes(name), `the page names ${name}`);
  }
}

inFolder(
  "a page names no folder of its author's, and warns if their own text does",
  async (folder) => {
    const project = join(folder, "project");
    Deno.mkdirSync(project);
    for (const path of ["shot.png", "project/shot.png", "map.png"]) {
      await writeImage(join(folder, path), noise({ width: 8, height: 8 }));
    }
    Deno.writeTextFileSync(join(folder, "blurbench.json"), "{}");
    const flags =
      `--plugin ${EXAMPLES}/bloom.json --config ${folder}/blurbench.json --out ${folder} ` +
      `--images ${project},../../${basename(folder)}/shot.png --scenes ${folder}/map.png`;
    const quiet = await blurbench(project, `page ${flags} --shape ${folder}/shot.png`);
    assert.deepEqual([quiet.code, quiet.stderr], [0, ""]);
    assertNamesNoFolder(Deno.readTextFileSync(join(folder, "bench.html")), folder);

    const notes = `"${Deno.realPathSync(project)}/notes"`;
    Deno.writeTextFileSync(join(project, "mine.js"), MODULE.replace('"t"', notes));
    const { stderr } = await blurbench(project, "page --plugin mine.js");
    assert.match(stderr, /Warning: the text of a plug-in .* names ".*project"/);
  },
);

Deno.test("the help of page gives the defaults that a page gets", async () => {
  const { images, sigmas, budgetMs, artefacts } = await pageSuiteOf({}, CATALOGUE);
  const helpOf = (name: string) =>
    pageCommand.options.find(({ long }) => long === name)!.description;
  assert.ok(helpOf("--images").endsWith(`(default: ${images.map(({ name }) => name).join(", ")})`));
  assert.ok(helpOf("--sigma").endsWith(`(default: ${sigmas})`));
  assert.ok(helpOf("--budget").endsWith(`(default: ${budgetMs / 1000})`));
  assert.equal(helpOf("--artefacts").includes("default"), artefacts);
  assert.match(helpOf("--filters"), /default: copy, /);
});

inFolder(
  "a visitor runs the page by keyboard, with plug-ins and files inside, and gets the report and results",
  async (folder) => {
    Deno.writeTextFileSync(join(folder, "mine.js"), MODULE);
    await writeImage(join(folder, "shot.exr"), noise({ width: 40, height: 30 }));
    const pipeline = Deno.readTextFileSync(join(EXAMPLES, "separable.json"))
      .replaceAll('"separable.frag"', JSON.stringify(join(EXAMPLES, "separable.frag")));
    Deno.writeTextFileSync(join(folder, "separable.json"), pipeline);
    const flags = `--plugin ${folder}/mine.js --plugin=${folder}/separable.json ` +
      `--filters copy,dual,mine,separable --images ${folder}/shot.exr --sigma 2 --size 40x30`;
    const document = await built(folder, flags);
    assertNamesNoFolder(document, folder);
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
  "nothing is timed while the tab is hidden, and a stopped or reloaded run loses no results",
  async (folder) => {
    Deno.writeTextFileSync(join(folder, "mine.js"), PAUSING_MODULE);
    const flags = "--plugin mine.js --filters dual,mine --images camera --size 32x32 --sigma 1,2";
    const document = await built(folder, flags);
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
      await page.locator("#live canvas").waitFor();
      assert.equal(await countDrawnCharts(page), 1);
      await hide(false);
      await waitForStatus(page, /Finished. 8 cases/);

      const report = page.frameLocator("iframe");
      // The report's script sets the menus as it starts, and then fills this table.
      await report.locator("#results tbody tr").first().waitFor();
      const menu = report.locator("select[name=sigma]").first();
      const otherSigma = await menu.inputValue() === "1" ? "2" : "1";
      await menu.selectOption(otherSigma);
      await report.locator('nav a[href$="#environment"]').click();
      await report.locator("#environment:target").waitFor();
      assert.equal(await menu.inputValue(), otherSigma);

      await page.getByRole("button", { name: "Run again" }).click();
      await page.locator("#live canvas").waitFor();
      await page.getByRole("button", { name: "Stop" }).click();
      await waitForStatus(page, /Stopped/);
      assert.match(await report.locator("#stopped-notice").innerText(), /of its 8 cases/);
      await page.getByLabel("Name this device").fill("<b>Ann's</b> phone");
      await assertAccessible(page);

      await page.reload();
      await waitForStatus(page, /finished before/);
      const whole = await downloaded(page, folder);
      assert.ok(whole.quality.every(({ status }) => status === "ok"));
      assert.equal(whole.environment.deviceName, "<b>Ann's</b> phone");
      await page.getByRole("button", { name: "Show its report" }).click();
      await report.locator("#stopped-notice").waitFor();
      const { quality, fileName } = await downloaded(page, folder);
      assert.deepEqual([quality[0]!.status, quality.at(-1)!.reasonCode], ["ok", "not-reached"]);
      assert.equal(fileName, "results-b-ann-s-b-phone.partial.json");

      // The same filters by name, of which one has other code.
      Deno.writeTextFileSync(join(folder, "mine.js"), PAUSING_MODULE.replace("-1, 1", "-2, 2"));
      Deno.writeTextFileSync(new URL(page.url()), await built(folder, flags));
      await page.reload();
      await waitForStatus(page, /Ready/);
      assert.ok(await page.locator("#outcome").isHidden());
      assert.equal(await page.locator("#other-suites li").count(), 2);
      assert.deepEqual((await downloaded(page, folder, "#other-suites")).quality, quality);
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
    for (const where of ["--out deno", "--browser --device-name laptop --out browser"]) {
      await succeeds(
        folder,
        `run --filters mipmap,cascade,gaussian-separable ${small} --no-artefacts ${where}`,
      );
    }
    assert.ok(readResults(join(folder, "browser/results.json")).environment.browser);
    assert.equal(
      readResults(join(folder, "browser/results.json")).environment.deviceName,
      "laptop",
    );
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
