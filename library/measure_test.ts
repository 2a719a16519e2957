import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { inFolder, ROOT, succeeds } from "../cli/testing.ts";
import { compareResults, measure, renderReport, type Results } from "../mod.ts";
import { CORNERS, deno } from "./testing.ts";

const SMALL = { sigma: 2, size: "48x32", images: "chelsea", artefacts: false };
const SEPARABLE = join(ROOT, "examples/separable.json");

inFolder(
  "measure gives the figures of the `run` that it records, in results that the commands read",
  async (folder) => {
    const results = await measure([pathToFileURL(SEPARABLE), "dual"], {
      ...SMALL,
      size: { width: 48, height: 32 },
      border: "clamp",
      linear: true,
    });
    assert.ok(!results.command.includes(SEPARABLE));
    await succeeds(Deno.cwd(), [...results.command, "--out", join(folder, "blurbench-out")]);
    const ofRun = JSON.parse(Deno.readTextFileSync(join(folder, "blurbench-out/results.json")));
    assert.ok(results.quality[0].parameter && results.quality[0].psnr > 20);
    assert.deepEqual(results.quality, ofRun.quality);
    assert.deepEqual(results.settings, ofRun.settings);
    assert.deepEqual(results.timing.map(({ work }) => work), ofRun.timing.map(({ work }) => work));
    assert.ok(results.timing.every(({ timeMs }) => timeMs.median > 0));

    Deno.writeTextFileSync(join(folder, "mine.json"), JSON.stringify(results));
    await succeeds(folder, "compare blurbench-out/results.json mine.json --strict --out compared");
    const written = JSON.parse(Deno.readTextFileSync(join(folder, "compared/comparison.json")));
    const { cases, passed } = compareResults(ofRun, results);
    assert.ok(passed);
    assert.deepEqual(JSON.parse(JSON.stringify(cases)), written.cases);
  },
);

Deno.test("measure rejects for a broken filter, and the error holds the rest of the run", async () => {
  const plan = () => {
    throw new Error("no plan");
  };
  const error = await measure([{ ...CORNERS, id: "broken", plan }, CORNERS], SMALL).catch((e) => e);
  assert.match(error.message, /^2 cases failed\. broken at σ 2: no plan/);
  assert.deepEqual((error.results as Results).quality.map(({ status }) => status), [
    "failed",
    "ok",
  ]);
});

Deno.test("an aborted signal stops measure before its next case", async () => {
  const controller = new AbortController();
  const reason = new Error("enough");
  const plan = (request) => {
    controller.abort(reason);
    return CORNERS.plan(request);
  };
  const { signal } = controller;
  await assert.rejects(measure({ ...CORNERS, plan }, { ...SMALL, signal }), (e) => e === reason);
});

Deno.test("a wrong argument is named", async () => {
  for (
    const [filters, options, message] of [
      [[], {}, /"filters" is empty/],
      [undefined, {}, /the filter is undefined/],
      [["dual", 3], {}, /filters\[1\] is 3/],
      [["dual", { id: "x" }], {}, /"filters\[1\]".* at plan/],
      ["duel", {}, /Did you mean "dual"/],
      ["missing.wgsl", {}, /Cannot read "missing.wgsl"/],
      ["https://example.invalid/blur.ts", {}, /it is not a file/],
      [{ ...CORNERS, id: "dual" }, {}, /"dual" is taken/],
      ["dual", 16, /"options" is not a valid argument of measure/],
      ["dual", { sigmas: 4 }, /unknown key "sigmas". Did you mean "sigma"/],
      ["dual", { sigma: [4, -1] }, /at sigma.1: "-1" is not a number/],
      ["dual", { size: { width: 64 } }, /at size.0: .* is not a size/],
      ["dual", { signal: true }, /at signal/],
    ]
  ) await assert.rejects(measure(filters, options), message);
  await assert.rejects(renderReport(Promise.resolve({})), /"results" is a promise/);
  await assert.rejects(renderReport("results.json"), /not a path or text/);
});

Deno.test("renderReport takes a released file, with its own pictures only", async () => {
  const read = (name) => JSON.parse(Deno.readTextFileSync(join(ROOT, "cli/testdata/v1", name)));
  const results = read("results.json");
  const pictures = read("pictures.json");
  assert.match(await renderReport({ ...results, pictures }), /^<!DOCTYPE html>[^]*data:image\//);
  await assert.rejects(
    renderReport({ ...results, pictures: { ...pictures, date: "2001-01-01T00:00:00Z" } }),
    /"results.pictures" are of the run of 2001/,
  );
});

Deno.test("measure is silent with just its permissions, and names those that are missing", async () => {
  const code = `import { compareResults, measure, renderReport } from "blurbench";
    const say = (error) => console.log(error.message);
    const results = await measure("dual", { ...${JSON.stringify(SMALL)}, pictures: true });
    console.log(results.environment.commit, Deno.env.has("XDG_RUNTIME_DIR"));
    await renderReport(results).catch(say);
    for (const name of ["read", "sys", "env"]) Deno.permissions.revokeSync({ name });
    console.log(compareResults(results, results).passed);
    await measure("dual").catch(say);`;
  const { stdout, stderr } = await deno(
    ["run", "--allow-read", "--allow-sys", "--allow-env"],
    code,
  );
  assert.equal(stderr, "");
  const [environment, ofReport, passed, ofMeasure] = stdout.split("\n");
  assert.equal(environment, "null false");
  assert.match(ofReport, /^renderReport\(\) needs --allow-run to/);
  assert.equal(passed, "true");
  assert.match(ofMeasure, /^measure\(\) needs --allow-read to .* and --allow-sys to/);
});
