import assert from "node:assert/strict";
import { exactChanges } from "./change_points.ts";

Deno.test("an exact step spans runs that did not measure the case", () => {
  assert.deepEqual(exactChanges([null, 1, 1, null, 2, 2]), [{ from: 2, to: 4 }]);
});
