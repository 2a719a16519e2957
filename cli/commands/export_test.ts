import assert from "node:assert/strict";
import { join } from "node:path";
import { mean } from "simple-statistics";
import { CATALOGUE } from "../../filters/catalogue.ts";
import { tapFileFilter } from "../../plugins/tap_file.ts";
import { planStages } from "../../filters/taps/chain.ts";
import { centre } from "../../filters/taps/patterns.ts";
import { planOf } from "../../filters/testing.ts";
import { prepare } from "../../gpu/executor.ts";
import { type CubicAxes, isTapPlan, type Plan } from "../../gpu/plan.ts";
import { assertSame, evaluateTaps, gpu, noise, TAP_TOLERANCE } from "../../gpu/testing.ts";
import { download, upload } from "../../gpu/transfer.ts";
import { Workspace } from "../../gpu/workspace.ts";
import { type Border, BORDERS } from "../../image/border.ts";
import { asUploaded } from "../../image/formats.ts";
import type { Image } from "../../image/image.ts";
import { shapeNamed } from "../../image/shapes.ts";
import { exportShader } from "../../codegen/shaders/export.ts";
import type { Manifest } from "../../codegen/shaders/manifest.ts";
import { runWebGl } from "../../reports/testing.ts";
import { UnsupportedError } from "../../support/errors.ts";
import { tempFolder } from "../../support/testing.ts";
import { inFolder, refuses, succeeds } from "../testing.ts";

const IMAGE = noise({ width: 53, height: 37 });
const SUBJECT = { id: "test", summary: "A test.", sigma: 1 };
const AWKWARD = "a */ b\n#error broke out\u2028oops ??/\r\\";

/** Runs an export as a user's engine would: plain WebGPU, knowing only the manifest. */
function runExport(code: string, manifest: Manifest, image: Image): Promise<Image> {
  const { device } = gpu;
  return gpu.guard(async () => {
    const module = device.createShaderModule({ code });
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.RENDER_ATTACHMENT |
      GPUTextureUsage.COPY_SRC | GPUTextureUsage.COPY_DST;
    const textures = Object.fromEntries(
      Object.entries(manifest.textures).map((
        [name, { width, height, format }],
      ) => [name, device.createTexture({ size: [width, height], format, usage })]),
    );
    upload(gpu, textures.input!, image);
    const encoder = device.createCommandEncoder();
    for (const { entryPoint, target, sources } of manifest.passes) {
      const pipeline = device.createRenderPipeline({
        layout: "auto",
        vertex: { module, entryPoint: manifest.vertex.entryPoint },
        fragment: { module, entryPoint, targets: [{ format: textures[target]!.format }] },
      });
      const entries = [
        { binding: manifest.sampler.binding!, resource: device.createSampler(manifest.sampler) },
        ...sources.map(({ binding, texture }) => (
          { binding, resource: textures[texture]!.createView() }
        )),
      ];
      const layout = pipeline.getBindGroupLayout(0);
      const pass = encoder.beginRenderPass({
        colorAttachments: [
          { view: textures[target]!.createView(), loadOp: "clear", storeOp: "store" },
        ],
      });
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, device.createBindGroup({ layout, entries }));
      pass.draw(manifest.vertex.vertexCount);
      pass.end();
    }
    device.queue.submit([encoder.finish()]);
    return await download(gpu, textures.output!);
  });
}

async function assertRunsAs(plan: Plan, code: string, manifest: Manifest): Promise<void> {
  using workspace = await Workspace.open(gpu, { image: IMAGE, format: plan.format });
  const expected = await (await prepare(workspace, plan)).render();
  assertSame(await runExport(code, manifest, IMAGE), expected, TAP_TOLERANCE, manifest.filter.id);
}

function readExport(folder: string): [string, Manifest] {
  const manifest: Manifest = JSON.parse(Deno.readTextFileSync(join(folder, "passes.json")));
  return [Deno.readTextFileSync(join(folder, manifest.file)), manifest];
}

