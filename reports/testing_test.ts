import assert from "node:assert/strict";
import { DENO } from "../host/platform.ts";
import { html } from "./page/markup.ts";
import { renderPage } from "./page/page.ts";
import { assertAccessible, withPage } from "./testing.ts";

Deno.test("the accessibility check passes a plain page and fails a nameless button", async () => {
  await withPage(await renderPage(DENO, { title: "A", body: html`<h1>A</h1>` }), async (page) => {
    await assertAccessible(page);
    await page.evaluate(() => document.body.append(document.createElement("button")));
    await assert.rejects(assertAccessible(page), /button-name/);
  });
});

Deno.test("pages share a browser, but not their storage", async () => {
  const browsers = new Set();
  for (const visit of ["first", "second"]) {
    await withPage("<title>A</title>", async (page) => {
      browsers.add(page.context().browser());
      assert.equal(await page.evaluate(() => localStorage.getItem("visit")), null);
      await page.evaluate((visit) => localStorage.setItem("visit", visit), visit);
    });
  }
  assert.equal(browsers.size, 1);
});
