import assert from "node:assert/strict";
import { flagSetsFor } from "./flags.ts";
import { findBrowser, inBrowser } from "./launch.ts";

/** A page that takes its adapter for what the user agent names, so that flags decide what it gets. */
const PAGE = `<script>
  if (navigator.userAgent === "no-adapter") navigator.gpu.requestAdapter = async () => null;
  if (navigator.userAgent === "hardware") {
    // As Chromium may just after it starts, it has none for the first request.
    navigator.gpu.requestAdapter = async () => {
      delete navigator.gpu.requestAdapter;
      return null;
    };
    Object.defineProperty(GPUAdapter.prototype, "info", { value: { description: "A GPU" } });
  }
</script>`;

const [PLAIN] = flagSetsFor([], false);
const named = (name: string) => [...PLAIN!, `--user-agent=${name}`];

function chosenAmong(flagSets: string[][]) {
  return inBrowser(findBrowser(), PAGE, async (page, adapter) => {
    return [await page.evaluate(() => navigator.userAgent), adapter?.isSoftware];
  }, flagSets);
}

Deno.test("flags that fail to start or give no adapter give way to the first that reach a GPU", async () => {
  const flagSets = [["--version"], named("no-adapter"), named("hardware"), named("last")];
  assert.deepEqual(await chosenAmong(flagSets), ["hardware", false]);
});

Deno.test("where no flags reach a GPU the last are used, and the adapter is known as software", async () => {
  const software = (name: string) => [...named(name), "--use-webgpu-adapter=swiftshader"];
  assert.deepEqual(await chosenAmong([software("first"), software("last")]), ["last", true]);
});
