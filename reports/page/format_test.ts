import assert from "node:assert/strict";
import { formatMs } from "../../support/numbers.ts";

Deno.test("times keep three significant digits and no exponent", () => {
  assert.deepEqual([0.01234, 99.96, 12345.6].map(formatMs), ["0.0123", "100", "12346"]);
});
