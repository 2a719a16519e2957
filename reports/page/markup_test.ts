import assert from "node:assert/strict";
import { html } from "./markup.ts";

Deno.test("a template escapes text once and keeps nested markup", () => {
  const inner = html`<i>${`<"&'>`}</i>`;
  assert.equal(html`<p>${[inner]}</p>`.source, "<p><i>&#60;&#34;&#38;&#39;&#62;</i></p>");
});

Deno.test("a template writes zero but not absent values", () => {
  assert.equal(html`${[0, false, null, undefined]}`.source, "0");
});
