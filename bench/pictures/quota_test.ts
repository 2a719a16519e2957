import assert from "node:assert/strict";
import { CATALOGUE } from "../../filters/catalogue.ts";
import { BORDERS } from "../../image/border.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { pictureQuota } from "./quota.ts";

const usual = { filters: [...CATALOGUE], sigmas: [...DEFAULTS.sigmas] };

Deno.test("the default suite pictures one image, and draws cards at one σ", () => {
  const quota = pictureQuota(usual);
  assert.deepEqual([quota.inputCount, quota.hasCardAtEachSigma], [1, false]);
  assert.ok(quota.covers({ border: "clamp" }), "a filter's own border is pictured");
});

Deno.test("borders and then roundings are pictured until the limit", () => {
  const quota = pictureQuota({
    ...usual,
    borders: [...BORDERS],
    roundings: ["nearest", "truncate"],
  });
  assert.ok(BORDERS.every((border) => quota.covers({ border, rounding: "nearest" })));
  assert.equal(quota.covers({ border: BORDERS.at(-1), rounding: "truncate" }), false);
});
