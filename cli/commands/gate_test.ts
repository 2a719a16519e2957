/** The gate from end to end. ci/gate/sides_test.ts has what needs no process of its own. */
import assert from "node:assert/strict";
import { join } from "node:path";
import {
  BAD,
  CONFIG,
  corners,
  type Repository,
  repository,
  shader,
  tent,
  tentConfig,
} from "../../ci/gate/testing.ts";
import { git } from "../../ci/git.ts";
import { namesIn } from "../../host/files.ts";
import { blurbench, interrupt, refuses, succeeds } from "../testing.ts";

const QUICKLY = "gate --base main --seconds 0.1";

async function fails(repo: Repository, cause: RegExp, args = QUICKLY) {
  const { code, stdout, stderr } = await blurbench(repo.path, args);
  assert.equal(code, 1, stderr + stdout);
  assert.match(stdout, cause);
  assert.match(repo.read("blurbench-out/junit.xml"), cause);
  return stdout;
}

Deno.test("unchanged code passes, and every output is written", async () => {
  using repo = await repository();
  repo.write("blurbench.json", { ...CONFIG, artefacts: undefined });
  await repo.commit();
  const summary = join(repo.path, "blurbench-out/step.md");
  const { code, stdout } = await blurbench(repo.path, "gate --base HEAD", {
    GITHUB_STEP_SUMMARY: summary,
  });
  assert.match(stdout, /The two sides are identical\.\n$/);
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
  repo.write("tent.json", BAD);
  await fails(repo, /PSNR fell from/);
  assert.match(repo.read("blurbench-out/comparison.html"), /data:image\/png/);
});

Deno.test("Ctrl-C leaves the tree and the index as they were", async () => {
  using repo = await repository();
  repo.write("blurbench.json", { ...CONFIG, size: ["128x128"] });
  await repo.commit();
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
  for (const { timeMs } of other.timing) {
    Object.assign(timeMs, { median: 1e3, low: 1e3, high: 1e3 });
  }
  repo.write("other.json", other);
  assert.match(await succeeds(repo.path, "compare old/results.json other.json"), /not judged/);
  repo.write("tent.json", BAD);
  await fails(repo, /PSNR fell/, "gate --baseline old/results.json");
});

Deno.test("a bad ref is bad input, not a regression", async () => {
  using repo = await repository();
  await refuses(repo.path, "gate --base nowhere", /names no commit/);
  await refuses(repo.path, "gate", /--base/);
});

Deno.test("what was not judged is counted in every output, and --strict fails on it", async () => {
  using repo = await repository();
  const config = {
    ...CONFIG,
    sigma: [1, 2],
    gate: { filters: { tent: { minPsnr: 10 } } },
  };
  repo.write("blurbench.json", config);
  await repo.commit();
  const said = await succeeds(repo.path, "gate --base main");
  assert.match(said, /the floor of 10 dB was not checked[^]*1 case was not judged\.\n$/);
  assert.match(repo.read("blurbench-out/summary.md"), /1 case was not judged/);
  assert.match(
    repo.read("blurbench-out/junit.xml"),
    /<skipped message="unjudged: 1 of 4 cases not judged/,
  );
  await fails(repo, /not judged/, "gate --base main --strict");
});

Deno.test("a generated plug-in needs gate.prepare, which then runs on each side", async () => {
  using repo = await repository();
  repo.write(".gitignore", "blurbench-out/\nbuilt.json\n");
  repo.write("built.json", BAD);
  repo.write("blurbench.json", tentConfig("built.json"));
  await repo.commit();
  await refuses(repo.path, QUICKLY, /Cannot build the base.*no "built.json".*"prepare"/);
  const prepare = (code: string) =>
    tentConfig("built.json", { gate: { prepare: [Deno.execPath(), "eval", code] } });
  repo.write("blurbench.json", prepare("Deno.copyFileSync('tent.json', 'built.json')"));
  repo.write("tent.json", BAD);
  await fails(repo, /PSNR fell/);
  repo.write("blurbench.json", prepare("console.error('no compiler'); Deno.exit(7)"));
  await refuses(repo.path, QUICKLY, /Cannot build the working tree.*code 7: no compiler/);
});

Deno.test("a lost device exits 3, and is no regression", async () => {
  using repo = await repository();
  repo.write(
    "lose.js",
    `const draw = GPURenderPassEncoder.prototype.draw, make = GPUDevice.prototype.createCommandEncoder;
    let device, lost;
    GPUDevice.prototype.createCommandEncoder = function () { return make.call(device = this); };
    GPURenderPassEncoder.prototype.draw = function (count) {
      if (this.label === "lose" && !lost) lost = true, device.destroy();
      draw.call(this, count);
    };
    export default { id: "lose", plan: ({ width, height, format }) => ({ width, height, format,
      passes: [{ kind: "taps", label: "lose", target: "output", taps: [{ source: "input", dx: 0, dy: 0, weight: 1 }] }] }) };`,
  );
  const { code, stderr } = await blurbench(
    repo.path,
    `${QUICKLY} --plugin lose.js --filters lose --no-artefacts`,
  );
  assert.match(stderr, /lose on camera.*device was lost/);
  assert.equal(code, 3);
});

Deno.test("a plug-in whose σ is out of reach exits 2, and an error removes the last files", async () => {
  using repo = await repository();
  repo.write("blurbench.json", tentConfig("tent.json", { sigma: [40], out: "found" }));
  await repo.commit();
  const { code, stdout } = await blurbench(repo.path, QUICKLY);
  assert.match(stdout, /tent σ40.*PSNR was not scored/);
  assert.equal(code, 2);
  assert.equal(namesIn(join(repo.path, "found")).length, 4);
  repo.write("blurbench.json", `{ "out": "found", "sigma": [40`);
  await refuses(repo.path, QUICKLY, /blurbench\.json/);
  assert.deepEqual(namesIn(join(repo.path, "found")), []);
});