/** Two sources, a fractional step, a tap list, negative and tiny numbers, and awkward names. */
function awkwardPlan(tableTaps: number): Plan {
  const { width, height } = IMAGE;
  const table = Array.from({ length: tableTaps }, (_, i) => (
    { source: "input", dx: i % 7 - 2.25, dy: i % 3, weight: 1 / tableTaps }
  ));
  const blend = [
    { source: AWKWARD, dx: 1e-7, dy: -1, weight: 2 },
    { source: "input", dx: 0, dy: 0, weight: -1 },
  ];
  return {
    width,
    height,
    format: "rgba32float",
    textures: { [AWKWARD]: { width: 36, height: 25, format: "rgba32float", scale: 1.5 } },
    passes: [
      { kind: "taps", label: AWKWARD, target: AWKWARD, taps: table },
      { kind: "taps", label: AWKWARD, target: "output", taps: blend },
    ],
  };
}

/** A shrink, and then a cubic enlargement that rounds to float16, which float32 output shows. */
function cubicPlan(cubic: CubicAxes, border: Border): Plan {
  return planStages({ ...IMAGE, format: "rgba32float", border }, [
    { label: "shrink", scale: 3, taps: centre() },
    {
      label: "enlarge",
      taps: [{ dx: 0.25, dy: -0.5, weight: 0.75 }],
      cubic,
      roundsTo: "rgba16float",
    },
  ]);
}

const CUBIC_PLANS = [
  cubicPlan({ across: true, down: true }, "clamp"),
  cubicPlan({ across: true, down: false }, "mirror"),
  cubicPlan({ across: false, down: true }, "transparent"),
];

function assertRoundedToNearest({ data }: Image, exact: Image): void {
  assert.ok(data.every((value) => Math.f16round(value) === value));
  // Truncation would darken these values, which are near 0.4, by about 1e-4.
  const bias = mean([...data].map((value, index) => value - exact.data[index]!));
  assert.ok(Math.abs(bias) < 3e-5, `${bias}`);
}

Deno.test("exported WGSL takes cubic taps, and rounds to nearest", async () => {
  for (const plan of CUBIC_PLANS) {
    const { source, manifest } = exportShader(plan, SUBJECT, "wgsl");
    const result = await runExport(source, manifest, IMAGE);
    const exact = evaluateTaps(plan, IMAGE);
    assertSame(result, exact, TAP_TOLERANCE + 2 ** -12);
    assertRoundedToNearest(result, exact);
  }
});

Deno.test("an exported cascade stores what the built-in one does, in float16", async () => {
  for (const id of ["cascade", "cascade-fine"]) {
    const plan = planOf(id, IMAGE, { sigma: 9, format: "rgba16float" });
    using workspace = await Workspace.open(gpu, { image: IMAGE, format: plan.format });
    const expected = await (await prepare(workspace, plan)).render();
    const { source, manifest } = exportShader(plan, SUBJECT, "wgsl");
    const result = await runExport(source, manifest, asUploaded(IMAGE, plan.format));
    // A sum that lies between two float16 values may go either way.
    assertSame(result, expected, 2 ** -11);
    assertRoundedToNearest(result, expected);
  }
});

Deno.test("every tap filter's exported WGSL gives the executor's image at an odd size", async () => {
  const exported: string[] = [];
  for (const { id, sigma = 6 } of CATALOGUE) {
    let plan: Plan;
    try {
      plan = planOf(id, IMAGE, { sigma });
    } catch (error) {
      if (error instanceof UnsupportedError) continue;
      throw error;
    }
    if (!isTapPlan(plan)) continue;
    const { source, manifest } = exportShader(plan, { ...SUBJECT, id }, "wgsl");
    await assertRunsAs(plan, source, JSON.parse(JSON.stringify(manifest)));
    exported.push(id);
  }
  for (const id of ["gaussian-rescaled", "dual", "pyramid-box4", "sparse-5x5"]) {
    assert.ok(exported.includes(id), id);
  }
});

Deno.test("an export keeps its border and both its σ", async () => {
  using folder = tempFolder();
  for (const border of BORDERS.slice(1)) {
    await succeeds(
      folder.path,
      `export --filter cascade --sigma 9x3 --border ${border} --format rgba32float --size 53x37 --out .`,
    );
    await assertRunsAs(
      planOf("cascade", IMAGE, { sigma: 9, sigmaY: 3, border }),
      ...readExport(folder.path),
    );
  }
});

