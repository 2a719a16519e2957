import assert from "node:assert/strict";
import { findFilter } from "../../filters/catalogue.ts";
import type { Filter } from "../../filters/filter.ts";
import { imageSource } from "../../host/images/sources.ts";
import { UnsupportedError } from "../../support/errors.ts";
import { range } from "../../support/numbers.ts";
import { viewersIn } from "../results/pictures.ts";
import { planRun } from "../run/run.ts";
import { contextPredicting, smallSuite } from "../testing.ts";

const context = await contextPredicting(1e-5);
const mipmap = findFilter("mipmap");
const OPTIONS = { pictures: true, untimed: true };
const names = (kept: { filter: string; sigma: number }[] = []) =>
  kept.map(({ filter, sigma }) => `${filter} ${sigma}`).sort();

Deno.test("a large suite pictures its first image, and draws a card at the scored σ nearest 16", async () => {
  const narrow: Filter = {
    ...mipmap,
    id: "narrow",
    plan(request) {
      if (request.sigma > 10) throw new UnsupportedError("too wide");
      return mipmap.plan(request);
    },
  };
  const images = ["edge", "chelsea"].map(imageSource);
  // Filters that refuse every σ make the suite large at no cost.
  const idle = range(9).map((index): Filter => ({
    ...mipmap,
    id: `idle-${index}`,
    plan() {
      throw new UnsupportedError("never");
    },
  }));
  const suite = smallSuite([mipmap, narrow, ...idle], { images, sigmas: [2, 14, 4] });
  const run = await planRun(context, suite, OPTIONS);
  await run.measure();
  const { viewer, otherViewers, cards, failures } = run.pictures;
  assert.equal(otherViewers, undefined);
  assert.deepEqual([viewer!.image, viewer!.references.length, failures], ["edge", 3, undefined]);
  assert.deepEqual(
    names(viewer!.outputs),
    ["mipmap 14", "mipmap 2", "mipmap 4", "narrow 2", "narrow 4"],
  );
  assert.deepEqual(names(cards), ["mipmap 14", "narrow 4"]);
});

Deno.test("a small suite pictures each image, border and rounding", async () => {
  const suite = smallSuite([mipmap], {
    images: ["edge", "chelsea"].map(imageSource),
    borders: ["clamp", "mirror"],
    roundings: ["nearest", "truncate"],
  });
  const run = await planRun(context, suite, OPTIONS);
  await run.measure();
  const viewers = viewersIn(run.pictures);
  assert.deepEqual(
    viewers.map(({ image, settings }) => `${image} ${settings!.rounding}`),
    ["edge nearest", "edge truncate", "chelsea nearest", "chelsea truncate"],
  );
  const { outputs, references } = viewers.at(-1)!;
  assert.deepEqual(outputs.map(({ border }) => border), ["clamp", undefined]);
  assert.notEqual(references[0]!.url, references[1]!.url);
  assert.deepEqual(
    run.pictures.cards!.map(({ settings }) => `${settings!.border} ${settings!.rounding}`),
    ["clamp nearest", "clamp truncate", "undefined nearest", "undefined truncate"],
  );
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
