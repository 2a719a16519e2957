import assert from "node:assert/strict";
import { join } from "node:path";
import { difference } from "../../bench/metrics/psnr.ts";
import { gaussianReference } from "../../bench/reference/gaussian.ts";
import { blurOn } from "../../bench/run/blur.ts";
import { chainsOf } from "../../filters/cascade/cascade.ts";
import { findFilter } from "../../filters/catalogue.ts";
import { prepare } from "../../gpu/executor.ts";
import { INPUT, OUTPUT, type Pass } from "../../gpu/plan.ts";
import { assertSame, gpu } from "../../gpu/testing.ts";
import { Workspace } from "../../gpu/workspace.ts";
import { writeAtomically } from "../../host/files.ts";
import { imageSource } from "../../host/images/sources.ts";
import { runProgram } from "../../host/programs.ts";
import type { Border } from "../../image/border.ts";
import { asUploaded } from "../../image/formats.ts";
import { type Image, type Size, sizeName } from "../../image/image.ts";
import { range } from "../../support/numbers.ts";
import { seededRandom } from "../../support/random.ts";
import { assertNear, tempFolder } from "../../support/testing.ts";
import { runWebGl, withPage } from "../../reports/testing.ts";
import { dynamicExport } from "./export.ts";

type Planned = { passes: { width: number; height: number; uniforms: Float32Array }[] };
const exported = async (border: "mirror" | "clamp") => {
  const files = dynamicExport("cascade", border);
  const { plan } = await import(`data:text/javascript,${encodeURIComponent(files["planner.js"]!)}`);
  return { files, plan: plan as (request: Size & { sigma: number }) => Planned };
};
const MIRROR = await exported("mirror");
const CLAMP = await exported("clamp");
const format = "rgba16float";

/** Runs the exported shader with the planner's sizes and uniforms, and nothing else of ours. */
async function runPlanned({ passes }: Planned, image: Image, border: Border): Promise<Image> {
  const nameOf = (n: number) => {
    if (n < 0) return INPUT;
    return n === passes.length - 1 ? OUTPUT : `${n}`;
  };
  const code = MIRROR.files["blur.wgsl"]!;
  using workspace = await Workspace.open(gpu, { image, format });
  const program = await prepare(workspace, {
    width: image.width,
    height: image.height,
    format,
    border,
    textures: Object.fromEntries(
      passes.slice(0, -1).map(({ width, height }, n) => [n, { width, height, format }]),
    ),
    passes: passes.map(({ uniforms }, n): Pass => ({
      kind: "fragment",
      label: "",
      targets: [nameOf(n)],
      code,
      declaresBindings: true,
      samples: 1,
      vertex: { code, count: 3 },
      bindings: {
        bilinear: { sampler: "linear" },
        source: { texture: nameOf(n - 1) },
        uniforms: { uniform: { bytes: new Uint8Array(uniforms.buffer) } },
      },
    })),
  });
  return await program.render();
}

Deno.test("over 50 random σ and sizes, it is within 2 dB of the baked cascade in float16", async () => {
  const random = seededRandom(16);
  for (const n of range(50)) {
    const sigma = 128 ** random();
    const border = n % 2 ? "clamp" : "mirror";
    const size = n % 5
      ? { width: 1 + Math.floor(200 * random()), height: 20 + Math.floor(100 * random()) }
      : { width: 192, height: 96 };
    const image = asUploaded(await imageSource("coffee").load(size), format);
    const exact = gaussianReference(image, { sigma, border });
    const baked = await blurOn(gpu, findFilter("cascade"), { image }, {
      sigma,
      format,
      intermediate: format,
      border,
    });
    const dynamic = await runPlanned(
      (n % 2 ? CLAMP : MIRROR).plan({ ...size, sigma }),
      image,
      border,
    );
    assert.ok(
      difference(dynamic, exact).psnr > difference(baked, exact).psnr - 2,
      `σ ${sigma} at ${sizeName(size)}: ${
        [dynamic, baked].map((image) => difference(image, exact).psnr)
      } dB`,
    );
  }
});

