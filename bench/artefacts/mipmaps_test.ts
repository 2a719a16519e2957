import { withMipmaps } from "../../gpu/mipmaps/with_mipmaps.ts";
import { assertNear } from "../../support/testing.ts";
import { measure } from "./testing.ts";

/** A filter that is one sample, at a level given in WGSL. */
function sampleAt(level) {
  const pass = {
    kind: "fragment",
    label: "sample",
    targets: ["output"],
    code: `@fragment fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
      let size = textureDimensions(image);
      return textureSampleLevel(image, linear, uv, ${level});
    }`,
    bindings: { image: { texture: "input" }, linear: { sampler: "linear" } },
  };
  return {
    id: "level",
    family: "custom",
    summary: "One mip level.",
    sigma: 4,
    plan: ({ width, height, format }) => withMipmaps({ width, height, format, passes: [pass] }),
  };
}

Deno.test("thin strips give a mip level's width, even if it is capped by the shorter side", async () => {
  for (const level of ["3.0", "min(3.0, log2(f32(min(size.x, size.y))))"]) {
    const { measuredSigma, gain } = await measure(sampleAt(level), 4);
    // A box of 8 pixels and then a tent have a variance of 64/12 + 64/6.
    assertNear(measuredSigma, 4, 0.02);
    assertNear(gain, 1, 1e-3);
  }
});
