import assert from "node:assert/strict";
import { documentOf, predictedResults, withPage } from "../testing.ts";
import { reportPage } from "./report.ts";

Deno.test("the Time menu switches the answer and the table, and stays in the address", async () => {
  await withPage(await documentOf(reportPage(predictedResults())), async (page) => {
    const winners = () => page.locator("tbody td:nth-child(2) .winner a:visible").allInnerTexts();
    assert.deepEqual(await winners(), ["quick", "quick", "slow", "slow"]);
    await page.selectOption("#selectors [name=time]", "card");
    await page.reload();
    assert.deepEqual(await winners(), ["slow", "slow"]);
    assert.match(await page.innerText("#results thead"), /Predicted time \(ms\)/);
    const times = await page.locator("#results tbody td:nth-child(2)").allInnerTexts();
    assert.deepEqual(times, ["0.0500", "0.200", "0.210", "0.900", "≥0.100", "—"]);
    assert.doesNotMatch((await page.locator("#results .front").allInnerTexts()).join(), /bounded/);
    assert.match(await page.innerText("#trade-off figcaption"), /predicted for card at 1920×1080/);
  });
});
