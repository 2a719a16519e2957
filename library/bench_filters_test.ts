import assert from "node:assert/strict";
import { join } from "node:path";
import { ROOT } from "../cli/testing.ts";
import { benchFilters, measure } from "../mod.ts";
import { maySelect } from "./bench_filters.ts";
import { filterIn, selectionBy } from "./bench_selection.ts";
import { CORNERS, deno } from "./testing.ts";

const SMALL = { sigma: 2, size: "48x32" };

/** What `benchFilters` registers and prints. */
async function registered(filters, options) {
  const { bench } = Deno;
  const { log } = console;
  const cases = [];
  const lines = [];
  Deno.bench = (definition) => cases.push(definition);
  console.log = (line) => lines.push(line);
  try {
    await benchFilters(filters, options);
  } finally {
    Deno.bench = bench;
    console.log = log;
  }
  return { cases, printed: lines.join("\n") };
}

Deno.test("each kind of filter is named by the PSNR that a run gives it", async () => {
  const examples = ["separable", "panel", "glow"]
    .map((name) => join(ROOT, `examples/${name}.json`));
  const ramp = ({ width, height }, sigma) =>
    Float32Array.from({ length: width * height }, (_, i) => sigma * (i % width) / width);
  const filters = [CORNERS, "dual", ...examples, { ...CORNERS, id: "ramped", ramp }];
  const options = { ...SMALL, images: ["chelsea", "edge"] };
  const { cases, printed } = await registered(filters, { ...options, baseline: "dual" });
  const run = await measure(filters, { ...options, artefacts: false, profile: "none" });
  const names = run.filters.map(({ id, target }) => {
    const scores = run.quality.filter(({ filter }) => filter === id).map(({ psnr }) => psnr);
    return `${id} σ2 (${target ? "no score" : `${Math.min(...scores).toFixed(1)} dB`})`;
  });
  assert.deepEqual(cases.map(({ name }) => name), names);
  assert.deepEqual(cases.filter(({ baseline }) => baseline).map(({ name }) => name), [names[1]]);
  assert.deepEqual(
    cases.map(({ group }) => group),
    [...Array(3).fill("σ 2"), ...Array(3).fill("σ 2, not ranked")],
  );
  assert.equal(printed.includes("software"), run.environment.software);
});

Deno.test("a case that cannot be served or afforded is named, and a broken filter rejects", async () => {
  const { cases, printed } = await registered([CORNERS, "gaussian-separable"], {
    ...SMALL,
    sigma: [2, "2x1"],
    baseline: "corners",
    budget: 0.001,
    size: "1024x1024",
    images: "edge",
  });
  assert.equal(cases.length, 1);
  assert.match(printed, /Skipped corners σ2x1: it has one σ for both axes/);
  assert.match(printed, /Skipped gaussian-separable σ2: too slow here/);

  const plan = ({ width, height, format }) => {
    const pass = { kind: "fragment", label: "bad", targets: ["output"], code: "fn", bindings: {} };
    return { width, height, format, passes: [pass] };
  };
  await assert.rejects(registered(["dual", { ...CORNERS, plan }], SMALL), /corners σ2 failed: /);
  await assert.rejects(registered(CORNERS, { ...SMALL, sigma: "2x1" }), /nothing to time/);
  await assert.rejects(registered("dual", { baseline: "copy" }), /"baseline" is "copy"/);
});

Deno.test("a case is left unprepared only if no name that it could get is selected", () => {
  const keeps = (filter) => maySelect(selectionBy(filter), "dual σ16");
  for (const filter of ["", "ual", "σ1", "16 (4", "47.3 dB", "/^dual.*\\(5\\d/", "/skia|dual/"]) {
    assert.ok(keeps(filter), filter);
  }
  for (const filter of ["cascade", "σ4", "/^ual/", "/^(skia|cascade) /", "/σ[2-9]/", "Dual"]) {
    assert.ok(!keeps(filter), filter);
  }
  // Rust reads these in its own way.
  for (const filter of ["/(?i)DUAL/", "/[[:alpha:]]/", "/l \\w16/", "//dual//", "/\\pL/", "/"]) {
    assert.ok(keeps(filter), filter);
  }
  assert.equal(filterIn(["deno", "bench", "--filter=a", "--", "--filter", "b"]), "a");
  assert.equal(filterIn(["deno", "bench", "--", "--filter", "b"]), undefined);
  assert.equal(filterIn(["deno", "test", "--filter", "b"]), undefined);
});

Deno.test("`deno bench --filter` prepares only what it selects, where the command line shows", async () => {
  const code = `import { benchFilters } from "blurbench";
    const plan = () => { throw new Error("it was prepared"); };
    await benchFilters(["dual", { id: "broken", plan }], ${JSON.stringify(SMALL)});`;
  const [seeing, blind] = await Promise.all([
    deno(["bench", "--allow-all", "--filter", "dual"], code),
    deno(["bench", "--allow-read", "--allow-env", "--filter", "dual"], code),
  ]);
  assert.ok(seeing.success, seeing.stdout + seeing.stderr);
  assert.match(seeing.stdout, /^\| dual σ2 \(\d\d\.\d dB\) +\| +[\d.]+ [µm]s/m);
  assert.equal(seeing.stderr, "");
  assert.ok(!blind.success);
  assert.match(blind.stdout + blind.stderr, /broken σ2 failed: it was prepared/);
});

Deno.test("the repository's own bench file needs no permissions", async () => {
  const { success, stdout } = await new Deno.Command(Deno.execPath(), {
    args: ["bench", "--no-check", "--", "--filters=copy", "--sigma=2", "--size=48x32"],
    cwd: ROOT,
    stderr: "inherit",
  }).output();
  assert.ok(success);
  assert.match(new TextDecoder().decode(stdout), /copy σ2 \(\d\d\.\d dB\)/);
});