Deno.test("exported GLSL ES gives the executor's image in WebGL 2", async () => {
  const cascade = planOf("cascade", IMAGE, { sigma: 9, sigmaY: 3, border: "transparent" });
  for (const plan of [cascade, awkwardPlan(40), CUBIC_PLANS[0]!]) {
    const { source, manifest } = exportShader(plan, SUBJECT, "glsl-es");
    const stage = (define?: string) => source.replace("\n", `\n#define ${define}\n`);
    const passes = manifest.passes.map(({ define, target, sources }) => ({
      vertex: stage(manifest.vertex.define),
      fragment: stage(define),
      target,
      size: manifest.textures[target],
      sources: Object.fromEntries(sources.map(({ variable, texture }) => [variable, texture])),
    }));
    const result = await runWebGl(IMAGE, passes, manifest.sampler.addressModeU!);
    const exact = evaluateTaps(plan, IMAGE);
    // SwiftShader, like most GPUs, keeps only some bits of a bilinear weight.
    assertSame(result, exact, 1e-2);
    if (CUBIC_PLANS.includes(plan)) {
      assertRoundedToNearest(result, exact);
      // SwiftShader's integers all have 32 bits, so it cannot show the lack of this.
      assert.match(source, /precision highp int;/);
    }
  }
});

Deno.test("awkward names and a long tap list still run", async () => {
  const plan = awkwardPlan(300);
  const { source, manifest } = exportShader(plan, { id: AWKWARD, summary: AWKWARD }, "wgsl");
  await assertRunsAs(plan, source, manifest);
});

Deno.test("a shader exported for 1080p runs at another size, given that size's textures", async () => {
  using folder = tempFolder();
  const command = "export --filter pyramid-quasi --levels 2.5 --format rgba32float --out";
  await Promise.all([
    succeeds(folder.path, `${command} large.wgsl`),
    succeeds(folder.path, `${command} small --size 53x37`),
  ]);
  const code = Deno.readTextFileSync(join(folder.path, "large.wgsl"));
  assert.match(code, /input +1920x1080[^]*export again/);
  const [, manifest] = readExport(join(folder.path, "small"));
  await assertRunsAs(planOf("pyramid-quasi", IMAGE, { levels: 2.5 }), code, manifest);
});

for (const language of ["glsl", "hlsl"] as const) {
  Deno.test(`glslang compiles every stage of exported ${language.toUpperCase()}`, async () => {
    using folder = tempFolder();
    const subject = { id: AWKWARD, summary: AWKWARD, source: AWKWARD, sigma: 1 };
    const plan: Plan = { ...awkwardPlan(40), border: "transparent" };
    plan.textures![AWKWARD]!.padded = true;
    const cubic = { across: true, down: true };
    const taps = [{ source: AWKWARD, dx: 0, dy: 0, weight: 1 }];
    plan.passes.push({
      kind: "taps",
      label: "cubic",
      target: "output",
      taps,
      cubic,
      roundsTo: "rg11b10ufloat",
    });
    const { source, manifest } = exportShader(plan, subject, language);
    Deno.writeTextFileSync(join(folder.path, manifest.file), source);
    const dialects = language === "glsl" ? [["-V"], ["-G"]] : [["-V", "-D"]];
    for (const dialect of dialects) {
      for (const stage of [manifest.vertex, ...manifest.passes]) {
        const { success, stdout } = await new Deno.Command("glslangValidator", {
          cwd: folder.path,
          args: [
            ...dialect,
            ...["-H", "-S", stage === manifest.vertex ? "vert" : "frag"],
            ...stage.define ? [`-D${stage.define}`] : ["-e", stage.entryPoint],
            manifest.file,
          ],
        }).output();
        const listing = new TextDecoder().decode(stdout);
        assert.ok(success, listing);
        // A missing HLSL entry point is only a warning, so look for the stage's work.
        assert.match(listing, "sources" in stage ? /ImageSampleExplicitLod/ : /BuiltIn Position/);
        for (const { variable, binding } of "sources" in stage ? stage.sources : []) {
          assert.ok(listing.includes(`(${variable}) Binding ${binding}`), listing);
        }
      }
    }
  });
}

