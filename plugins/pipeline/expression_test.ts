import assert from "node:assert/strict";
import { InputError } from "../../support/errors.ts";
import { evaluate, interpolate } from "./expression.ts";

Deno.test("arithmetic has its usual order, and nothing but arithmetic runs", () => {
  const variables = { radius: 3, width: 8 };
  const values = [
    "radius / width + 1",
    "1 / 2 ^ (radius - 1)",
    "2 ** 3 ** 2",
    "max(1, -radius) * 1e-1",
    "radius > 2 ? 5 % 3 : 0",
  ];
  assert.deepEqual(values.map((text) => evaluate(text, variables)), [1.375, 0.25, 512, 0.1, 2]);
  assert.equal(interpolate("level{radius - 1}", variables), "level2");
  assert.throws(() => evaluate("raduis", variables), /"raduis" is not one of radius, width/);
  for (
    const text of [
      "constructor",
      "Deno.exit(1)",
      "random()",
      "'1'",
      "1 / 0",
      "1 +",
      "",
      "1 2",
      "-2 ^ 2",
    ]
  ) {
    assert.throws(() => evaluate(text, variables), InputError, text);
  }
});
