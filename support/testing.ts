/** What any test may use. */
import assert from "node:assert/strict";

/** Fails unless a number is within a tolerance of another. */
export function assertNear(
  actual: number | undefined,
  expected: number,
  tolerance: number,
  what = "",
): void {
  assert.ok(
    Math.abs(actual! - expected) <= tolerance,
    `${what}: ${actual} is not within ${tolerance} of ${expected}`,
  );
}

/** A temporary folder, removed on disposal. */
export function tempFolder(): { path: string } & Disposable {
  const path = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "blurbench-test-" }));
  return { path, [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }) };
}
