/** No rival is handicapped by the value that we give its parameter. */
import assert from "node:assert/strict";
import { difference } from "../bench/metrics/psnr.ts";
import { gaussianReference } from "../bench/reference/gaussian.ts";
import { prepare } from "../gpu/executor.ts";
import { gpu } from "../gpu/testing.ts";
import { Workspace } from "../gpu/workspace.ts";
import { imageSource } from "../host/images/sources.ts";
import type { Border } from "../image/border.ts";
import { createImage } from "../image/image.ts";
import { memoised } from "../support/memoise.ts";
import { unique } from "../support/numbers.ts";
import { CATALOGUE, findFilter } from "./catalogue.ts";
import { borderOf, type Filter, parameterValueAt } from "./filter.ts";
import { planOf, type Settings } from "./testing.ts";

const SIZE = { width: 256, height: 192 };
const SIGMAS = [2, 4, 16];
const RATIOS = [0.92, 0.97, 0.99, 1.01, 1.03, 1.08];

// With a photograph in each channel, one frame scores three.
const photographs = await Promise.all(
  ["astronaut", "coffee", "camera"].map((name) => imageSource(name).load(SIZE)),
);
const image = createImage(SIZE, (x, y) => {
  const [red, green, blue] = photographs.map(({ data }) => data[4 * (y * SIZE.width + x) + 1]!);
  return [red!, green!, blue!, 1];
});
const referencesAt = memoised((sigma: number) =>
  memoised((border: Border) => gaussianReference(image, { sigma, border }))
);

// These have no parameter to choose: their weights come straight from σ.
const EXACT = ["copy", "gaussian-2d", "gaussian-separable", "lowrank", "fft", "recursive"];
const RIVALS = CATALOGUE.filter(({ id, family }) =>
  ["production", "baseline", "pyramid"].includes(family) && !EXACT.includes(id)
);

/** Settings near ours. A filter with no parameter to set is moved along its own by another σ. */
function nearby(filter: Filter, sigma: number, border: Border): Settings[] {
  const ours = parameterValueAt(filter, { sigma, border });
  if (ours === undefined) return RATIOS.map((ratio) => ({ sigma: ratio * sigma }));
  const { min, max, integer } = filter.parameter!;
  const scaled = RATIOS.map((ratio) => ratio * ours);
  const values = integer ? [ours - 1, ours + 1, ...scaled.map(Math.round)] : [sigma, ...scaled];
  return unique(values).filter((value) => value !== ours && value >= min && value <= max)
    .map((parameter) => ({ sigma, parameter }));
}

const CASES = RIVALS.map((filter): [Filter, Border] => [filter, borderOf(filter)]);
// Skia shrinks in another way when it clamps.
CASES.push([findFilter("skia"), "clamp"]);

/** Just past a halving, where a fractional step widens a blur most. */
const MORE_SIGMAS: Record<string, number[]> = { "gaussian-rescaled": [9, 17] };

for (const [filter, border] of CASES) {
  Deno.test(`on photographs, no nearby value beats ours by 1 dB: ${filter.id}, ${border}`, async () => {
    using workspace = await Workspace.open(gpu, { image, format: "rgba32float" });
    const losses = [];
    for (const sigma of [...SIGMAS, ...MORE_SIGMAS[filter.id] ?? []]) {
      const psnrWith = async (settings: Settings) => {
        const plan = planOf(filter.id, image, { ...settings, border });
        const program = await prepare(workspace, plan, { tapTables: true });
        return difference(await program.render(), referencesAt(sigma)(border)).psnr;
      };
      const ours = await psnrWith({ sigma });
      for (const settings of nearby(filter, sigma, border)) {
        const gain = await psnrWith(settings) - ours;
        if (!(gain <= 1)) losses.push(`σ ${sigma}: ${JSON.stringify(settings)} gains ${gain} dB`);
      }
    }
    assert.deepEqual(losses, []);
  });
}

Deno.test("a blur that takes σ gets σ, unless another value is clearly better", () => {
  const valueAt = (id: string, sigma: number) =>
    parameterValueAt(findFilter(id), { sigma, border: "clamp" })!;
  for (const sigma of [8, 16, 32, 64]) assert.equal(valueAt("skia", sigma), sigma);
  // Exact halvings are worth a blur that is slightly too wide.
  assert.equal(valueAt("skia", 15.9), 16);
  // Impeller's 16 is σ 12.4.
  assert.ok(valueAt("impeller", 16) > 18);
});

Deno.test("webrender's own border is the mirror of backdrop-filter", () => {
  assert.equal(borderOf(findFilter("webrender")), "mirror");
});
