import assert from "node:assert/strict";
import { timeLeft } from "./terminal.ts";

Deno.test("the time left follows from the share done, once there is enough to go by", () => {
  assert.equal(timeLeft(65_000, 0.5), "1:05 left");
  assert.equal(timeLeft(2000, 0.25), "0:06 left");
  assert.equal(timeLeft(500, 0.5), "estimating");
  assert.equal(timeLeft(60_000, 0), "estimating");
});
