import assert from "node:assert/strict";
import { join } from "node:path";
import { writeAtomically } from "../../host/files.ts";
import { loadPipeline } from "../../host/importer/pipeline.ts";
import { DENO } from "../../host/platform.ts";
import { assertNear, tempFolder } from "../../support/testing.ts";
import { firstPipeline } from "./first_pipeline.ts";

/** What init makes of some files. The result must load. */
async function initOn(files: Record<string, string>, { platform = DENO } = {}) {
  using folder = tempFolder();
  for (const [name, text] of Object.entries(files)) {
    writeAtomically(join(folder.path, name), text);
  }
  const found = await firstPipeline(
    Object.keys(files).map((name) => join(folder.path, name)),
    platform,
  );
  writeAtomically(found.path, JSON.stringify(found.file));
  if (!found.error) await loadPipeline(found.path, JSON.parse(JSON.stringify(found.file)));
  return found;
}

/** A fragment shader that averages reads at some offsets. */
function averaging(uniforms: string, offsets: string[], wrap = ""): string {
  const reads = offsets.map((offset) => `texture2D(image, ${wrap}(uv + ${offset}))`);
  return `uniform sampler2D image; varying vec2 uv; ${uniforms}
    void main() { gl_FragColor = (${reads.join(" + ")}) / ${offsets.length}.0; }`;
}

const line = (step: string) => ["-1.0", "0.0", "1.0"].map((n) => `${n} * ${step}`);
const corners = (step: string) =>
  ["-1, -1", "-1, 1", "1, -1", "1, 1"].map((corner) => `vec2(${corner}) * ${step}`);

Deno.test("running decides a role where names mislead", async () => {
  const shader = averaging("uniform vec2 texelSize, a;", line("a / texelSize"));
  const { file, sigmas } = await initOn({ "a.frag": shader });
  const [across, down] = file.passes.map(({ uniforms }) => uniforms);
  assert.deepEqual(across, { texelSize: ["width", "height"], a: ["radius", 0] });
  assert.deepEqual(down!.a, [0, "radius"]);
  assert.deepEqual(sigmas, [2, 4]);
});

Deno.test("two shaders that nothing sizes get their σ, and their own border", async () => {
  const along = (step: string) =>
    averaging("uniform vec2 resolution;", line(`${step} / resolution`), "fract");
  const { file, sigmas } = await initOn({
    "box_x.frag": along("vec2(2, 0)"),
    "box_y.frag": along("vec2(0, 2)"),
  });
  // Equal weights at -2, 0 and 2 have a variance of 8/3.
  assertNear(file.sigma!, Math.sqrt(8 / 3), 0.02);
  assert.deepEqual([file.id, file.border, sigmas], ["box", "repeat", [file.sigma]]);
});

Deno.test("four corners are a Kawase step alone, and a pyramid as a pair", async () => {
  const shader = averaging("uniform vec2 offset;", corners("offset"));
  const alone = await initOn({ "a.frag": shader });
  assert.deepEqual(alone.file.passes.map(({ repeat }) => repeat), [4]);
  const pair = await initOn({ "up.frag": shader, "down.frag": shader });
  assert.deepEqual(pair.file.passes.map(({ shader, scale }) => [shader, scale]), [
    ["down.frag", "1 / 2 ^ (i + 1)"],
    ["up.frag", "1 / 2 ^ (2 - i)"],
  ]);
  assert.ok(pair.sigmas[0]! > 4);
});

Deno.test("a size in texture coordinates becomes a parameter in those units", async () => {
  const { file, doubts } = await initOn({ "a.frag": averaging("uniform float r;", corners("r")) });
  assert.equal(file.parameter!.units, "uv");
  assert.match(doubts.join(), /only in a square frame/);
});

Deno.test("a range ends before faint, far taps leave the strips that a run starts on", async () => {
  const shader = `uniform sampler2D image; varying vec2 uv; uniform vec2 dir;
    void main() {
      vec4 far = texture2D(image, uv - 8.0 * dir) + texture2D(image, uv + 8.0 * dir);
      gl_FragColor = 0.98 * texture2D(image, uv) + 0.01 * far;
    }`;
  // At radius 32 the taps are 256 pixels out, which is a whole strip.
  assert.equal((await initOn({ "a.frag": shader })).file.parameter!.max, 16);
});

Deno.test("with no GPU, a module's vertex shader is found and its guess is called one", async () => {
  const vertexShader = `varying vec2 at;
    void main() { at = uv; gl_Position = projectionMatrix * vec4(position, 1.0); }`;
  const fragmentShader = averaging("uniform vec2 delta;", line("delta")).replaceAll("uv", "at");
  const module = `export const Blur = ${JSON.stringify({ vertexShader, fragmentShader })};`;
  const platform = { ...DENO, gpu: undefined };
  const { file, findings, doubts } = await initOn({ "a.js": module }, { platform });
  assert.deepEqual(
    file.passes.map(({ vertex }) => vertex),
    Array(2).fill("a.js#Blur.vertexShader"),
  );
  assert.deepEqual(findings, []);
  assert.match(doubts[0]!, /It was not run/);
});

Deno.test("what does not blur or compile still gives a file, and says why", async () => {
  const copy = await initOn({ "a.frag": averaging("", ["0.0"]) });
  assert.match(copy.doubts[0]!, /it does not blur/);
  const broken = await initOn({ "a.frag": averaging("", ["missing"]) });
  assert.match(broken.error!.message, /a\.frag:2: .*missing/);
  assert.deepEqual(broken.file.passes, [{ shader: "a.frag" }]);
});
