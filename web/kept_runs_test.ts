import assert from "node:assert/strict";
import { NOT_REACHED } from "../bench/results/outcome.ts";
import { syntheticResults } from "../reports/testing.ts";
import { countMeasured, KeptRuns } from "./kept_runs.ts";

/** A run of eight cases that began on a day of January, and was stopped after `measured`. */
function run(day: number, measured: number) {
  const families = { baseline: ["copy", "dual"] };
  const results = syntheticResults({ families, images: ["x"], sigmas: [2, 4] });
  results.environment.date = `2025-01-0${day}T00:00:00.000Z`;
  for (const entry of [...results.timing, ...results.quality].slice(measured)) {
    Object.assign(entry, NOT_REACHED);
  }
  return results;
}

/** A tab's storage, with room for `capacity` characters. */
function tab(capacity = Infinity) {
  const items = new Map<string, string>();
  const storage = {
    get length() {
      return items.size;
    },
    key: (index: number) => [...items.keys()][index],
    getItem: (key: string) => items.get(key) ?? null,
    removeItem: (key: string) => items.delete(key),
    setItem(key: string, text: string) {
      const size = [...new Map(items).set(key, text).values()].join("").length;
      if (size > capacity) throw new DOMException("full", "QuotaExceededError");
      items.set(key, text);
    },
  };
  const open = (suite = "a") => new KeptRuns(() => storage as unknown as Storage, "/b.html", suite);
  return { items, open };
}

const counts = (runs: KeptRuns["own"]) => runs.map(({ results }) => countMeasured(results));

Deno.test("a run is kept until a later one has ended with all of its cases", () => {
  const { open } = tab();
  open().keep(run(1, 6));
  assert.equal(open().keep(run(2, 0)), undefined);
  const kept = open();
  kept.replaceEarlier(kept.keep(run(3, 2))!);
  assert.deepEqual(counts(open().own), [2, 6]);
  assert.equal(countMeasured(open().fullest!.results), 6);
  kept.replaceEarlier(kept.keep(run(4, 8))!);
  assert.deepEqual([counts(kept.own), counts(open().own)], [[8], [8]]);

  const onOtherGpu = run(5, 8);
  onOtherGpu.environment.adapter.description = "Other";
  kept.replaceEarlier(kept.keep(onOtherGpu)!);
  assert.deepEqual(counts(open().own), [8, 8]);
});

Deno.test("runs of another suite or of release 4f6a060 are listed apart, and never touched", () => {
  const { items, open } = tab();
  items.set("blurbench /b.html", JSON.stringify(run(1, 3)));
  items.set("blurbench /b.html.old", JSON.stringify(run(1, 5)));
  items.set("blurbench /b.html a broken", "{");
  open("other").keep(run(2, 4));
  const before = new Map(items);
  const kept = open();
  assert.deepEqual([kept.own, counts(kept.others)], [[], [4, 3]]);
  kept.replaceEarlier(kept.keep(run(3, 8))!);
  for (const [key, text] of before) assert.equal(items.get(key), text);
});

Deno.test("full storage gives up a run only for one that fits in its place", () => {
  const { open } = tab(1.2 * JSON.stringify(run(1, 4)).length);
  const kept = open();
  kept.keep(run(1, 4));
  const tooLarge = kept.keep({ ...run(2, 8), command: ["x".repeat(9999)] })!;
  kept.replaceEarlier(tooLarge);
  assert.deepEqual([tooLarge.isStored, counts(kept.own), counts(open().own)], [false, [8, 4], [4]]);
  kept.replaceEarlier(kept.keep(run(3, 8))!);
  assert.deepEqual([counts(kept.own), counts(open().own)], [[8], [8]]);
});

Deno.test("where storage is refused, runs last as long as the page", () => {
  const refuse = () => {
    throw new DOMException("no", "SecurityError");
  };
  const kept = new KeptRuns(refuse, "/b.html", "a");
  kept.keep(run(1, 8));
  kept.replaceEarlier(kept.keep(run(2, 1))!);
  assert.deepEqual(counts(kept.own), [1, 8]);
  assert.ok(kept.own.every(({ isStored }) => !isStored));
});
