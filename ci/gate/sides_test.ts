/** Gates against a commit, in this process and with simulated time. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { measureGate } from "../../bench/gate/measure.ts";
import { simulatedContext } from "../../bench/timing/testing.ts";
import type { SuiteFlags } from "../../config/suite.ts";
import { writeAtomically } from "../../host/files.ts";
import { createImage, grey } from "../../image/image.ts";
import { encodePng } from "../../image/png.ts";
import { renderJunit } from "../../reports/comparison/junit.ts";
import { sectionsOf } from "../../reports/comparison/outline.ts";
import { git } from "../git.ts";
import { Checkout } from "./checkout.ts";
import { sidesOf } from "./sides.ts";
import {
  AS_TEST,
  BAD,
  CONFIG,
  corners,
  GOOD,
  type Repository,
  repository,
  shader,
  tent,
  tentConfig,
} from "./testing.ts";

/** Each pass takes a millisecond, and each round of a shader's loop a hundredth of one. */
const context = await simulatedContext(({ plan }) => {
  const rounds = /i < (\d+)/.exec(JSON.stringify(plan.passes))?.[1] ?? 0;
  return plan.passes.length + Number(rounds) / 100;
});
addEventListener("unload", () => context[Symbol.dispose]());

/** Compares the working tree with `main`. `remarks` has a line for each thing that is printed. */
async function gate(repo: Repository, flags: SuiteFlags = {}) {
  using checkout = await Checkout.of(repo.path, "main");
  await checkout.fill();
  const sides = await sidesOf({ ...flags, config: join(repo.path, "blurbench.json") }, checkout);
  const { comparison } = await measureGate(context, sides);
  const remarks = sectionsOf(comparison).flatMap(({ remarks }) => remarks)
    .map(({ caseName, text }) => `${caseName} · ${text}`).join("\n");
  return { comparison, remarks };
}

async function passes(repo: Repository, flags?: SuiteFlags) {
  const { comparison, remarks } = await gate(repo, flags);
  assert.equal(comparison.passed, true, remarks);
  return remarks;
}

async function fails(repo: Repository, cause: RegExp) {
  const { comparison, remarks } = await gate(repo);
  assert.equal(comparison.passed, false, remarks);
  assert.match(remarks, cause);
  assert.match(renderJunit(comparison), cause);
  return remarks;
}

/** Bad input, which the command prints as one line and exits 2 for. */
async function refuses(repo: Repository, message: RegExp) {
  await assert.rejects(gate(repo), { name: "InputError", message });
}

Deno.test("an added pass fails on work, until it is accepted, and the acceptance lapses", async () => {
  using repo = await repository();
  const copy = { taps: [[0, 0, 1]] };
  repo.write("tent.json", tent(corners(), corners(), copy));
  await fails(repo, /passes grew from 2 to 3/);
  const accept = [{ filter: "tent", measures: ["work", "time"], reason: "a pass to grade in" }];
  repo.write("blurbench.json", { ...CONFIG, gate: { accept } });
  assert.match(await passes(repo), /a pass to grade in/);
  await repo.commit();
  repo.write("tent.json", tent(corners(), corners(), copy, copy));
  await fails(repo, /passes grew from 3 to 4/);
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
  const remarks = await fails(repo, /tent[^]*vanished/);
  assert.match(remarks, /A new case/);
});

Deno.test("a broken shader fails with its file, line and column", async () => {
  using repo = await repository();
  repo.write("shade.wgsl", shader().replace("uv.x", "missing"));
  await fails(repo, /A compile error: .*shade\.wgsl:4:14/);
});

Deno.test("a far slower shader with the same work fails on time", async () => {
  using repo = await repository();
  repo.write("shade.wgsl", shader(3000));
  await fails(repo, /Time went from/);
});

Deno.test("a floor holds even where nothing changed", async () => {
  using repo = await repository();
  repo.write("blurbench.json", { ...CONFIG, gate: { filters: { "sh*": { minPsnr: 90 } } } });
  await fails(repo, /below the floor of 90 dB/);
});

Deno.test("a strict gate passes once a flag leaves out what could not be judged", async () => {
  using repo = await repository();
  repo.write("blurbench.json", { ...CONFIG, sigma: [1, 2], gate: { strict: true } });
  await repo.commit();
  await fails(repo, /PSNR was not scored/);
  await passes(repo, { sigma: [1] });
});

Deno.test("a ref is never taken for an option of git's", async () => {
  using repo = await repository();
  await assert.rejects(Checkout.of(repo.path, "--output=x"), {
    name: "InputError",
    message: /git ref/,
  });
});

Deno.test("a plug-in and an image in a submodule are the base's own, or the base cannot be built", async () => {
  using repo = await repository();
  using library = await repository();
  writeAtomically(
    join(library.path, "shots/a.png"),
    encodePng(createImage({ width: 32, height: 32 }, (x, y) => grey((x ^ y) & 1))),
  );
  await library.commit();
  await git(repo.path, [...AS_TEST, "submodule", "add", library.path, "lib"]);
  repo.write("blurbench.json", tentConfig("lib/tent.json", { images: ["camera", "lib/shots"] }));
  await repo.commit();
  repo.write("lib/tent.json", BAD);
  await fails(repo, /PSNR fell/);

  await git(repo.path, ["update-index", "--cacheinfo", `160000,${"1".repeat(40)},lib`]);
  await git(repo.path, [...AS_TEST, "commit", "-m", "A commit that was never fetched"]);
  await refuses(repo, /Cannot build the base.*submodule "lib" is at commit 1111111111/);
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
    tentConfig("", {
      plugins: ["node_modules/@us/blur/tent.json", "mine.js"],
      filters: ["tent", "mine"],
    }),
  );
  await repo.commit();
  repo.write("packages/blur/tent.json", BAD);
  await fails(repo, /tent[^]*PSNR fell[^]*mine[^]*PSNR fell/);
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
  repo.write("blurbench.json", tentConfig("tent.json"));
  await repo.commit();
  repo.write("tent.json", BAD);
  await refuses(repo, /Cannot build the base.*Git LFS does not have "tent.json"/);
  repo.write(object, text);
  await fails(repo, /PSNR fell/);
});

Deno.test("a base whose plug-in does not load is not taken for one that lacks it", async () => {
  using repo = await repository();
  repo.write("tent.json", "{");
  await repo.commit();
  repo.write("tent.json", BAD);
  await refuses(repo, /Cannot build the base.*"tent.json".*not valid JSON/);
});

Deno.test("a slowdown under a loosened threshold passes, and is shown as one", async () => {
  using repo = await repository();
  repo.write("shade.wgsl", shader(50));
  // The longer loop is more arithmetic too, which is not what this is about.
  const accept = [{ filter: "shade", measures: ["work"], reason: "a longer loop" }];
  repo.write("blurbench.json", { ...CONFIG, gate: { timeThreshold: 200, accept } });
  assert.match(await passes(repo), /threshold is 1.10×.*timeThreshold from 10% to 200%/);
});

Deno.test("a plug-in that a flag leaves out, and artefacts that a change turns off, get warnings", async () => {
  using repo = await repository();
  repo.write("blurbench.json", { ...CONFIG, artefacts: true });
  await repo.commit();
  repo.write("blurbench.json", CONFIG);
  const { comparison } = await gate(repo, { filters: ["tent"] });
  assert.match(comparison.warnings!.join("\n"), /"shade".*--filters[^]*artefacts off/);
});
