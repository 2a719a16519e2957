import assert from "node:assert/strict";
import { chainsOf } from "../filters/cascade/cascade.ts";
import { findFilter } from "../filters/catalogue.ts";
import { blur, planOf } from "../filters/testing.ts";
import { prepare } from "../gpu/executor.ts";
import { gpu, WEIGHT_ERROR } from "../gpu/testing.ts";
import { Workspace } from "../gpu/workspace.ts";
import { imageSource } from "../host/images/sources.ts";
import { DENO } from "../host/platform.ts";
import { asUploaded } from "../image/formats.ts";
import { assertNear } from "../support/testing.ts";
import { artefactLines } from "./artefacts/labels.ts";
import { BenchContext } from "./context.ts";
import { difference } from "./metrics/psnr.ts";
import { gaussianReference } from "./reference/gaussian.ts";
import { blurOn } from "./run/blur.ts";
import { inspectFilter } from "./run/runner.ts";

/** This near to the ceiling, 8-bit bilinear weights cost a cubic enlargement up to half a dB. */
const WEIGHT_LOSS_DB = 128 * WEIGHT_ERROR;
const format = "rgba16float";
const image = asUploaded(await imageSource("astronaut").load({ width: 401, height: 267 }), format);

for (const sigma of [8, 16, 32, 64]) {
  Deno.test(`at σ ${sigma} and an odd size, the cascades beat their rivals under either rounding`, async () => {
    const border = "clamp";
    const reference = gaussianReference(image, { sigma, border });
    const psnr = async (id: string, rounding: "nearest" | "truncate") => {
      const settings = { sigma, border, format, rounding } as const;
      return difference(await blurOn(gpu, findFilter(id), { image }, settings), reference).psnr;
    };
    const ceiling = difference(asUploaded(reference, format), reference).psnr;
    for (
      const [id, rival, lead] of [["cascade", "smol-gaussian", 1], [
        "cascade-fast",
        "skia",
        0,
      ]] as const
    ) {
      const ours = await psnr(id, "truncate");
      const theirs = await psnr(rival, "nearest");
      assertNear(ours, await psnr(id, "nearest"), 0.01, id);
      assert.ok(
        ours >= Math.min(theirs + lead, ceiling - 3) - WEIGHT_LOSS_DB,
        `${id}: ${ours} dB against ${theirs}`,
      );
    }
    const fine = await blur("cascade-fine", image, { sigma, border });
    assert.ok(difference(fine, reference).psnr >= 80);
  });
}

Deno.test("cascade-fast has no visible artefact where it resamples most coarsely", async () => {
  using context = await BenchContext.open(DENO);
  for (const sigma of [2, 4, 16]) {
    const filter = findFilter("cascade-fast");
    const artefacts = await inspectFilter(context, filter, { sigma, format }, Infinity);
    assert.ok(artefacts.epsilon0 !== undefined && artefacts.popping !== undefined);
    assert.deepEqual(artefactLines({ ...artefacts, sigma }).filter(({ visible }) => visible), []);
  }
});

Deno.test("cascade does not jump by 1/255 where its chain changes", async () => {
  const image = asUploaded(
    await imageSource("astronaut").load({ width: 251, height: 167 }),
    format,
  );
  using workspace = await Workspace.open(gpu, { image, format });
  // With its taps in a table, every σ shares the same few shaders.
  const blurAt = async (sigma: number) => {
    const plan = planOf("cascade", image, { sigma, format });
    const program = await prepare(workspace, plan, { tapTables: true });
    return await program.render();
  };
  for (const { below } of chainsOf("cascade").filter(({ below }) => below >= 2 && below <= 128)) {
    const { maxError } = difference(await blurAt(below * (1 - 1e-9)), await blurAt(below));
    assert.ok(maxError > 0 && maxError <= 1 / 255, `σ ${below}: ${255 * maxError}/255`);
  }
});
