import assert from "node:assert/strict";
import { shaderFilter, validatedFilter } from "./plugin.ts";

Deno.test("a bare shader gets the mip levels that it reads", () => {
  const code = `@group(0) @binding(0) var image: texture_2d<f32>;
    @fragment fn main() -> @location(0) vec4f { return textureLoad(image, vec2i(), 2); }`;
  const filter = validatedFilter(shaderFilter("a.wgsl", code), { kind: "shader", path: "a", code });
  const plan = filter.plan({ width: 8, height: 8, format: "rgba16float", sigma: 2 });
  assert.equal(plan.passes.length, 3);
});
