import assert from "node:assert/strict";
import { join } from "node:path";
import { readImage } from "../host/images/read.ts";
import { readResults } from "../host/stored.ts";
import { countDrawnCharts, withPage } from "../reports/testing.ts";
import { assertNear, tempFolder } from "../support/testing.ts";
import { blurbench, interrupt, refuses, succeeds, SUPERVISED } from "./testing.ts";

const NO_DRIVER = { DENO_WEBGPU_BACKEND: Deno.build.os === "darwin" ? "dx12" : "metal" };

/** Writes `hook.js`, a filter called `hook` that runs a statement whenever it draws. */
function writeDrawingPlugin(folder: string, statement: string) {
  Deno.writeTextFileSync(
    join(folder, "hook.js"),
    `const draw = GPURenderPassEncoder.prototype.draw;
    GPURenderPassEncoder.prototype.draw = function (count) {
      if (this.label === "hook") ${statement};
      draw.call(this, count);
    };
    const taps = [{ source: "input", dx: 0, dy: 0, weight: 1 }];
    export default { id: "hook", plan: ({ width, height, format }) =>
      ({ width, height, format, passes: [{ kind: "taps", label: "hook", target: "output", taps }] }) };`,
  );
}

Deno.test("run writes results and a report, which report writes again with no GPU", async () => {
  using folder = tempFolder();
  const args =
    "run --filters copy,dual --images camera,hdr-lights --sigma 2,5 --size 96x64 --out o";
  assert.match(await succeeds(folder.path, args), /dual .* \d+\.\d/);
  const results = readResults(join(folder.path, "o/results.json"));
  assert.deepEqual([results.quality.length, results.timing.length], [8, 4]);
  assert.ok([...results.quality, ...results.timing].every(({ status }) => status === "ok"));

  const page = Deno.readTextFileSync(join(folder.path, "o/index.html"));
  await withPage(page, async (opened) => assert.ok(await countDrawnCharts(opened) >= 3));
  assert.equal(
    (await blurbench(folder.path, "report o/results.json --out r.html", NO_DRIVER)).code,
    0,
  );
  assert.equal(Deno.readTextFileSync(join(folder.path, "r.html")), page);
});

Deno.test("apply writes the exact reference as floats", async () => {
  using folder = tempFolder();
  await succeeds(folder.path, "apply astronaut out.pfm --filter reference --sigma 16");
  // SciPy's value.
  assertNear((await readImage(join(folder.path, "out.pfm"))).data[0]!, 0.3510608, 1e-7);
});

Deno.test("bad usage gets one line and exit 2", async () => {
  using folder = tempFolder();
  await refuses(folder.path, "run --filters kawaze", /Did you mean "kawase"/);
  await refuses(folder.path, "run --sigmas 3", /Did you mean --sigma/);
  await refuses(folder.path, "run --sigma -1", /not a number from 0.5 to 256/);
  await refuses(folder.path, "apply astronaut o.png --filter dual --levels 2", /has no levels/);
  await refuses(folder.path, "apply astronaut o.gif --filter dual --sigma 2", /\.png/);
});

Deno.test("doctor passes here, and with no adapter says how to get one and exits 3", async () => {
  assert.match(await succeeds(".", "doctor"), /ok +test blur/);
  const { code, stderr } = await blurbench(".", "doctor", { ...NO_DRIVER, ...SUPERVISED });
  assert.equal(code, 3);
  assert.match(stderr, /mesa-vulkan-drivers/);
});

Deno.test("an interrupted run keeps its finished cases, and earlier results stay whole", async () => {
  using folder = tempFolder();
  Deno.writeTextFileSync(join(folder.path, "results.json"), "earlier");
  writeDrawingPlugin(folder.path, 'console.error("drawing")');
  const sigmas = Array.from({ length: 30 }, (_, index) => index + 1).join(",");
  const args =
    `run --plugin hook.js --filters mipmap,hook --images camera --size 64x64 --sigma ${sigmas} --out .`;
  assert.equal(await interrupt(folder.path, args, /estimating[^]*drawing/), 130);
  const { quality } = readResults(join(folder.path, "results.partial.json"));
  assert.deepEqual([quality[0]!.status, quality.at(-1)!.status], ["ok", "skipped"]);
  assert.equal(Deno.readTextFileSync(join(folder.path, "results.json")), "earlier");
});

Deno.test("a crash of Deno exits 3, names the case, and keeps those that were finished", async () => {
  using folder = tempFolder();
  writeDrawingPlugin(folder.path, 'Deno.kill(Deno.pid, "SIGKILL")');
  const args =
    "run --plugin hook.js --filters dual,hook --images camera --size 64x64 --sigma 2 --out .";
  const { code, stderr } = await blurbench(folder.path, args, SUPERVISED);
  assert.match(stderr, /Deno crashed.*while it was on hook on camera, σ 2.*results.partial.json/);
  assert.equal(code, 3);
  const { quality } = readResults(join(folder.path, "results.partial.json"));
  assert.deepEqual(quality.map(({ status }) => status), ["ok", "failed"]);
});

Deno.test("a shader whose loops this adapter cuts short gets the reason, or else its whole count", async () => {
  using folder = tempFolder();
  const plugins = ["direct_clamped", "named_like_a_builtin"].map((name) =>
    `--plugin ${import.meta.dirname}/testdata/shaders/${name}.wgsl`
  );
  await succeeds(
    folder.path,
    `run ${
      plugins.join(" ")
    } --filters direct*,named* --images camera --size 8x8 --sigma 40 --no-artefacts --out .`,
  );
  const { quality, timing } = readResults(join(folder.path, "results.json"));
  assert.equal(timing[1]!.work!.samplesPerPixel, 1);
  if (timing[0]!.status === "ok") return assert.equal(timing[0]!.work!.samplesPerPixel, 103_041);
  for (const { reason } of [quality[0]!, timing[0]!]) assert.match(reason!, /loops early/);
});
