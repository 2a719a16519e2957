import assert from "node:assert/strict";
import { join } from "node:path";
import { planRun } from "../bench/run/run.ts";
import { contextPredicting } from "../bench/testing.ts";
import type { Config } from "../config/config.ts";
import { knownFilters, suiteOf } from "../config/suite.ts";
import { parseBorder } from "../config/values.ts";
import { writeJson } from "../host/json.ts";
import { readResults } from "../host/stored.ts";
import { blurbench, inFolder, refuses, succeeds } from "./testing.ts";

const CLAMPED = Deno.readTextFileSync(
  new URL("./testdata/shaders/direct_clamped.wgsl", import.meta.url),
);
const SMALL = "--images camera --size 64x48 --no-artefacts --out .";
const context = await contextPredicting(1e-5);

/** The quality cases of a run like {@linkcode SMALL} at σ 3, in this process and with no timing. */
async function scoresOf(settings: Config) {
  const small = {
    images: ["camera"],
    size: [{ width: 64, height: 48 }],
    sigma: [3],
    artefacts: false,
  };
  const suite = await suiteOf({ ...small, ...settings }, await knownFilters(settings));
  const run = await planRun(context, suite, { qualityOnly: true });
  return (await run.measure()).quality;
}

inFolder(
  "a clamping shader is warned of, named by inspect, and scored against what it declares",
  async (folder) => {
    const qualityIn = () => readResults(join(folder, "results.json")).quality;
    Deno.writeTextFileSync(join(folder, "mine.wgsl"), CLAMPED);
    const run =
      `run --plugin mine.wgsl --filters mine,dual --sigma 3 --format rgba32float ${SMALL}`;
    assert.match((await blurbench(folder, run)).stderr, /mine seems to have a clamp border/);
    assert.ok(qualityIn()[0]!.psnr! < 55 && qualityIn()[0]!.interiorPsnr! > 85);
    const inspected = JSON.parse(
      await succeeds(folder, "inspect --plugin mine.wgsl --filter mine --sigma 2 --json"),
    );
    assert.deepEqual([inspected.border, inspected.expectedBorder], ["clamp", "mirror"]);

    Deno.writeTextFileSync(join(folder, "mine.wgsl"), `// border: clamp\n${CLAMPED}`);
    // Its own border keeps it in one table with its mirrored rivals.
    assert.equal((await succeeds(folder, run)).match(/^σ 3, /gm)!.length, 1);
    assert.deepEqual(qualityIn().map(({ border }) => border), ["clamp", "mirror"]);
    assert.ok(qualityIn()[0]!.psnr! > 85);
    const underEachBorder = await scoresOf({
      plugins: [join(folder, "mine.wgsl")],
      filters: ["mine", "dual"],
      format: "rgba32float",
      border: ["zero", "clamp"].map((name) => parseBorder(name)),
    });
    assert.deepEqual(underEachBorder.map(({ border, psnr }) => `${border} ${psnr! > 85}`), [
      "transparent false",
      "transparent false",
      "clamp true",
      "clamp false",
    ]);
  },
);

inFolder(
  "what a filter lacks is skipped with its reason, and a bad value lists the good ones",
  async (folder) => {
    await succeeds(
      folder,
      `run --filters dual,spread-rectangle,cascade --sigma 4,6x2 --border decal ${SMALL}`,
    );
    const { quality } = readResults(join(folder, "results.json"));
    assert.deepEqual(quality.map(({ reason }) => reason?.slice(0, 21)), [
      undefined,
      "it has no transparent",
      undefined,
      "it has one σ for both",
      "it has no transparent",
      undefined,
    ]);
    await succeeds(folder, "gate --baseline results.json --out gate");
    await refuses(folder, "run --border wrap", /mirror, clamp, repeat, transparent/);
    await refuses(folder, "run --intermediate rgb", /rg11b10ufloat/);
    await refuses(folder, "run --sigma 0x0", /16x4/);
    await refuses(folder, "run --sigma 4x2 --shape disc", /one σ/);
  },
);

inFolder(
  "every format runs, under its ceiling, and --intermediate tells storage from method",
  async (folder) => {
    const filters = ["kawase", "gaussian-2d"];
    for (const format of ["rgba8unorm-srgb", "rg11b10ufloat", "rgb10a2unorm"] as const) {
      const [kawase, direct] = await scoresOf({ filters, format });
      assert.equal(kawase!.status, "ok");
      // Truncating, as some adapters do, doubles the error of rounding.
      assert.ok(
        direct!.psnr! <= direct!.ceilingPsnr! && direct!.psnr! > direct!.ceilingPsnr! - 7,
        JSON.stringify(direct),
      );
    }
    const [plain] = await scoresOf({ filters: ["kawase"], format: "rgba32float" });
    const formats = "--format rgba32float --intermediate rg11b10ufloat";
    await succeeds(folder, `run --filters kawase --sigma 3 ${SMALL} ${formats}`);
    const [coarse] = readResults(join(folder, "results.json")).quality;
    assert.ok(coarse!.psnr! < plain!.psnr! - 1, `${coarse!.psnr} and ${plain!.psnr}`);
  },
);

inFolder("a gate catches a change that swaps x and y", async (folder) => {
  const write = (swapped: boolean) => {
    const taps = [-1.5, 0, 1.5].map((d) => swapped ? [0, d, 1 / 3] : [d, 0, 1 / 3]);
    writeJson(join(folder, "wide.json"), { id: "wide", sigma: 1.3, sigmaY: 0, passes: [{ taps }] });
  };
  write(false);
  await succeeds(folder, `run --plugin wide.json --filters wide ${SMALL}`);
  write(true);
  const { code, stdout } = await blurbench(
    folder,
    "gate --baseline results.json --plugin wide.json --out gate",
  );
  assert.match(stdout, /σ1.3x0[^]*PSNR fell/);
  assert.equal(code, 1);
});
