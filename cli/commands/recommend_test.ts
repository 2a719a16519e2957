import assert from "node:assert/strict";
import { join } from "node:path";
import { inFolder, refuses, succeeds } from "../testing.ts";

const SMALL = "recommend --sigma 6 --size 128x72 --images chelsea";

inFolder(
  "the winner comes with its artefacts, and an export command that works",
  async (folder) => {
    const args = `${SMALL} --filters mipmap,cascade --min-psnr 50 --json`;
    const { winner, runnersUp, ruledOut } = JSON.parse(await succeeds(folder, args));
    assert.deepEqual([winner.filter, runnersUp, ruledOut], ["cascade", [], []]);
    assert.ok(Math.abs(winner.artefacts.measuredSigma - 6) < 0.1);
    await succeeds(folder, winner.exportCommand.replace("blurbench ", ""));
    assert.match(Deno.readTextFileSync(join(folder, "blur.wgsl")), /cascade/);
  },
);

inFolder("a goal that nothing meets is said so, and one must be given", async (folder) => {
  const said = await succeeds(folder, `${SMALL} --filters mipmap,dual --min-psnr 120`);
  assert.match(said, /^No filter reaches 120 dB on every image\. The nearest is dual\./);
  assert.equal(/software adapter/.test(said), /Reads a pixel/.test(said));
  await refuses(folder, SMALL, /--min-psnr.*--max-ms/);
  await refuses(folder, `${SMALL} --min-psnr 50 --max-ms 1`, /cannot be used with/);
});

inFolder(
  "a plug-in's reads are counted, so that it cannot rule out a faster filter",
  async (folder) => {
    await succeeds(folder, "init");
    const args = "recommend --plugin blurs/example.wgsl --sigma 2 --size 128x72 --images chelsea";
    const found = JSON.parse(
      await succeeds(
        folder,
        `${args} --min-psnr 40 --filters example,gaussian-separable,cascade --json`,
      ),
    );
    const measured = [found.winner, ...found.runnersUp].map(({ filter }) => filter);
    assert.ok(
      measured.includes("gaussian-separable") && measured.includes("cascade"),
      `${measured}`,
    );
    // Under a time limit, what is left out follows from the counts alone.
    const limited = `${args} --max-ms 0.001 --filters cascade,spread-direct`;
    assert.match(await succeeds(folder, limited), /Not measured.*spread-direct\. That is a guess/);
    const { ruledOut } = JSON.parse(await succeeds(folder, `${limited} --json`));
    assert.deepEqual(ruledOut, ["spread-direct"]);
  },
);

inFolder("the progressive cascade comes with the command that exports it", async (folder) => {
  const args = "recommend --scenes toolbar --scene-sigma 4 --size 48x36 --min-psnr 30 " +
    "--filters cascade-progressive";
  const command = "export --dynamic --filter cascade-progressive --out blur";
  for (const more of ["", " --profile gtx-1080"]) {
    assert.ok((await succeeds(folder, args + more)).includes(`blurbench ${command}\n`));
  }
  await succeeds(folder, command);
});
