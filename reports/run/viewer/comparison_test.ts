import assert from "node:assert/strict";
import type { QualityCase } from "../../../bench/results/results.ts";
import { predictedResults, syntheticResults } from "../../testing.ts";
import { syntheticPictures } from "../cards/testing.ts";
import type { Choice } from "../choice.ts";
import { sideCaptions } from "./captions.ts";
import { Comparisons, EXACT, INPUT } from "./comparison.ts";
import { viewerData } from "./data.ts";

const plain = syntheticResults({ families: { baseline: ["dual"] }, sigmas: [4] });
const under = (settings: Partial<QualityCase>) =>
  plain.quality.map((entry) => ({ ...entry, ...settings }));

Deno.test("pictures that do not say their settings are the first rounding's and no other's", () => {
  const quality = [...under({ rounding: "nearest" }), ...under({ rounding: "truncate" })];
  const results = { ...plain, quality };
  const comparisons = new Comparisons(results, viewerData(results, syntheticPictures(plain)));
  const ids = ["dual", EXACT];
  assert.equal(comparisons.of(ids, { rounding: "nearest" }).shown!.entry, quality[0]);
  const { sides, shown } = comparisons.of(ids, { rounding: "truncate" });
  assert.deepEqual([sides[0]!.entry, sides[0]!.url, shown], [quality[2], undefined, undefined]);
  assert.deepEqual(
    comparisons.nearestChanges(ids, { rounding: "truncate", image: "coffee" }),
    [{ rounding: "nearest", image: "astronaut" }],
  );
});

Deno.test("each border and size has its own output and exact result", () => {
  const quality = [...under({ border: "clamp" }), ...plain.quality, ...under({ width: 9 })];
  const results = { ...plain, quality };
  const pictures = syntheticPictures(plain);
  pictures.viewer!.references.push({ sigma: 4, border: "clamp", url: "exact" });
  pictures.viewer!.outputs.push({
    filter: "dual",
    sigma: 4,
    border: "clamp",
    url: "dual",
    heatMap: "",
  });
  const comparisons = new Comparisons(results, viewerData(results, pictures));
  const { width, height } = plain.quality[0]!;
  const urls = (ids: string[], choice: Choice) =>
    comparisons.of(ids, { size: `${width}x${height}`, ...choice }).sides.map(({ url }) => url);
  const { input, outputs, references } = pictures.viewer!;
  assert.deepEqual(urls(["dual", EXACT], { border: "clamp" }), ["dual", "exact"]);
  assert.deepEqual(urls([INPUT, EXACT], { border: "clamp" }), [input, "exact"]);
  assert.deepEqual(urls([EXACT, "dual"], { border: "mirror" }), [
    references[0]!.url,
    outputs[0]!.url,
  ]);
  assert.deepEqual(urls(["dual"], { border: "mirror", size: `9x${height}` }), [undefined]);
});

Deno.test("a side's time follows the Time menu, and says what kind it is", () => {
  const results = predictedResults();
  const comparisons = new Comparisons(results, viewerData(results, syntheticPictures(results)));
  const caption = (id: string, time?: string) => {
    const choice = { sigma: "4", size: "512x512", time };
    return sideCaptions(comparisons.of([id], choice), results, choice).join().replace(/<.*?>/g, "");
  };
  assert.match(caption("slow"), /90\.0 ms at 512×512, measured in software/);
  assert.match(caption("slow", "card"), /0\.200 ms at 1920×1080, predicted for card/);
  assert.match(caption("bounded", "card"), /At least 0\.100 ms at 1920×1080, predicted for card/);
  assert.match(caption("odd", "card"), /No time: no prediction: no rate for buffers/);
});
