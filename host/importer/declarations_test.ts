import assert from "node:assert/strict";
import { join } from "node:path";
import { encode } from "fast-png";
import { blurOn, planCase } from "../../bench/run/blur.ts";
import { countWork } from "../../gpu/counting/count.ts";
import { prepare } from "../../gpu/executor.ts";
import { assertSame, gpu, noise } from "../../gpu/testing.ts";
import { Workspace } from "../../gpu/workspace.ts";
import { createImage, grey } from "../../image/image.ts";
import { tempFolder } from "../../support/testing.ts";
import { writeAtomically } from "../files.ts";
import { writeJson } from "../json.ts";
import { loadPlugin } from "../plugins.ts";

const SIZE = { width: 12, height: 8 };
const IMAGE = noise(SIZE);
const MAP = Float32Array.from({ length: 96 }, (_, pixel) => pixel % 12 / 2.75);
const pixelAt = (x, y) => IMAGE.data.slice(4 * (12 * y + x), 4 * (12 * y + x + 1));
/** Four texels of noise. The first has colour and no alpha. */
const TEXELS = [[255, 51, 0, 0], [0, 102, 0, 51], [0, 0, 153, 255], [204, 0, 0, 102]];

const FILES = {
  "copy.frag":
    "uniform sampler2D tex; varying vec2 uv; void main() { gl_FragColor = texture2D(tex, uv); }",
  "uv.frag": "varying vec2 uv; void main() { gl_FragColor = vec4(uv, 0.0, 1.0); }",
  "white.frag": "void main() { gl_FragColor = vec4(1.0); }",
  "tiled.frag": `uniform sampler2D tex, grain; uniform float tiles; varying vec2 uv;
    void main() { gl_FragColor = texture2D(grain, uv * tiles) + texture2D(tex, uv + vec2(1.0, 0.0)); }`,
  "panel.vert": `attribute vec2 corner; uniform vec4 box; varying vec2 uv;
    void main() { uv = corner; gl_Position = vec4(2.0 * (box.xy + corner * box.zw) - 1.0, 0.0, 1.0); }`,
  "noise.png": encode({ width: 2, height: 2, channels: 4, data: Uint8Array.from(TEXELS.flat()) }),
};

async function load(keys, files = {}, name = "mine.json") {
  const folder = tempFolder();
  for (const [file, contents] of Object.entries({ ...FILES, ...files })) {
    writeAtomically(join(folder.path, file), contents);
  }
  writeJson(join(folder.path, "mine.json"), { id: "mine", border: "clamp", ...keys });
  try {
    const [filter] = await loadPlugin(join(folder.path, name));
    return { filter, [Symbol.dispose]: () => folder[Symbol.dispose]() };
  } catch (error) {
    folder[Symbol.dispose]();
    throw error;
  }
}

async function render(keys, blurMap?) {
  using plugin = await load(keys);
  return await blurOn(gpu, plugin.filter, { image: IMAGE, blurMap }, {
    sigma: 4,
    format: "rgba32float",
  });
}

const SHOW_MAP = [{ shader: "copy.frag", sources: "blurMap" }];
const COPY = [{ shader: "copy.frag" }];

Deno.test("the source blurMap holds σ in red, or the case's σ where there is no map", async () => {
  assertSame(
    await render({ passes: SHOW_MAP }, MAP),
    createImage(SIZE, (x) => [MAP[x], 0, 0, 1]),
    4e-3,
  );
  assertSame(await render({ passes: SHOW_MAP }), createImage(SIZE, () => [4, 0, 0, 1]), 1e-5);
});

Deno.test("the blurMap key gives the map a shader's own units and channels", async () => {
  const value = "pixelSigma < 1 ? 0.25 : min(1, 2, (pixelSigma / sigma - 1) ^ 2)";
  const expected = createImage(SIZE, (x) => {
    const mask = MAP[x] < 1 ? 0.25 : (MAP[x] / 4 - 1) ** 2;
    return [0, mask, 0, mask];
  });
  assertSame(
    await render({ blurMap: { value, channels: "ga" }, passes: SHOW_MAP }, MAP),
    expected,
    1e-3,
  );
});

Deno.test("an image is read as it is stored, through a sampler of its own", async () => {
  const output = await render({
    images: { grain: { file: "noise.png", filter: "nearest", wrap: "repeat" } },
    passes: [{
      shader: "tiled.frag",
      sources: { grain: "grain", tex: "input" },
      uniforms: { tiles: 2 },
    }],
  });
  const expected = createImage(
    SIZE,
    (x, y) =>
      TEXELS[2 * (Math.floor(y / 2) % 2) + Math.floor(x / 3) % 2].map((level, c) =>
        level / 255 + pixelAt(11, y)[c]
      ),
  );
  assertSame(output, expected, 1e-4);
});

Deno.test("a pipeline's digest covers its images", async () => {
  const keys = {
    images: { grain: "noise.png" },
    passes: [{ shader: "copy.frag", sources: "grain" }],
  };
  const black = encode({ width: 1, height: 1, channels: 4, data: new Uint8Array(4) });
  using first = await load(keys);
  using second = await load(keys, { "noise.png": black });
  assert.notEqual(first.filter.sourceDigest, second.filter.sourceDigest);
});

const REGION = [3, 1, "width / 2", 4];
const PANEL = ["regionX", "regionY", "regionWidth", "regionHeight"];
const overInput = (paint) =>
  createImage(SIZE, (x, y) => x >= 3 && x < 9 && y >= 1 && y < 5 ? paint(x, y) : pixelAt(x, y));
