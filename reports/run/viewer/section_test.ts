import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { bandOf, HEAT_COLOURS } from "../../../bench/pictures/heat_map.ts";
import { assertAccessible, documentOf, syntheticResults, withPage } from "../../testing.ts";
import { syntheticPictures } from "../cards/testing.ts";
import { reportPage } from "../report.ts";
import { INPUT } from "./comparison.ts";
import { viewerSection } from "./section.ts";

const HOSTILE = "</script><b>";
const results = syntheticResults({ families: { baseline: ["dual", HOSTILE] }, sigmas: [2, 8, 32] });
const caseOf = (filter: string, sigma: number) =>
  results.quality.find((entry) => entry.filter === filter && entry.sigma === sigma)!;
Object.assign(caseOf(HOSTILE, 32), { status: "skipped", reason: "too <i>slow", psnr: undefined });
Object.assign(caseOf(HOSTILE, 2), { psnr: 41.26, maxError: 0.0312 });
const pictures = syntheticPictures(results);
const report = await documentOf(reportPage(results, pictures));

const part = (page: Page, selector: string) => page.locator(`#viewer ${selector}`);
const choose = (page: Page, name: string, value: string) =>
  part(page, `[name="${name}"]`).selectOption(value);
const split = (page: Page) => part(page, ".divider").getAttribute("aria-valuenow");

/** A place on the comparison, from shares of its width and height. */
async function at(page: Page, across: number, down = 0.5): Promise<{ x: number; y: number }> {
  await part(page, ".compare").evaluate((stage) => stage.scrollIntoView({ block: "center" }));
  const { x, y, width, height } = (await part(page, ".compare").boundingBox())!;
  return { x: x + across * width, y: y + down * height };
}

async function drag(page: Page, from: number, to: number): Promise<void> {
  const start = await at(page, from);
  const end = await at(page, to);
  await page.mouse.move(start.x, start.y);
  await page.mouse.down();
  await page.mouse.move(end.x, end.y, { steps: 2 });
  await page.mouse.up();
}

/** Asserts the zoom and top left corner of all four pictures, in stages. */
async function assertView(page: Page, expected: number[]): Promise<void> {
  const views = await part(page, ".stage img").evaluateAll((images) =>
    images.map((image) => {
      const [own, stage] = [image, image.closest(".stage")!].map((e) => e.getBoundingClientRect());
      return [own!.width, own!.x - stage!.x, own!.y - stage!.y]
        .map((px) => Math.round(20 * px / stage!.width) / 20 + 0);
    })
  );
  assert.deepEqual(views, [expected, expected, expected, expected]);
}

Deno.test("there is no viewer without pictures", () => {
  assert.equal(viewerSection(results).source, "");
});

Deno.test("any two sides are compared under the page's menus, and the link keeps them", () =>
  withPage(report, async (page) => {
    const { input, outputs, references } = pictures.viewer!;
    const kept = (filter: string, sigma: number) =>
      outputs.find((output) => output.filter === filter && output.sigma === sigma)!;
    const sources = (...names: string[]) =>
      Promise.all(names.map((name) => part(page, `.${name}`).getAttribute("src")));
    const shown = () => sources("left-picture", "right-picture");
    const text = (selector: string) => part(page, selector).first().innerText();

    await page.selectOption('#selectors [name="sigma"]', "2");
    assert.deepEqual(await shown(), [kept(HOSTILE, 2).url, references[0]!.url]);
    assert.match(await text(".side"), /^Left <\/script><b>\s+PSNR 41\.3 dB .*error 0\.031/s);
    await choose(page, "right", "dual");
    await page.reload();
    assert.deepEqual(await shown(), [kept(HOSTILE, 2).url, kept("dual", 2).url]);
    assert.deepEqual(
      await sources("left-heat", "right-heat"),
      [kept(HOSTILE, 2).heatMap, kept("dual", 2).heatMap],
    );
    await assertAccessible(page);

    await page.click('#contents [href="#viewer"]');
    await part(page, ".swap").press("Enter");
    await choose(page, "right", INPUT);
    assert.deepEqual(await shown(), [kept("dual", 2).url, input]);
    await page.goBack();
    await page.waitForSelector('#viewer .right-picture[alt="dual"]');
    assert.deepEqual(await shown(), [kept(HOSTILE, 2).url, kept("dual", 2).url]);

    await page.selectOption('#selectors [name="sigma"]', "32");
    assert.match(await text(".side"), /On astronaut it was skipped: too <i>slow\./);
    assert.equal(await part(page, ".panes").isVisible(), false);
    assert.deepEqual(await part(page, ".offer").allInnerTexts(), ["σ 2", "σ 8"]);
    await part(page, ".offer").last().press("Enter");
    assert.deepEqual(await shown(), [kept(HOSTILE, 8).url, kept("dual", 8).url]);

    await page.selectOption('#selectors [name="image"]', "coffee");
    assert.equal(await part(page, ".panes").isVisible(), false);
    assert.deepEqual(await part(page, ".offer").allInnerTexts(), ["astronaut"]);

    await page.goto(`${page.url().split("?")[0]}?left=gone&right=dual&sigma=8`);
    assert.equal(await text(".unknown"), "The link names “gone”, which this run did not score.");
    assert.deepEqual(await shown(), [kept(HOSTILE, 8).url, kept("dual", 8).url]);
  }));

