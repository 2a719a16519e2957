import assert from "node:assert/strict";
import { syntheticResults } from "../testing.ts";
import { adviceFor, type ExportSubject } from "./export_advice.ts";
import { catalogueFacts, exportLine } from "./export_line.ts";

const OWN_ID = `it's "mine" $(id) <b>`;
const FAMILIES = {
  baseline: ["dual", "box3"],
  production: ["smol-gaussian"],
  cascade: ["cascade-progressive"],
  custom: [OWN_ID],
};
const results = syntheticResults({ families: FAMILIES, sigmas: [4, 64] });
results.environment.features.push("float32-filterable");
results.command = ["run", "--plugin", "my dir/a'b.json", "--plugin=c.json", "--config", "x y.json"];
const facts = catalogueFacts(results);

function subjectOf(filter: string, settings: Partial<ExportSubject> = {}): ExportSubject {
  const { family } = results.filters.find(({ id }) => id === filter)!;
  return { filter, family, sigma: 4, format: "rgba16float", size: "1920x1080", ...settings };
}

const advice = (filter: string, settings?: Partial<ExportSubject>) =>
  adviceFor(results, subjectOf(filter, settings), facts);

Deno.test("the command has the settings that were measured", () => {
  const settings = {
    sigmaY: 2,
    border: "clamp",
    intermediate: "rgba8unorm",
    size: "64x32",
  } as const;
  assert.equal(
    advice("dual", settings).command,
    "blurbench export --filter dual --sigma 4x2 --border clamp --intermediate rgba8unorm " +
      "--size 64x32 --format rgba16float --out blur.wgsl",
  );
  assert.equal(
    advice("cascade-progressive", { varying: true, border: "clamp" }).command,
    "blurbench export --dynamic --filter cascade-progressive --border clamp --out blur",
  );
});

Deno.test("what export would refuse has a reason and no command", () => {
  assert.ok(advice("smol-gaussian").command, "it is made of taps at a small σ");
  for (
    const [refused, reason] of [
      [advice("box3"), /shaders of its own/],
      [advice("smol-gaussian", { sigma: 64 }), /shaders of its own/],
      [advice("cascade-progressive", { border: "transparent" }), /no transparent border/],
      [advice("dual", { varying: true }), /σ that varies/],
    ] as const
  ) {
    assert.equal(refused.command, undefined);
    assert.match(refused.note!, reason);
  }
});

Deno.test("a shell gives a user's id and paths back as they were, and a page keeps them as text", () => {
  const script = `blurbench() { printf '%s\\n' "$@"; }; ${advice(OWN_ID).command}`;
  const { stdout } = new Deno.Command("sh", { args: ["-c", script] }).outputSync();
  const words = new TextDecoder().decode(stdout).split("\n");
  const valuesOf = (flag: string) => words.filter((_, index) => words[index - 1] === flag);
  assert.deepEqual(valuesOf("--filter"), [OWN_ID]);
  assert.deepEqual(valuesOf("--plugin"), ["my dir/a'b.json", "c.json"]);
  assert.deepEqual(valuesOf("--config"), ["x y.json"]);
  assert.doesNotMatch(exportLine(results, subjectOf(OWN_ID)).source, /<b>/);
});

Deno.test("a plug-in that is known to have shaders of its own gets no command", () => {
  const adviceIf = (exportable: boolean) => {
    const timing = results.timing.map((entry) => ({ ...entry, exportable }));
    return adviceFor({ ...results, timing }, subjectOf(OWN_ID), facts);
  };
  assert.ok(adviceIf(true).command);
  assert.equal(adviceIf(false).command, undefined);
});

Deno.test("a size that nobody named is left out, and a mirror that was asked for is kept", () => {
  const settings = { ...results.settings!, size: undefined, border: ["mirror" as const] };
  assert.equal(
    adviceFor({ ...results, settings }, subjectOf("dual", { size: "451x300" }), facts).command,
    "blurbench export --filter dual --sigma 4 --border mirror --format rgba16float --out blur.wgsl",
  );
});

Deno.test("a run that recorded no plans warns that the export may not be what was measured", () => {
  assert.match(advice("dual").note!, /An earlier blurbench/);
  const timing = results.timing.map((entry) => ({ ...entry, planDigest: "0badcafe" }));
  assert.equal(adviceFor({ ...results, timing }, subjectOf("dual"), facts).note, undefined);
});
