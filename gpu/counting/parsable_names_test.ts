import assert from "node:assert/strict";
import { WgslParser } from "wgsl_reflect/wgsl_reflect.module.js";
import { withParsableNames } from "./parsable_names.ts";

Deno.test("a shader's own read and write are renamed, and address spaces and access modes are not", () => {
  const declarations = `@group(0) @binding(0) var<storage, read> values: array<f32>;
    @group(0) @binding(1) var image: texture_storage_2d<rgba16float, write>;
    fn first(of_: ptr<storage, array<f32>, read>) -> f32 { return (*of_)[0]; } // read it`;
  assert.equal(withParsableNames(declarations), declarations);
  const code = `${declarations}
    fn read(at: u32) -> f32 { let uniform = values[at]; return max(1.0, uniform); }
    fn twice() -> f32 { var write = read(0u); return write * 2.0; }`;
  assert.throws(() => new WgslParser().parse(code));
  assert.equal(new WgslParser().parse(withParsableNames(code)).length, 5);
});