Deno.test("a tap file is exported at its own σ, to a folder or to standard output", async () => {
  using folder = tempFolder();
  const taps: [number, number, number][] = [[-1.5, 0.25, 0.75], [2, 1, 0.25]];
  const file = { id: "mine", sigma: 2, scalable: true, passes: [{ taps }] };
  Deno.writeTextFileSync(join(folder.path, "mine.json"), JSON.stringify(file));
  const command = "export --plugin mine.json --filter mine --size 53x37 --format rgba32float";
  const [printed] = await Promise.all([
    succeeds(folder.path, command),
    succeeds(folder.path, `${command} --out out`),
    succeeds(folder.path, `${command} --out mine.hlsl`),
  ]);
  const [code, manifest] = readExport(join(folder.path, "out"));
  assert.equal(printed, code);
  assert.match(Deno.readTextFileSync(join(folder.path, "mine.hlsl")), /SV_Target/);
  const { capabilities } = gpu;
  const plan = tapFileFilter(file).plan({
    ...IMAGE,
    sigma: 2,
    format: "rgba32float",
    capabilities,
  });
  await assertRunsAs(plan, code, manifest);
});

Deno.test("--shape reaches a filter that takes one", async () => {
  using folder = tempFolder();
  const flags = "--sigma 3 --shape star --size 53x37 --format rgba32float --out .";
  await succeeds(folder.path, `export --filter lowrank ${flags}`);
  const plan = planOf("lowrank", IMAGE, { sigma: 3, shape: shapeNamed("star") });
  await assertRunsAs(plan, ...readExport(folder.path));
});

Deno.test("a pass that samples its own target is refused", () => {
  const plan = awkwardPlan(1);
  const taps = [{ source: "output", dx: 0, dy: 0, weight: 1 }];
  plan.passes.push({ kind: "taps", label: "again", target: "output", taps });
  assert.throws(() => exportShader(plan, SUBJECT, "wgsl"), /"again" samples its own target/);
});

Deno.test("what cannot be exported is refused, and nothing is written", async () => {
  using folder = tempFolder();
  const cases: [string, RegExp][] = [
    ["gaussian-2d --sigma 4", /only tap passes/],
    ["dual --sigma 4 --shape disc", /cannot draw the disc/],
    ["dual", /Say how much/],
    ["kawase --levels 2", /has no levels/],
    ["dual --sigma 4 --language glsl", /not a \.glsl file/],
    ["dual --sigma 4 --format rgba32float --no-float32-filterable", /cannot filter/],
  ];
  await Promise.all(
    cases.map(([args, error]) =>
      refuses(folder.path, `export --out a.wgsl --filter ${args}`, error)
    ),
  );
  assert.deepEqual([...Deno.readDirSync(folder.path)], []);
});

inFolder("a model that needs a shader for its edge is exported as taps alone", async (folder) => {
  await succeeds(
    folder,
    "export --filter skia --border clamp --sigma 20 --size 203x150 --out a.wgsl",
  );
  assert.match(Deno.readTextFileSync(`${folder}/a.wgsl`), /@fragment/);
});

inFolder("the progressive cascade is exported with --dynamic, and only so", async (folder) => {
  await refuses(
    folder,
    "export --filter cascade-progressive --sigma 4",
    /export --dynamic --filter/,
  );
  await refuses(folder, "export --dynamic --filter dual --out blur", /only .*cascade-progressive/);
  await succeeds(folder, "export --dynamic --filter cascade --out blur");
  const names = () => [...Deno.readDirSync(join(folder, "blur"))].map(({ name }) => name).sort();
  const uniformNames = names();
  await succeeds(folder, "export --dynamic --filter cascade-progressive --out blur");
  assert.deepEqual(names(), uniformNames);
  assert.match(Deno.readTextFileSync(join(folder, "blur/blur.wgsl")), /fn combine/);
});
