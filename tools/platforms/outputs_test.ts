import assert from "node:assert/strict";
import { difference } from "../../bench/metrics/psnr.ts";
import { exactBlur } from "../../bench/reference/exact.ts";
import { CATALOGUE } from "../../filters/catalogue.ts";
import { borderOf } from "../../filters/filter.ts";
import { DENO } from "../../host/platform.ts";
import { asUploaded } from "../../image/formats.ts";
import { ROUNDINGS } from "../../image/rounding.ts";
import { callInBrowser } from "../in_browser.ts";
import outputs, { type Outputs, SIGMA, smallFrame } from "./outputs.ts";

Deno.test("every built-in filter runs in Chromium as it does in Deno", async (test) => {
  const theirs = await callInBrowser<Outputs>(
    new URL("./outputs.ts", import.meta.url),
    "astronaut",
  );
  const ours = await outputs(DENO);

  await test.step("in float32, the images agree to 60 dB", () => {
    const scores = CATALOGUE.map(({ id }) =>
      [id, difference(theirs.images.float32[id]!, ours.images.float32[id]!).psnr] as const
    );
    assert.deepEqual(scores.filter(([, psnr]) => !(psnr >= 60)), []);
  });

  await test.step("each adapter's own rounding is found", () => {
    assert.ok(theirs.rounding && ours.rounding);
  });

  await test.step("in float16, under either rounding, the scores agree within 0.5 dB", async () => {
    const frame = await smallFrame();
    const image = asUploaded(frame.image, "rgba16float");
    const gaps = CATALOGUE.flatMap((filter) => {
      const blurMap = filter.takes?.includes("blurMap") ? frame.blurMap : undefined;
      const exact = exactBlur(DENO, { image, blurMap }, { sigma: SIGMA, border: borderOf(filter) });
      return ROUNDINGS.map((rounding) => {
        const [inBrowser, inDeno] = [theirs, ours]
          .map(({ images }) => difference(images[rounding][filter.id]!, exact).psnr);
        return { id: filter.id, rounding, inDeno, gapDb: Math.abs(inBrowser! - inDeno!) };
      });
    });
    assert.deepEqual(gaps.filter(({ gapDb }) => !(gapDb <= 0.5)), []);
  });
});
