import assert from "node:assert/strict";
import { difference } from "../../bench/metrics/psnr.ts";
import { CATALOGUE } from "../../filters/catalogue.ts";
import { DENO } from "../../host/platform.ts";
import type { Image } from "../../image/image.ts";
import { callInBrowser } from "../in_browser.ts";
import outputs from "./outputs.ts";

Deno.test("every built-in filter runs in Chromium, and gives Deno's image to 60 dB", async () => {
  const theirs = await callInBrowser<Record<string, Image>>(
    new URL("./outputs.ts", import.meta.url),
    "astronaut",
  );
  const scores = Object.entries(await outputs(DENO)).map(([id, image]) =>
    [id, difference(theirs[id]!, image).psnr] as const
  );
  assert.equal(scores.length, CATALOGUE.length);
  assert.deepEqual(scores.filter(([, psnr]) => !(psnr >= 60)), []);
});
