import assert from "node:assert/strict";
import { asUploaded } from "../image/formats.ts";
import { createImage } from "../image/image.ts";
import { countWork } from "./counting/count.ts";
import { prepare } from "./executor.ts";
import { withMipmaps } from "./mipmaps/with_mipmaps.ts";
import { type FragmentPass, INPUT, OUTPUT, type Plan, type Rect } from "./plan.ts";
import { withRounding } from "./rounding/with_rounding.ts";
import { assertSame, gpu, noise } from "./testing.ts";
import { withFormats } from "./with_formats.ts";
import { Workspace } from "./workspace.ts";

const SIZE = { width: 20, height: 12 };
const FRAME = { ...SIZE, format: "rgba16float" } as const;
const IMAGE = asUploaded(noise(SIZE), FRAME.format);
const RECT = { x: 3, y: 2, width: 8, height: 4 };

function draw(value: string, fields: Partial<FragmentPass> = {}): FragmentPass {
  const code = `@fragment fn main(@builtin(position) at: vec4f, @location(0) uv: vec2f)
    -> @location(0) vec4f { return ${value}; }`;
  return { kind: "fragment", label: "draw", targets: [OUTPUT], bindings: {}, code, ...fields };
}

function isIn(rect: Rect, x: number, y: number) {
  return x >= rect.x && x < rect.x + rect.width && y >= rect.y && y < rect.y + rect.height;
}

function inputAt(x: number, y: number) {
  const start = 4 * (y * SIZE.width + x);
  return [...IMAGE.data.slice(start, start + 4)] as [number, number, number, number];
}

/** Renders after a frame that leaves the shared textures white, and after a sample of each pass. */
async function render(plan: Plan) {
  using workspace = await Workspace.open(gpu, { image: IMAGE, format: plan.format });
  await (await prepare(workspace, { ...FRAME, passes: [draw("vec4f(1.0)")] })).render();
  const program = await prepare(workspace, plan);
  await program.prime();
  return await program.render();
}

Deno.test("a viewport stretches uv, and a scissor cuts it, in bands or under any rounding", async () => {
  const viewport = { x: -2, y: 2, width: 16, height: 16 };
  const passes = [draw("vec4f(uv, 0.0, 1.0)", { viewport, scissor: { ...RECT, width: 99 } })];
  const expected = createImage(
    SIZE,
    (x, y) =>
      isIn({ ...RECT, width: 11 }, x, y) ? [(x + 2.5) / 16, (y - 1.5) / 16, 0, 1] : inputAt(x, y),
  );
  const plan = { ...FRAME, drawsOverInput: true, passes };
  assertSame(await render(plan), expected, 1e-3);
  assertSame(await render(withRounding(plan, "nearest")), expected, 1e-6);
  const { accessesPerSubmit } = gpu;
  gpu.accessesPerSubmit = 15;
  try {
    assertSame(await render(plan), expected, 1e-3);
  } finally {
    gpu.accessesPerSubmit = accessesPerSubmit;
  }
});

Deno.test("what is not drawn is black, unless the target is kept", async () => {
  const inRect = (outside: number) =>
    createImage(SIZE, (x, y) => {
      const value = isIn(RECT, x, y) ? 0.5 : outside;
      return [value, value, value, value];
    });
  const fill = draw("vec4f(0.25)");
  const part = draw("vec4f(0.5)", { scissor: RECT });
  const kept = { ...part, keepsTarget: true };
  const offTarget = { ...fill, keepsTarget: true, scissor: { ...RECT, x: 50 } };
  const add = { srcFactor: "one", dstFactor: "one" } as const;
  const added = { ...fill, scissor: RECT, keepsTarget: true, blend: { color: add, alpha: add } };
  const cases: [FragmentPass[], number][] = [
    [[part], 0],
    [[kept], 0],
    [[fill, part], 0],
    [[fill, kept, offTarget], 0.25],
    [[fill, added], 0.25],
  ];
  for (const [passes, outside] of cases) {
    for (const rounding of [undefined, "nearest"] as const) {
      assertSame(await render(withRounding({ ...FRAME, passes }, rounding)), inRect(outside), 0);
    }
  }
});

Deno.test("work counts only what is drawn", async () => {
  const bindings = { image: { texture: INPUT } };
  const twoLoads = "textureLoad(image, vec2i(at.xy), 0) + textureLoad(image, vec2i(at.xy) + 1, 0)";
  const passes = [draw(twoLoads, { bindings, scissor: RECT })];
  using workspace = await Workspace.open(gpu, { image: IMAGE, format: FRAME.format });
  assert.deepEqual(await countWork(workspace, { ...FRAME, drawsOverInput: true, passes }), {
    passes: 1,
    samplesPerPixel: 2 * 32 / 240,
    texelsWritten: 32,
    invocations: 32,
    bytesRead: 8 * 32,
    bytesWritten: 8 * 32,
    simpleOps: (4 + 2) * 32,
    transcendentalOps: 0,
    sharedAccesses: 0,
    barriers: 0,
  });
});

Deno.test("a texture holds its image, in its own format and with mip levels", async () => {
  const size = { width: 2, height: 2 };
  const data = createImage(size, (x, y) => [x, y, 4, 1]);
  const bindings = { image: { texture: "noise" } };
  const plan = {
    ...FRAME,
    textures: { noise: { ...size, format: FRAME.format, data } },
    passes: [
      draw("textureLoad(image, vec2i(1, 0), 0) + textureLoad(image, vec2i(0), 1)", { bindings }),
    ],
  };
  const output = await render(withFormats(withMipmaps(plan), "rgba8unorm"));
  assertSame(output, createImage(SIZE, () => [1.5, 0.5, 8, 2]), 0.01);
  const overwriting = { ...plan, passes: [draw("vec4f(0.0)", { targets: ["noise"] })] };
  await assert.rejects(render(overwriting), /writes "noise", which is read-only/);
});
