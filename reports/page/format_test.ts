import assert from "node:assert/strict";
import { formatMs } from "../../support/numbers.ts";
import { formatError, formatSsim } from "./format.ts";

Deno.test("times keep three significant digits and no exponent", () => {
  assert.deepEqual([0.01234, 99.96, 12345.6].map(formatMs), ["0.0123", "100", "12346"]);
});

Deno.test("an imperfect score is never rounded to a perfect one", () => {
  assert.deepEqual([0.9999999, 1].map(formatSsim), [">0.99999", "1.00000"]);
  assert.deepEqual([1.2e-7, 0].map(formatError), ["1.2e-7", "0"]);
});
