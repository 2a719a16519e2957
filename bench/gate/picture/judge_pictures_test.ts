import assert from "node:assert/strict";
import { join } from "node:path";
import { prepare } from "../../../gpu/executor.ts";
import { loadPlugin } from "../../../host/plugins.ts";
import { contextPredicting, smallSuite } from "../../testing.ts";
import { judgePictures } from "./judge_pictures.ts";
import { containsNan } from "./nan_footprint.ts";
import { Version } from "./render.ts";

// One device, so that a shader that several tests use is compiled once.
const context = await contextPredicting(1e-5);

/** A separable Gaussian, with any of its parts replaced. */
function shader({
  sigma = "max(uSigma, 0.01)",
  radius = 10,
  loop = `int i = -${radius}; i <= ${radius}; i++`,
  read = "texture2D(tex, at)",
  result = "sum / total",
  colour = "highp",
  position = "highp",
} = {}) {
  return `precision highp float;
uniform sampler2D tex; uniform vec2 dir; uniform float uSigma; varying vec2 uv;
void main() {
  float s = ${sigma}, total = 0.0; ${colour} vec4 sum = vec4(0.0);
  for (${loop}) {
    float w = exp(-float(i * i) / (2.0 * s * s)); ${position} vec2 at = uv + float(i) * dir;
    sum += w * ${read}; total += w;
  }
  gl_FragColor = ${result};
}`;
}

async function withVersions(before, after, use) {
  const folder = Deno.makeTempDirSync();
  try {
    const versions = [];
    for (const [index, parts] of [before, after].entries()) {
      const passes = [["1/width", 0], [0, "1/height"]].map((dir) => (
        { shader: `${index}.frag`, uniforms: { dir, uSigma: "sigma" } }
      ));
      const path = join(folder, `${index}.json`);
      Deno.writeTextFileSync(join(folder, `${index}.frag`), shader(parts));
      Deno.writeTextFileSync(
        path,
        JSON.stringify({ id: "mine", border: "clamp", passes, ...parts.keys }),
      );
      const suite = smallSuite(await loadPlugin(path), { sigmas: [0, 3] });
      versions.push(new Version(context, { label: "", suite, prepare }, suite.filters[0]));
    }
    return await use(...versions);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

/** Every check that is not "same", one a line. */
async function changes(before, after) {
  const { checks } = await withVersions(
    before,
    after,
    (base, head) => judgePictures(base, head, {}),
  );
  return checks.map(({ check }) => check).filter(({ verdict }) => verdict !== "same")
    .map(({ verdict, subject, message }) => `${verdict} on ${subject}: ${message}`).join("\n");
}

const PROGRESSIVE = { sigma: "max(uSigma * uv.y, 0.01)" };
const BLOOM = { read: "max(texture2D(tex, at) - vec4(0.5, 0.5, 0.5, 0.0), 0.0)" };

Deno.test("a blur that was no Gaussian fails for becoming one", async () => {
  assert.match(
    await changes(PROGRESSIVE, {}),
    /worse on photograph.*base is not the same everywhere/,
  );
  assert.match(await changes(BLOOM, {}), /worse on photograph.*base is not linear/);
  assert.match(
    await changes({ sigma: "1.2" }, { sigma: "2.8" }),
    /worse on photograph.*base has σ 1\.2\d across where 3 is asked for/,
  );
});

Deno.test("a declared ramp is its own target, and a new declaration hides no change", async () => {
  const declared = { ...PROGRESSIVE, keys: { ramp: "sigma * v" } };
  const longer = await changes({ ...declared, radius: 6 }, declared);
  assert.match(longer, /better on photograph.*the blur that it declares/);
  assert.doesNotMatch(longer, /worse|unjudged/);
  assert.match(await changes(declared, {}), /worse on photograph.*ramp or region changed too/);
});

Deno.test("a Gaussian behind rippled glass fails for losing its ripple", async () => {
  const rippled = { read: "texture2D(tex, at + 1.5 * dir * sin(40.0 * uv.yx))" };
  assert.match(await changes(rippled, {}), /worse on photograph.*base .* warps the picture/);
});

Deno.test("clipped highlights fail, and so does a new NaN at σ 0", async () => {
  const clipped = await changes({}, { result: "min(sum / total, 5000.0)" });
  assert.match(clipped, /^worse on HDR lights.*highlights are clipped/);
  assert.match(await changes({}, { sigma: "uSigma" }), /^worse on photograph: At σ 0, .* NaN/);
});

Deno.test("a sum in another order passes, Gaussian or not", async () => {
  assert.equal(await changes(BLOOM, { ...BLOOM, loop: "int i = 10; i >= -10; i--" }), "");
});

Deno.test("a true Gaussian may come nearer the Gaussian, and may not go further", async () => {
  const longer = await changes({ radius: 6 }, {});
  assert.match(longer, /better on photograph/);
  assert.doesNotMatch(longer, /worse|unjudged/);
  assert.match(
    await changes({}, { radius: 6 }),
    /worse on photograph.*PSNR against the Gaussian fell/,
  );
});

Deno.test("mediump fails for positions, and passes for colour", async () => {
  assert.match(await changes({}, { position: "mediump" }), /^worse on 1080p row.*at 16 bits/);
  assert.equal(await changes({}, { colour: "mediump" }), "");
});

Deno.test("a clamp does not count as containing a NaN, and leaving the NaN out does", async () => {
  const blur = { sigma: 3, format: "rgba16float" };
  const contains = (parts) =>
    withVersions({}, parts, (base, head) => containsNan(base, head, blur));
  assert.equal(await contains({ result: "min(sum / total, 1.0)" }), false);
  assert.equal(await contains({ result: "max(sum / total, 0.0)" }), false);
  const read = "(texture2D(tex, at).r < 65504.0 ? texture2D(tex, at) : vec4(0.0))";
  assert.equal(await contains({ read }), true);
});
