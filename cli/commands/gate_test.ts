import assert from "node:assert/strict";
import { join } from "node:path";
import { git } from "../../ci/git.ts";
import { writeAtomically } from "../../host/files.ts";
import { createImage, grey } from "../../image/image.ts";
import { encodePng } from "../../image/png.ts";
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

Deno.test("what was not judged is counted in every output, and --strict fails on it", async () => {
  using repo = await repository();
  const config = {
    ...CONFIG,
    sigma: [1, 2],
    artefacts: false,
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
  await repo.fails(/not judged/, "gate --base main --strict");
  await succeeds(repo.path, "gate --base main --strict --sigma 1");
});

const GOOD = tent(corners(), corners());
const BAD = tent(corners(0.4), corners());
const only = (plugin: string, more = {}) => ({
  ...CONFIG,
  plugins: [plugin],
  filters: ["tent"],
  artefacts: false,
  ...more,
});
const QUICKLY = "gate --base main --seconds 0.1";
const AS_TEST = ["-c", "user.name=test", "-c", "user.email=", "-c", "protocol.file.allow=always"];

Deno.test("a plug-in and an image in a submodule are the base's own, or the base cannot be built", async () => {
  using repo = await repository();
  using library = await repository();
  writeAtomically(
    join(library.path, "shots/a.png"),
    encodePng(createImage({ width: 32, height: 32 }, (x, y) => grey((x ^ y) & 1))),
  );
  await library.commit();
  await git(repo.path, [...AS_TEST, "submodule", "add", library.path, "lib"]);
  repo.write("blurbench.json", only("lib/tent.json", { images: ["camera", "lib/shots"] }));
  await repo.commit();
  repo.write("lib/tent.json", BAD);
  await repo.fails(/PSNR fell/, QUICKLY);

  await git(repo.path, ["update-index", "--cacheinfo", `160000,${"1".repeat(40)},lib`]);
  await git(repo.path, [...AS_TEST, "commit", "-m", "A commit that was never fetched"]);
  await refuses(
    repo.path,
    QUICKLY,
    /Cannot build the base.*submodule "lib" is at commit 1111111111/,
  );
});

Deno.test("a package of the workspace is the base's own, whether it is named or imported", async () => {
  using repo = await repository();
  repo.write(".gitignore", "blurbench-out/\nnode_modules/\n");
  repo.write("packages/blur/tent.json", GOOD);
  repo.write(
    "mine.js",
    `import file from "./node_modules/@us/blur/tent.json" with { type: "json" };
    const taps = file.passes[0].taps.map(([dx, dy, weight]) => ({ source: "input", dx, dy, weight }));
    export default { id: "mine", plan: ({ width, height, format }) =>
      ({ width, height, format, passes: [{ kind: "taps", label: "t", target: "output", taps }] }) };`,
  );
  Deno.mkdirSync(join(repo.path, "node_modules/@us"), { recursive: true });
  Deno.symlinkSync(join(repo.path, "packages/blur"), join(repo.path, "node_modules/@us/blur"), {
    type: "junction",
  });
  repo.write(
    "blurbench.json",
    only("", {
      plugins: ["node_modules/@us/blur/tent.json", "mine.js"],
      filters: ["tent", "mine"],
    }),
  );
  await repo.commit();
  repo.write("packages/blur/tent.json", BAD);
  await repo.fails(/tent[^]*PSNR fell[^]*mine[^]*PSNR fell/, QUICKLY);
});

Deno.test("a plug-in in Git LFS is the base's own, or the base cannot be built", async () => {
  using repo = await repository();
  const text = JSON.stringify(GOOD);
  const hash = new Uint8Array(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text)))
    .toHex();
  const object = `.git/lfs/objects/${hash.slice(0, 2)}/${hash.slice(2, 4)}/${hash}`;
  repo.write(
    "tent.json",
    `version https://git-lfs.github.com/spec/v1\noid sha256:${hash}\nsize ${text.length}\n`,
  );
  repo.write(".gitattributes", "tent.json filter=lfs\n");
  repo.write("blurbench.json", only("tent.json"));
  await repo.commit();
  repo.write("tent.json", BAD);
  await refuses(repo.path, QUICKLY, /Cannot build the base.*Git LFS does not have "tent.json"/);
  repo.write(object, text);
  await repo.fails(/PSNR fell/, QUICKLY);
});

Deno.test("a generated plug-in needs gate.prepare, which then runs on each side", async () => {
  using repo = await repository();
  repo.write(".gitignore", "blurbench-out/\nbuilt.json\n");
  repo.write("built.json", BAD);
  repo.write("blurbench.json", only("built.json"));
  await repo.commit();
  await refuses(repo.path, QUICKLY, /Cannot build the base.*no "built.json".*"prepare"/);
  const prepare = (code: string) =>
    only("built.json", { gate: { prepare: [Deno.execPath(), "eval", code] } });
  repo.write("blurbench.json", prepare("Deno.copyFileSync('tent.json', 'built.json')"));
  repo.write("tent.json", BAD);
  await repo.fails(/PSNR fell/, QUICKLY);
  repo.write("blurbench.json", prepare("console.error('no compiler'); Deno.exit(7)"));
  await refuses(repo.path, QUICKLY, /Cannot build the working tree.*code 7: no compiler/);
});

Deno.test("a base whose plug-in does not load is not taken for one that lacks it", async () => {
  using repo = await repository();
  repo.write("tent.json", "{");
  await repo.commit();
  repo.write("tent.json", BAD);
  await refuses(repo.path, QUICKLY, /Cannot build the base.*"tent.json".*not valid JSON/);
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