const PANEL_UV = overInput((x, y) => [(x - 2.5) / 6, (y - 0.5) / 4, 0, 1]);
const WHITE_PANEL = overInput(() => grey(1));

const quadAt = (box) => ({ shader: "uv.frag", vertex: "panel.vert", uniforms: { box } });

const PANELS = {
  "a scissor, after passes that share its texture": [
    [{ shader: "white.frag" }, ...COPY, { shader: "copy.frag", scissor: PANEL }],
    WHITE_PANEL,
  ],
  "a viewport": [[{ shader: "uv.frag", viewport: PANEL }], PANEL_UV],
  "a quad of its own": [[quadAt([3 / 12, 1 / 8, 0.5, 0.5])], PANEL_UV],
  "a quad in a viewport": [[{ ...quadAt([0, 0, 1, 1]), viewport: PANEL }], PANEL_UV],
  "a smaller last result": [[{ shader: "white.frag", scale: 0.5 }], WHITE_PANEL],
  "the output as its target": [
    [{ shader: "white.frag", target: "output", scissor: PANEL }],
    WHITE_PANEL,
  ],
};
for (const [name, [passes, expected]] of Object.entries(PANELS)) {
  Deno.test(`a panel is drawn over the input with ${name}`, async () => {
    assertSame(await render({ region: REGION, passes }), expected, 1e-4);
  });
}

Deno.test("a quad that misses a part of the region is refused", async () => {
  const pass = { ...quadAt([4 / 12, 1 / 8, 0.5, 0.5]), attributes: { corner: "unit" } };
  await assert.rejects(
    render({ region: REGION, passes: [pass] }),
    /leaves 4 of 6×4 texels undrawn/,
  );
});

Deno.test("preparing the map is no work, and no other program overwrites it", async () => {
  using plugin = await load({ passes: SHOW_MAP });
  const settings = { ...SIZE, format: "rgba16float" };
  using workspace = await Workspace.open(gpu, { image: IMAGE, format: "rgba16float" });
  const [narrow, wide] = [2, 4].map((sigma) =>
    planCase(gpu, plugin.filter, { ...settings, sigma })
  );
  const program = await prepare(workspace, narrow);
  const work = await countWork(workspace, wide);
  assert.deepEqual([work.passes, work.samplesPerPixel, work.texelsWritten], [1, 1, 96]);
  assertSame(await program.render(), createImage(SIZE, () => [2, 0, 0, 1]), 1e-5);
});

Deno.test("a ramp gives σ at pixels' centres from the top left, and gathers", async () => {
  using plugin = await load({ ramp: "sigma * v + clamp(4 * u, 0, 2)", passes: COPY });
  assert.deepEqual([...plugin.filter.ramp({ width: 2, height: 2 }, 8)], [3, 4, 7, 8]);
  assert.equal(plugin.filter.varying, "gather");
});

Deno.test("a pipeline, a command, a module and a shader may each have no target", async () => {
  const files = {
    "a.ts": 'export default { id: "a", target: "none", plan() {} };',
    "a.wgsl": "// target: none\n",
  };
  const command = ["cp", "{input}", "{output}"];
  for (const [keys, name] of [[{ passes: COPY }], [{ command }], [{}, "a.ts"], [{}, "a.wgsl"]]) {
    using plugin = await load({ target: "none", ...keys }, files, name);
    assert.deepEqual([plugin.filter.target, plugin.filter.ranked], ["none", false]);
  }
});

const SHOW_MAP_COMMAND = {
  files: "pfm",
  command: ["sh", "-c", 'cp "$0" "$1"', "{blurMap}", "{output}", "{input}"],
};

Deno.test("a command's {blurMap} holds σ", async () => {
  assertSame(await render(SHOW_MAP_COMMAND), createImage(SIZE, () => grey(4)), 1e-6);
  assertSame(await render(SHOW_MAP_COMMAND, MAP), createImage(SIZE, (x) => grey(MAP[x])), 1e-6);
});

Deno.test("keys that make no sense are refused by name", async () => {
  const mistakes = [
    [{ ramp: "sigma * y" }, /"ramp": cannot work out .*"y" is not one of u, v/],
    [{ ramp: "v - 0.5" }, /"ramp": it comes to σ -0.49/],
    [{ ramp: "v", passes: SHOW_MAP }, /Remove one of them/],
    [{ varying: "gather" }, /"varying" needs a σ that varies/],
    [{ region: [0.2, 0.2, 0.6, 0.6] }, /"region": .* in pixels/],
    [{ region: [0, 0, 4] }, /region.*\[x, y, width, height\]/],
    [{ blurMap: "pixelSigma" }, /no pass reads the map/],
    [{ blurMap: { format: "rgba8unorm" }, passes: SHOW_MAP }, /rgba8unorm cannot hold/],
    [{ images: { input: "noise.png" } }, /"input" is taken/],
    [{ images: { grain: "gone.png" } }, /image "grain": Cannot read/],
    [{ passes: [{ shader: "copy.frag", scissor: [0, 0, 4, 4] }] }, /pass 1: .*"region"/],
    [{ passes: [{ shader: "copy.frag", viewport: [0, 0, -4, 4] }] }, /"viewport" comes to -4/],
  ];
  for (const [keys, message] of mistakes) {
    await assert.rejects(load({ passes: COPY, ...keys }), message);
  }
});
