import assert from "node:assert/strict";
import { withPage } from "../testing.ts";
import { renderJunit } from "./junit.ts";
import { AWKWARD, comparisonOf, mixedComparison } from "./testing.ts";

Deno.test("only regressions fail, and unsure and unjudged checks are skipped", () => {
  const xml = renderJunit(mixedComparison());
  assert.match(xml, /<testsuites name="blurbench" tests="7" failures="1" errors="0" skipped="2">/);
  assert.deepEqual(xml.match(/<(failure|skipped)/g), ["<skipped", "<failure", "<skipped"]);
});

Deno.test("an XML parser reads names with markup and control characters", async () => {
  const xml = renderJunit(
    comparisonOf({ [AWKWARD]: [{ verdict: "worse", subject: AWKWARD, message: AWKWARD }] }),
  );
  await withPage("<!DOCTYPE html>", async (page) => {
    const parsed = await page.evaluate((xml) => {
      const tree = new DOMParser().parseFromString(xml, "text/xml");
      return [
        tree.querySelector("parsererror")?.textContent,
        tree.querySelector("testsuite")?.getAttribute("name"),
      ];
    }, xml);
    assert.deepEqual(parsed, [
      undefined,
      'a|b <img src="x"> `c` @team #1 &amp;\n# d\ufffd\ufffd[31m\ufffd\ufffd',
    ]);
  });
});
