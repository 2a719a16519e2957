import assert from "node:assert/strict";
import { blurName, caseKey, caseName, settingsWith, subjectName } from "./case.ts";

const entry = {
  filter: "dual",
  image: "coffee",
  width: 6,
  height: 4,
  sigma: 8,
  format: "rgba16float",
  truncate: 3,
  linear: true,
  shape: "disc",
} as const;

Deno.test("keys and names are those that version 1 stored and exported", () => {
  assert.equal(
    caseKey({ ...entry, image: undefined, truncate: undefined, linear: undefined }),
    '{"filter":"dual","width":6,"height":4,"sigma":8,"format":"rgba16float","shape":"disc"}',
  );
  assert.equal(
    caseName(entry),
    "dual on coffee, σ 8, 6×4, rgba16float, cut at 3σ, linear, against the exact disc",
  );
  assert.equal(
    blurName({ ...entry, varying: true }),
    "dual blur map to σ8 rgba16float against the exact disc",
  );
  assert.equal(subjectName(entry), "coffee 6x4 cut at 3σ linear");
});

Deno.test("every setting tells cases apart, unless it has the value that is left out", () => {
  for (const [name, { omitted }] of settingsWith()) {
    assert.notEqual(caseKey({ ...entry, [name]: 99 }), caseKey(entry), name);
    assert.equal(caseKey({ ...entry, [name]: omitted }), caseKey({ ...entry, [name]: undefined }));
  }
});
