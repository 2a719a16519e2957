import assert from "node:assert/strict";
import { encode } from "fast-png";
import { DENO } from "../../host/platform.ts";
import { renderPage } from "../page/page.ts";
import { assertAccessible, withPage } from "../testing.ts";
import { comparisonPage } from "./html.ts";
import { AWKWARD, mixedComparison } from "./testing.ts";

Deno.test("the page opens offline on a phone with the answer, pictures and intervals", async () => {
  const png = encode({ width: 1, height: 1, data: new Uint8Array(4) });
  const url = `data:image/png;base64,${btoa(String.fromCharCode(...png))}`;
  const document = await renderPage(
    DENO,
    comparisonPage({ ...mixedComparison(), notes: [AWKWARD] }, [
      {
        caseName: "dual",
        image: AWKWARD,
        measure: "quality",
        subject: "coffee",
        before: url,
        after: url,
        difference: url,
        differenceScale: 0.025,
      },
    ]),
  );
  await withPage(document, async (page) => {
    assert.match(await page.innerText("h1"), /^Failed: 1 regression/);
    assert.match(await page.innerText("#regressions"), /PSNR fell by 3 dB/);
    assert.match(await page.innerText("#regressions li .scale"), /^0\s+0\.025$/);
    assert.match(await page.innerText("#time"), /1\.08× \(0\.97–1\.21\)/);
    assert.deepEqual(
      await page.evaluate(() => [...globalThis.document.images].map((image) => image.naturalWidth)),
      [1, 1, 1],
    );
    assert.equal(await page.evaluate(() => globalThis.document.documentElement.scrollWidth), 375);
  }, { viewport: { width: 375, height: 700 } });
});

Deno.test("the page is green or red, dated and accessible, in light and dark at 360 px", async () => {
  for (const passed of [true, false]) {
    const comparison = {
      ...mixedComparison(),
      passed,
      date: "2025-03-04T05:06:07.000Z",
      base: { label: "main", commit: "a".repeat(40) },
      head: { label: "working tree", commit: "b".repeat(40) },
      warnings: [AWKWARD],
    };
    await withPage(await renderPage(DENO, comparisonPage(comparison, [])), async (page) => {
      assert.match(await page.innerText("header"), /a{10}[^]*b{10}[^]*2025-03-04 05:06 UTC/);
      const colour = await page.$eval("h1", (h1) => getComputedStyle(h1).backgroundColor);
      const [red, green] = colour.match(/\d+/g)!.map(Number);
      assert.equal(green! > red!, passed);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
      for (const colorScheme of ["light", "dark"] as const) {
        await page.emulateMedia({ colorScheme });
        await assertAccessible(page);
      }
    }, { viewport: { width: 360, height: 700 } });
  }
});
