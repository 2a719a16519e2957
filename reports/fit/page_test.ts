import assert from "node:assert/strict";
import { decode } from "fast-png";
import type { Milestone } from "../../fitter/search/search.ts";
import { DENO } from "../../host/platform.ts";
import { range } from "../../support/numbers.ts";
import { renderPage } from "../page/page.ts";
import { withPage } from "../testing.ts";
import { fitPage, type FitReport } from "./page.ts";

function curveOf(losses: number[]): Milestone[] {
  return losses.map((loss, n) => ({ seconds: n, iterations: n, candidates: 10 * n, loss }));
}

/** It leaves 0.75 of the light one pixel to the left, and 0.75 one to the right. */
const FIT: FitReport = {
  file: {
    id: "<b>mine",
    sigma: 1,
    passes: [{ taps: [[1, 0, 0.5], [-1, 0, 0.5]] }, { taps: [[0, 0, 2], [0, 0, -0.5]] }],
  },
  target: { radius: 0, weights: Float64Array.of(1) },
  targetName: "<img src=x>",
  lossName: "<i>",
  command: `blurbench fit --mask "</code>${"long".repeat(40)}.png"`,
  curve: curveOf([1, 0.1, 0.01]),
};

Deno.test("the page measures the filter, keeps text as text and fits a phone", async () => {
  const document = await renderPage(DENO, fitPage(FIT));
  assert.doesNotMatch(document, /<script/);
  await withPage(document, async (page) => {
    assert.equal(await page.locator("h1").innerText(), "<b>mine");
    assert.deepEqual(await page.locator("dd").allInnerTexts(), [
      "<img src=x>",
      "2",
      "4 (2 + 2)",
      "1.500000 (target 1.000000)",
      "0.71 px (target 0.00 px)",
      "1.5 (all error, over the target's 1 non-zero px)",
      "0.010 (<i>)",
      FIT.command,
    ]);
    const dots = await page.locator(".passes circle").evaluateAll((dots) =>
      dots.map((dot) => ["class", "cx", "r"].map((name) => dot.getAttribute(name)).join(" "))
    );
    assert.deepEqual(dots, [
      "positive 100.00 11.00",
      "positive -100.00 11.00",
      "positive 0.00 11.00",
      "negative 0.00 5.50",
    ]);
    await page.locator("summary").last().click();
    assert.equal(await page.locator("tr").last().innerText(), "0.0000\t0.0000\t-0.500000");
    assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 360);
  }, { viewport: { width: 360, height: 700 } });
});

Deno.test("too much light is warm, too little is blue, and no error is black", async () => {
  const pictures = [...(await renderPage(DENO, fitPage(FIT))).matchAll(/base64,([^"]+)/g)];
  assert.equal(pictures.length, 5);
  const { data } = decode(Uint8Array.fromBase64(pictures[2]![1]!));
  const warmth = range(9).map((at) => Math.sign(data[4 * at]! - data[4 * at + 2]!));
  assert.deepEqual(warmth, [0, 0, 0, 1, -1, 1, 0, 0, 0]);
});

Deno.test("the curve is on a log scale, at any length and with any loss", async () => {
  const lineOf = async (losses: number[]): Promise<string | undefined> => {
    const document = await renderPage(DENO, fitPage({ ...FIT, curve: curveOf(losses) }));
    assert.doesNotMatch(document.replace(/base64,[^"]+/g, ""), /NaN|Infinity|undefined/);
    return document.match(/class="line" d="([^"]+)"/)?.[1];
  };
  assert.equal(await lineOf([1, 0.1, 0.01]), "M0 0.0H0V0.0H160V85.0H320V170.0");
  assert.equal(await lineOf([Infinity, 1, 0]), "M160 0.0H160V0.0H320V190.0");
  assert.equal(await lineOf([0]), "M0 190.0H0V190.0");
  assert.equal(await lineOf([]), undefined);
  assert((await lineOf(range(200_000).map((n) => 1 / (1 + n))))!.length < 4000);
});
