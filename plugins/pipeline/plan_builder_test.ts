import assert from "node:assert/strict";
import { DESKTOP_GPU } from "../../gpu/device.ts";
import { pipelineSchema } from "./file.ts";
import { pipelineFilter } from "./pipeline.ts";
import type { ShaderRequest } from "./plan_builder.ts";
import { reflect } from "./reflect.ts";

const CODE = "@fragment fn main() -> @location(0) vec4f { return vec4f(); }";

function requestOf(pass: object, keys = {}) {
  const file = pipelineSchema.parse({ id: "a", passes: [{ shader: "a", ...pass }], ...keys });
  const requests: ShaderRequest[] = [];
  pipelineFilter(file, "a.json", (request) => {
    requests.push(request);
    return { main: reflect(CODE, { stages: ["fragment"] })! };
  }).plan({ width: 4, height: 4, format: "rgba16float", sigma: 1, capabilities: DESKTOP_GPU });
  return requests[0]!;
}

Deno.test("a false define is not defined, and a zero is", () => {
  const { defines } = requestOf({ defines: { OFF: false, ON: true, ZERO: 0 } });
  assert.deepEqual(defines, { ON: "true", ZERO: "0" });
});

Deno.test("a pass's own includes come before those of its file", () => {
  const { includePaths, includes } = requestOf(
    { includePaths: ["near"], includes: { a: false } },
    { includePaths: ["far"], includes: { a: "a.glsl", b: "b.glsl" } },
  );
  assert.deepEqual(includePaths, ["near", "far"]);
  assert.deepEqual(includes, { a: false, b: "b.glsl" });
});
