import assert from "node:assert/strict";
import { encode } from "fast-png";
import { DENO } from "../../host/platform.ts";
import { renderPage } from "../page/page.ts";
import { withPage } from "../testing.ts";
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
        before: url,
        after: url,
        difference: url,
        differenceScale: 0.025,
      },
    ]),
  );
  await withPage(document, async (page) => {
    assert.match(await page.innerText("h1"), /^Failed: 1 regression/);
    assert.match(await page.innerText("section"), /PSNR fell by 3 dB/);
    assert.match(await page.innerText(".scale"), /^0\s+0\.025$/);
    assert.match(await page.innerText("#time"), /1\.08× \(0\.97–1\.21\)/);
    assert.deepEqual(
      await page.evaluate(() => [...globalThis.document.images].map((image) => image.naturalWidth)),
      [1, 1, 1],
    );
    assert.equal(await page.evaluate(() => globalThis.document.documentElement.scrollWidth), 375);
  }, { viewport: { width: 375, height: 700 } });
});
