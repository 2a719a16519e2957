import assert from "node:assert/strict";
import { join } from "node:path";
import { git } from "../../ci/git.ts";
import { writeAtomically } from "../../host/files.ts";
import { tempFolder } from "../../support/testing.ts";
import { blurbench, interrupt, refuses, succeeds } from "../testing.ts";

const corners = (weight = 0.25) => ({
  taps: [[-0.5, -0.5, weight], [0.5, -0.5, 0.25], [-0.5, 0.5, 0.25], [0.5, 0.5, 0.5 - weight]],
});
const tent = (...passes: unknown[]) => ({ id: "tent", sigma: 1, passes });
const CONFIG = {
  plugins: ["tent.json", "shade.wgsl"],
  filters: ["tent", "shade"],
  images: ["camera"],
  sigma: [1],
  size: ["128x128"],
};
/** `rounds` of arithmetic change its time and nothing else. */
const shader = (rounds = 0) =>
  `@group(0) @binding(0) var image: texture_2d<f32>;
@group(0) @binding(1) var bilinear: sampler;
@fragment fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
  var spin = uv.x;
  for (var i = 0; i < ${rounds}; i++) { spin = sin(spin + uv.y); }
  return textureSampleLevel(image, bilinear, uv, 0.0) + 1e-9 * spin;
}`;

/** A user's repository with one commit. */
async function repository() {
  const folder = tempFolder();
  const { path } = folder;
  const write = (name: string, value: unknown) =>
    writeAtomically(join(path, name), typeof value === "string" ? value : JSON.stringify(value));
  const read = (name: string) => Deno.readTextFileSync(join(path, name));
  const commit = async () => {
    await git(path, ["add", "."]);
    await git(path, ["-c", "user.name=test", "-c", "user.email=", "commit", "-m", "change"]);
  };
  await git(path, ["init", "-b", "main"]);
  write(".gitignore", "blurbench-out/\n");
  write("blurbench.json", CONFIG);
  write("tent.json", tent(corners(), corners()));
  write("shade.wgsl", shader());
  await commit();
  async function fails(cause: RegExp, args = "gate --base main --seconds 5") {
    const { code, stdout, stderr } = await blurbench(path, args);
    assert.equal(code, 1, stderr + stdout);
    assert.match(stdout, cause);
    assert.match(read("blurbench-out/junit.xml"), cause);
  }
  return { ...folder, write, read, commit, fails };
}

Deno.test("unchanged code passes, and every output is written", async () => {
  using repo = await repository();
  const summary = join(repo.path, "blurbench-out/step.md");
  const { code } = await blurbench(repo.path, "gate --base HEAD", { GITHUB_STEP_SUMMARY: summary });
  assert.equal(code, 0);
  assert.equal(JSON.parse(repo.read("blurbench-out/comparison.json")).passed, true);
  assert.equal(
    repo.read("blurbench-out/step.md").trim(),
    repo.read("blurbench-out/summary.md").trim(),
  );
  assert.match(repo.read("blurbench-out/comparison.html"), /tent/);
});

Deno.test("a changed weight fails on quality, with pictures", async () => {
  using repo = await repository();
  repo.write("tent.json", tent(corners(0.4), corners()));
  await repo.fails(/PSNR fell from/);
  assert.match(repo.read("blurbench-out/comparison.html"), /data:image\/png/);
});

Deno.test("an added pass fails on work, until it is accepted, and the acceptance lapses", async () => {
  using repo = await repository();
  const copy = { taps: [[0, 0, 1]] };
  repo.write("tent.json", tent(corners(), corners(), copy));
  await repo.fails(/passes grew from 2 to 3/);
  const accept = [{ filter: "tent", measures: ["work", "time"], reason: "a pass to grade in" }];
  repo.write("blurbench.json", { ...CONFIG, gate: { accept } });
  assert.match(await succeeds(repo.path, "gate --base main --seconds 2"), /a pass to grade in/);
  await repo.commit();
  repo.write("tent.json", tent(corners(), corners(), copy, copy));
  await repo.fails(/passes grew from 3 to 4/);
});

Deno.test("a removed filter fails, against the merge base of a branch", async () => {
  using repo = await repository();
  await git(repo.path, ["checkout", "-b", "topic"]);
  repo.write("blurbench.json", { ...CONFIG, plugins: ["shade.wgsl"], filters: ["shade", "dual"] });
  await repo.commit();
  await git(repo.path, ["checkout", "main"]);
  repo.write("tent.json", "not even JSON");
  await repo.commit();
  await git(repo.path, ["checkout", "topic"]);
  await repo.fails(/tent[^]*vanished/);
  assert.match(repo.read("blurbench-out/comparison.json"), /A new case/);
});

Deno.test("a broken shader fails with its file, line and column", async () => {
  using repo = await repository();
  repo.write("shade.wgsl", shader().replace("uv.x", "missing"));
  await repo.fails(/shade\.wgsl:4:14/);
});

Deno.test("a far slower shader with the same work fails on time", async () => {
  using repo = await repository();
  repo.write("shade.wgsl", shader(3000));
  await repo.fails(/Time went from/, "gate --base main");
});

Deno.test("a floor holds even where nothing changed", async () => {
  using repo = await repository();
  repo.write("blurbench.json", { ...CONFIG, gate: { filters: { "sh*": { minPsnr: 90 } } } });
  await repo.fails(/below the floor of 90 dB/);
});

Deno.test("Ctrl-C leaves the tree and the index as they were", async () => {
  using repo = await repository();
  repo.write("tent.json", tent(corners()));
  await git(repo.path, ["add", "."]);
  repo.write("shade.wgsl", shader(3000));
  const state = async () => [
    Deno.readFileSync(join(repo.path, ".git/index")),
    await git(repo.path, ["--no-optional-locks", "status", "--porcelain"]),
    await git(repo.path, ["worktree", "list"]),
    repo.read("shade.wgsl"),
  ];
  const before = await state();
  assert.equal(await interrupt(repo.path, "gate --base main", /%/), 130);
  assert.deepEqual(await state(), before);
});

Deno.test("stored results are judged on quality and work, and not on another machine's time", async () => {
  using repo = await repository();
  await succeeds(repo.path, "run --out old");
  await succeeds(repo.path, "gate --baseline old/results.json");
  const other = JSON.parse(repo.read("old/results.json"));
  other.environment.cpu = "another";
  for (const { timeMs } of other.timing) timeMs.median = timeMs.low = timeMs.high = 1e3;
  repo.write("other.json", other);
  assert.match(await succeeds(repo.path, "compare old/results.json other.json"), /not judged/);
  repo.write("tent.json", tent(corners(0.4), corners()));
  await repo.fails(/PSNR fell/, "gate --baseline old/results.json");
});

Deno.test("a bad ref is bad input, not a regression", async () => {
  using repo = await repository();
  await refuses(repo.path, "gate --base nowhere", /names no commit/);
  await refuses(repo.path, "gate --base=--output=x", /git ref/);
  await refuses(repo.path, "gate", /--base/);
});
