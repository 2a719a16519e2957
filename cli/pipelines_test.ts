import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { git } from "../ci/git.ts";
import { writeJson } from "../host/json.ts";
import { imageSource } from "../host/images/sources.ts";
import { writeImage } from "../host/images/write.ts";
import { readResults } from "../host/stored.ts";
import { assertNear } from "../support/testing.ts";
import { blurbench, inFolder, refuses, succeeds } from "./testing.ts";

const EXAMPLES = join(import.meta.dirname!, "../examples");
const SMALL = "--images chelsea --size 128x96 --out .";

inFolder(
  "the examples are calibrated, scored, and skipped where σ is out of reach",
  async (folder) => {
    const plugins = ["separable", "dual", "bloom", "magick"].map((name) =>
      `--plugin ${join(EXAMPLES, name)}.json`
    ).join(" ");
    const stdout = await succeeds(
      folder,
      `run ${plugins} --filters separable,dual-chain,bloom,magick --sigma 1.5,7 --no-artefacts ${SMALL}`,
    );
    const { quality, timing } = readResults(join(folder, "results.json"));
    const [separable, , , magick, wide, dual, bloom] = quality;
    // At radius 1 its taps are on pixels, and their weights have a standard deviation of 1.48.
    assertNear(separable!.parameter!.value, 1, 0.02);
    assert.match(stdout, /separable: radius 1(\.0\d)? is σ 1\.5/);
    assert.match(
      wide!.reason!,
      /σ 7 is out of its reach: radius from 0.1 to 4 gives σ 0.3\d+ to 5.9/,
    );
    assert.ok(
      separable!.psnr! > 55 && magick!.psnr! > 50 && dual!.psnr! > 38 && bloom!.psnr! > 28,
      quality.map(({ psnr }) => psnr).join(),
    );
    assert.deepEqual([timing[0]!.work!.samplesPerPixel, timing[3]!.reason], [
      18,
      "a command has no GPU time",
    ]);
  },
);

inFolder("from a shader alone to a gate, which a change of width fails", async (folder) => {
  cpSync(join(EXAMPLES, "separable.frag"), join(folder, "blur.frag"));
  await succeeds(folder, "init blur.frag");
  writeImage(
    join(folder, "sharp.pfm"),
    await imageSource("chelsea").load({ width: 96, height: 64 }),
  );
  await succeeds(folder, "apply sharp.pfm set.pfm --filter blur --set radius=1");
  const { sigmaX, border } = JSON.parse(await succeeds(folder, "score sharp.pfm set.pfm --json"));
  assertNear(sigmaX, 1.5, 0.015);
  assert.equal(border, "clamp");
  await refuses(
    folder,
    "apply chelsea o.png --filter blur --set size=1",
    /Its parameter is "radius"/,
  );

  await git(folder, ["init", "-b", "main"]);
  await git(folder, ["add", "."]);
  await git(folder, ["-c", "user.name=test", "-c", "user.email=", "commit", "-m", "start"]);
  const flags = "--filters blur --sigma 2 --images chelsea --size 48x32 --no-artefacts";
  await succeeds(folder, `run ${flags} --out old`);
  const shader = Deno.readTextFileSync(join(folder, "blur.frag"));
  Deno.writeTextFileSync(
    join(folder, "blur.frag"),
    shader.replace("float(i) * uStep", "1.2 * float(i) * uStep"),
  );
  for (const against of ["--base main --seconds 0.1", "--baseline old/results.json"]) {
    const { code, stdout } = await blurbench(folder, `gate ${against} ${flags}`);
    assert.match(stdout, /PSNR fell/);
    assert.equal(code, 1);
  }
});

inFolder(
  "a command gets artefacts, and its failures are said with its last words",
  async (folder) => {
    const found = JSON.parse(
      await succeeds(
        folder,
        `inspect --plugin ${join(EXAMPLES, "magick.json")} --filter magick --sigma 2 --json`,
      ),
    );
    assertNear(found.measuredSigma, 2, 0.04);
    assert.equal(found.border, "clamp");
    const codes = {
      fails: "console.error('no ink $HOME'); Deno.exit(4)",
      idle: "console.error('nothing to do')",
      slow: "setTimeout(() => {}, 1e5)",
    };
    for (const [id, code] of Object.entries(codes)) {
      writeJson(join(folder, `${id}.json`), {
        id,
        seconds: id === "slow" ? 0.3 : 60,
        command: [Deno.execPath(), "eval", code, "{input}", "{output}"],
      });
    }
    const plugins = Object.keys(codes).map((id) => `--plugin ${id}.json`).join(" ");
    await blurbench(
      folder,
      `run ${plugins} --filters fails,idle,slow --sigma 2 --no-artefacts ${SMALL}`,
    );
    const reasons = readResults(join(folder, "results.json")).quality.map(({ status, reason }) =>
      `${status}${reason!.replace(Deno.execPath(), "")}`
    );
    assert.deepEqual(reasons, [
      "failed exited with code 4: no ink $HOME",
      "failed wrote no output: nothing to do",
      "failed was stopped after 0.3 s",
    ]);
  },
);
