import assert from "node:assert/strict";
import * as fc from "fast-check";
import { listOf, parseShard, parseSigma, parseSize } from "./values.ts";

Deno.test("a size is read as people type it", () => {
  for (const text of ["1920x1080", "1920X1080", "1920×1080", " 1920 × 1080 ", "1080p", "1080P"]) {
    assert.deepEqual(parseSize(text), { width: 1920, height: 1080 });
  }
  assert.deepEqual(["480p", "4K"].map((text) => parseSize(text).width), [854, 3840]);
  for (const text of ["1920", "0x5", "-1x5", "1.5x2", "1x2x3", "20000x1", "9000x9000", "0p"]) {
    assert.throws(() => parseSize(text), { code: "commander.invalidArgument" }, text);
  }
});

Deno.test("any list of σ survives spaces, and nothing else passes for one", () => {
  const sigmas = fc.array(fc.double({ min: 0.5, max: 256, noNaN: true }), { minLength: 1 });
  fc.assert(
    fc.property(sigmas, fc.constantFrom(",", " , ", ",\u00a0"), (values, comma) => {
      assert.deepEqual(listOf(parseSigma)(values.join(comma)), values);
    }),
    { seed: 1 },
  );
  for (const text of ["-1", "NaN", "Infinity", "0x10", "4px", "4 16", "", "257"]) {
    assert.throws(() => listOf(parseSigma)(text), { code: "commander.invalidArgument" }, text);
  }
});

Deno.test("any text gives a value in range or a usage error", () => {
  const text = fc.string({ unit: fc.constantFrom(..."0123456789x×p/.e- k"), maxLength: 8 });
  const checks = [
    (typed: string) => Object.values(parseSize(typed)).every((side) => side >= 1 && side <= 16384),
    (typed: string) => parseSigma(typed) >= 0.5 && parseSigma(typed) <= 256,
    (typed: string) =>
      parseShard(typed).index >= 1 && parseShard(typed).index <= parseShard(typed).count,
  ];
  fc.assert(
    fc.property(text, fc.constantFrom(...checks), (typed, check) => {
      try {
        return check(typed);
      } catch (error) {
        return (error as { code?: string }).code === "commander.invalidArgument";
      }
    }),
    { seed: 2, numRuns: 3000 },
  );
});
