import assert from "node:assert/strict";
import * as fc from "fast-check";
import { applyPatch, patchBetween } from "./patch.ts";

/** Few keys and short lists, so that two values often have the same shape. */
const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(0, 1.5, "", "a", null, false),
    fc.array(tie("json"), { maxLength: 2 }),
    fc.dictionary(fc.constantFrom("a", "b", "0", "toString", "__proto__"), tie("json"), {
      maxKeys: 3,
    }),
  ),
}));

Deno.test("a stored patch gives the second value exactly, and leaves the first alone", () => {
  const property = fc.property(json, json, (base, value) => {
    const before = JSON.stringify(base);
    const patch = JSON.parse(JSON.stringify(patchBetween([base], [value])));
    assert.equal(JSON.stringify(applyPatch([base], patch)), JSON.stringify([value]));
    assert.equal(JSON.stringify(base), before);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

Deno.test("a patch holds only what changed, and is refused by another base", () => {
  const patch = patchBetween({ a: [1, 2], b: { c: 1, d: 2 } }, { a: [1, 2], b: { c: 1, d: 3 } });
  assert.deepEqual(patch, { b: { d: 3 } });
  assert.throws(() => applyPatch({ a: [1, 2] }, patch), /does not fit/);
});

Deno.test("a key that comes or goes costs only itself", () => {
  const steady = { filter: "dual", timeMs: 1 };
  assert.deepEqual(patchBetween(steady, { ...steady, drift: 1.3 }), { drift: 1.3 });
  assert.deepEqual(patchBetween({ ...steady, drift: 1.3 }, steady), { drift: [] });
});
