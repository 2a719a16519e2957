import assert from "node:assert/strict";
import { join } from "node:path";
import type { SummaryRow } from "../../bench/results/summary.ts";
import { rank } from "../../bench/run/recommend.ts";
import { inFolder, refuses, succeeds } from "../testing.ts";

Deno.test("a floor picks the fastest that reaches it, and a budget the best that fits", () => {
  const rows = Object.entries({ copy: [1, 99], rough: [2, 35], good: [3, 55], fine: [9, 70] })
    .map(([filter, [median, psnr]]) =>
      ({
        filter,
        ranked: filter !== "copy",
        psnr: 90,
        worstPsnr: psnr,
        timeMs: { median },
      }) as SummaryRow
    );
  const names = (goal: Parameters<typeof rank>[1]) => {
    const { ranking, nearest } = rank(rows, goal);
    return nearest?.filter ?? ranking.map(({ filter }) => filter);
  };
  assert.deepEqual(names({ minPsnr: 55 }), ["good", "fine"]);
  assert.deepEqual(names({ maxMs: 3 }), ["good", "rough"]);
  assert.deepEqual([names({ minPsnr: 80 }), names({ maxMs: 1.5 })], ["fine", "rough"]);
});

const SMALL = "recommend --sigma 6 --size 128x72 --images chelsea";

inFolder(
  "the winner comes with its artefacts, and an export command that works",
  async (folder) => {
    const args = `${SMALL} --filters mipmap,cascade,gaussian-2d --min-psnr 50 --json`;
    const { winner, runnersUp, ruledOut } = JSON.parse(await succeeds(folder, args));
    assert.deepEqual([winner.filter, runnersUp, ruledOut], ["cascade", [], ["gaussian-2d"]]);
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
    const args =
      "recommend --plugin blurs/example.wgsl --sigma 2 --size 320x180 --images chelsea --min-psnr 40";
    const found = JSON.parse(
      await succeeds(folder, `${args} --filters example,gaussian-separable,cascade --json`),
    );
    const measured = [found.winner, ...found.runnersUp].map(({ filter }) => filter);
    assert.ok(
      measured.includes("gaussian-separable") && measured.includes("cascade"),
      `${measured}`,
    );
    assert.match(
      await succeeds(folder, `${args} --filters cascade,spread-direct`),
      /Not measured.*spread-direct\. That is a guess/,
    );
  },
);
