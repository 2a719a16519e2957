import assert from "node:assert/strict";
import { assertQuality } from "../mod.ts";
import { UnsupportedError } from "../support/errors.ts";
import { CORNERS } from "./testing.ts";

Deno.test("assertQuality passes a filter that reaches its floor, and names one that does not", async () => {
  const psnr = await assertQuality("dual", { sigma: 16, minPsnr: 45 });
  assert.ok(psnr > 45 && psnr < 60);
  await assert.rejects(
    assertQuality("mipmap", { sigma: 16, minPsnr: 45 }),
    /mipmap reaches 3\d\.\d\d dB on astronaut at σ 16, short of 45 dB/,
  );
  await assert.rejects(assertQuality("dual", { sigma: 16, minPsnr: NaN }), /needs/);
});

Deno.test("assertQuality throws what kept a filter from running", async () => {
  const expectation = { sigma: "4x2", minPsnr: 0, image: "edge" };
  await assert.rejects(assertQuality("dual", expectation), UnsupportedError);
  const plan = () => {
    throw new RangeError("no plan");
  };
  const broken = { id: "broken", family: "custom", summary: "", plan } as const;
  await assert.rejects(
    assertQuality(broken, { ...expectation, sigma: 4 }),
    new RangeError("no plan"),
  );
});

Deno.test("assertQuality scores the filter that it is given, though a built-in one has its id", async () => {
  const psnrAs = (id: string) =>
    assertQuality({ ...CORNERS, id }, { sigma: 2, minPsnr: 0, image: "edge" });
  assert.equal(await psnrAs("dual"), await psnrAs("corners"));
});

Deno.test("assertQuality holds alpha to its floor too", async () => {
  await assert.rejects(
    assertQuality("copy", { sigma: 4, minPsnr: 60, image: "shadow" }),
    /copy reaches 2\d\.\d\d dB in alpha on shadow/,
  );
});
