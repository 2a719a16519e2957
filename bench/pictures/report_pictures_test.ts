import assert from "node:assert/strict";
import { findFilter } from "../../filters/catalogue.ts";
import type { Filter } from "../../filters/filter.ts";
import { imageSource } from "../../host/images/sources.ts";
import { UnsupportedError } from "../../support/errors.ts";
import { planRun } from "../run/run.ts";
import { contextPredicting, smallSuite } from "../testing.ts";

const context = await contextPredicting(1e-5);
const mipmap = findFilter("mipmap");
const OPTIONS = { pictures: true, untimed: true };
const names = (kept: { filter: string; sigma: number }[] = []) =>
  kept.map(({ filter, sigma }) => `${filter} ${sigma}`).sort();

Deno.test("the first image is pictured at each σ, and a card at the scored σ nearest 16", async () => {
  const narrow: Filter = {
    ...mipmap,
    id: "narrow",
    plan(request) {
      if (request.sigma > 10) throw new UnsupportedError("too wide");
      return mipmap.plan(request);
    },
  };
  const images = ["edge", "chelsea"].map(imageSource);
  const suite = smallSuite([mipmap, narrow], { images, sigmas: [2, 14, 4] });
  const run = await planRun(context, suite, OPTIONS);
  await run.measure();
  const { viewer, cards, failures } = run.pictures;
  assert.deepEqual([viewer!.image, viewer!.references.length, failures], ["edge", 3, undefined]);
  assert.deepEqual(
    names(viewer!.outputs),
    ["mipmap 14", "mipmap 2", "mipmap 4", "narrow 2", "narrow 4"],
  );
  assert.deepEqual(names(cards), ["mipmap 14", "narrow 4"]);
});

Deno.test("pictures that fail, even by losing the device, change no case", async () => {
  const suite = smallSuite([mipmap, findFilter("dual")]);
  const expected = (await (await planRun(context, suite, { untimed: true })).measure()).quality;

  const run = await planRun(context, suite, OPTIONS);
  const { pictures } = run;
  Object.defineProperty(pictures, "viewer", { get: () => assert.fail("no room") });
  const predictMs = context.predictMs.bind(context);
  // Every case is planned by now, so only a card's pictures ask.
  context.predictMs = (plan) => {
    context.gpu.device.destroy();
    return predictMs(plan);
  };
  assert.deepEqual((await run.measure()).quality, expected);
  assert.deepEqual(expected.map(({ status }) => status), ["ok", "ok"]);
  assert.match(pictures.failures![0]!, /^mipmap on chelsea, σ 4.*: no room$/);
  assert.match(JSON.stringify(pictures.cards![0]!.impulse), /device was lost/);
});