Deno.test("no pixel jumps by 1/255 where the chain changes, and σ 0 is the image", async () => {
  const image = asUploaded(
    await imageSource("astronaut").load({ width: 251, height: 167 }),
    format,
  );
  const at = (sigma: number) => runPlanned(MIRROR.plan({ ...image, sigma }), image, "mirror");
  for (const { below } of chainsOf("cascade").filter(({ below }) => below >= 1 && below <= 128)) {
    assertSame(await at(below * (1 - 1e-9)), await at(below), 1 / 255, `σ ${below}`);
  }
  assertSame(await at(0), image, 1e-3);
  assert.throws(() => MIRROR.plan({ width: 0, height: 1, sigma: 1 }), RangeError);
  assert.ok(MIRROR.files["planner.js"]!.split("\n").length < 200);
});

Deno.test("the GLSL ES gives the same image in WebGL 2, and the demo follows its slider", async () => {
  const image = asUploaded(await imageSource("chelsea").load({ width: 75, height: 51 }), format);
  const planned = CLAMP.plan({ ...image, sigma: 11 });
  const stage = (macro: string) =>
    CLAMP.files["blur.es.glsl"]!.replace("\n", `\n#define ${macro}\n`);
  const passes = planned.passes.map(({ uniforms, ...size }) => ({
    vertex: stage("FULLSCREEN"),
    fragment: stage("BLUR"),
    size,
    uniforms: { uniforms: [...uniforms] },
  }));
  assertSame(
    await runWebGl(image, passes, "clamp-to-edge"),
    await runPlanned(planned, image, "clamp"),
    4e-3,
  );
  await withPage(MIRROR.files["demo.html"]!, async (page) => {
    const pictureAt = async (octave: string, text: RegExp) => {
      await page.locator("canvas[width='960']").waitFor();
      await page.getByRole("slider").fill(octave);
      assert.match((await page.locator("output").textContent())!, text);
      return await page.locator("canvas").evaluate((canvas: HTMLCanvasElement) =>
        canvas.toDataURL().length
      );
    };
    assert.notEqual(await pictureAt("0", /σ 1\.0/), await pictureAt("6", /σ 64\.0/));
  });
});

Deno.test("the C header plans what the module does, and the other shaders compile", async () => {
  using folder = tempFolder();
  const run = async (...words: string[]) =>
    assert.equal(await runProgram(words, { cwd: folder.path }), undefined);
  const random = seededRandom(3);
  const requests = range(200).map((n) => ({
    width: n % 2 ? 1920 : 1 + Math.floor(3000 * random()),
    height: 1 + Math.floor(2000 * random()),
    sigma: n && 0.3 * 1000 ** random(),
  }));
  const calls = requests.map(({ width, height, sigma }) =>
    `fwrite(plan.passes, sizeof(blur_pass), blur_make_plan(&plan, ${width}, ${height}, ${sigma}), out);`
  );
  writeAtomically(
    join(folder.path, "main.c"),
    `#include <stdio.h>\n#include "planner.h"\nint main(void) { blur_plan plan; FILE *out = fopen("plans", "wb"); ${
      calls.join("\n")
    } return fclose(out); }`,
  );
  for (const { files, plan } of [MIRROR, CLAMP]) {
    for (const [name, text] of Object.entries(files)) {
      writeAtomically(join(folder.path, name), text);
    }
    await run("cc", "-std=c99", "-Wall", "-Wextra", "-Werror", "main.c", "-lm", "-o", "main");
    await run(join(folder.path, "main"));
    const { buffer } = Deno.readFileSync(join(folder.path, "plans"));
    const passes = requests.flatMap((request) => plan(request).passes);
    assert.equal(buffer.byteLength, 408 * passes.length);
    passes.forEach(({ width, height, uniforms }, n) => {
      assert.deepEqual([...new Int32Array(buffer, 408 * n, 2)], [width, height]);
      new Float32Array(buffer, 408 * n + 8, 100).forEach((value, at) =>
        assertNear(value, uniforms[at]!, 1e-5)
      );
    });
  }
  await run("glslangValidator", "-V", "-S", "frag", "-DBLUR", "blur.glsl");
  await run("glslangValidator", "-V", "-S", "vert", "-DFULLSCREEN", "blur.glsl");
  await run("glslangValidator", "-V", "-D", "-S", "frag", "-e", "blur", "blur.hlsl");
});