Deno.test("the divider, zoom and pan answer to the mouse and the keyboard", () =>
  withPage(report, async (page) => {
    await drag(page, 0.8, 0.25);
    assert.equal(await split(page), "25");
    const topmost = async (across: number) =>
      page.evaluate(
        ({ x, y }) => document.elementFromPoint(x, y)!.className,
        await at(page, across),
      );
    assert.deepEqual([await topmost(0.1), await topmost(0.4)], ["left-picture", "right-picture"]);
    for (const [key, value] of [["ArrowRight", "27"], ["End", "100"], ["PageDown", "80"]]) {
      await part(page, ".divider").press(key!);
      assert.equal(await split(page), value);
    }

    await choose(page, "zoom", "2");
    await assertView(page, [2, -0.5, -0.5]);
    await drag(page, 0.2, 0.5);
    await assertView(page, [2, -0.2, -0.5]);
    await drag(page, 0.1, 0.6);
    await assertView(page, [2, 0, -0.5]);
    assert.equal(await split(page), "80");
    await drag(page, 0.8, 0.6);
    await part(page, ".divider").press("ArrowLeft");
    assert.equal(await split(page), "58");
    await part(page, ".compare").press("ArrowDown");
    await assertView(page, [2, 0, -0.6]);
    await part(page, ".compare").press("-");
    await assertView(page, [1, 0, 0]);
    const { x, y } = await at(page, 0.2, 0.3);
    await page.mouse.dblclick(x, y);
    await assertView(page, [2, -0.2, -0.3]);
  }));

Deno.test("on a phone a finger moves the divider, and the legend labels the scale in use", () =>
  withPage(report, async (page) => {
    const touch = await page.context().newCDPSession(page);
    const steps = [["touchStart", 0.5], ["touchMove", 0.6], ["touchMove", 0.75]] as const;
    for (const [type, across] of steps) {
      await touch.send("Input.dispatchTouchEvent", { type, touchPoints: [await at(page, across)] });
    }
    await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    assert.equal(await split(page), "75");

    const ticks = await part(page, ".ticks span").all();
    assert.equal(ticks.length, 4);
    assert.equal(await part(page, ".bands i").count(), HEAT_COLOURS.length);
    for (const tick of ticks) {
      const band = part(page, ".bands i").nth(bandOf(1.001 * Number(await tick.innerText())));
      const label = (await tick.boundingBox())!;
      const swatch = (await band.boundingBox())!;
      assert.ok(Math.abs(label.x + label.width / 2 - swatch.x) < 1);
    }
    assert.ok(await page.locator("#viewer").evaluate((e) => e.scrollWidth <= e.clientWidth));
  }, { viewport: { width: 360, height: 700 }, hasTouch: true }));
