import assert from "node:assert/strict";
import { chainsOf } from "../filters/cascade/cascade.ts";
import { blur, planOf } from "../filters/testing.ts";
import { prepare } from "../gpu/executor.ts";
import { gpu } from "../gpu/testing.ts";
import { Workspace } from "../gpu/workspace.ts";
import { imageSource } from "../host/images/sources.ts";
import { asUploaded } from "../image/formats.ts";
import { difference } from "./metrics/psnr.ts";
import { gaussianReference } from "./reference/gaussian.ts";

const format = "rgba16float";
const image = asUploaded(await imageSource("astronaut").load({ width: 501, height: 333 }), format);

for (const sigma of [4, 8, 16, 32, 64]) {
  Deno.test(`cascade beats gaussian-rescaled at σ ${sigma}, at an odd size`, async () => {
    const reference = gaussianReference(image, sigma);
    const psnr = async (id: string, settings = {}) =>
      difference(await blur(id, image, { sigma, ...settings }), reference).psnr;
    const ours = await psnr("cascade", { format });
    const rival = await psnr("gaussian-rescaled", { format });
    assert.ok(ours >= 66 && ours >= rival + (sigma < 16 ? 0 : 5), `${ours} dB against ${rival}`);
    assert.ok(await psnr("cascade-fine") >= 75);
  });
}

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
