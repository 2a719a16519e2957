/**
 * Fits the sparse presets again: all of them, or those named. Each is searched for at one σ and then
 * followed along its ladder by refinement alone, so that neighbouring rungs hold the same taps, moved.
 *
 * @module
 */
import { join } from "node:path";
import type { TapFile } from "../filters/tap_file.ts";
import { writeJson } from "../host/json.ts";
import { readTapFile } from "../host/stored.ts";

const ROOT = join(import.meta.dirname!, "..");
const SMALL = [11, 8, 5.6, 4, 2.8, 2, 1.4, 1, 0.7, 0.5];
const GAUSSIAN = { first: 16, ladders: [SMALL, [23, 32, 64]] };
// A sharp edge makes taps move further from rung to rung, so shapes have more of them.
const SHAPE = {
  first: 15,
  ladders: [[
    13,
    11,
    9.5,
    8,
    6.7,
    5.6,
    4.8,
    4,
    3.4,
    2.8,
    2.4,
    2,
    1.7,
    1.4,
    1.2,
    1,
    0.85,
    0.7,
    0.6,
    0.5,
  ], [18, 21, 25, 30]],
};
const RECIPES = {
  "3x4": { ...GAUSSIAN, search: "--passes 3 --taps 4 --iterations 20" },
  "4x4": { ...GAUSSIAN, search: "--passes 4 --taps 4 --iterations 20" },
  "5x5": { ...GAUSSIAN, search: "--passes 5 --taps 5 --iterations 20" },
  "7x7": { ...GAUSSIAN, search: "--passes 7 --taps 7 --iterations 12" },
  disc: { ...SHAPE, search: "--shape disc --passes 4 --budget 84 --lambda 1 --iterations 30" },
  hexagon: {
    ...SHAPE,
    search: "--shape hexagon --passes 4 --budget 84 --lambda 1 --iterations 30",
  },
};

const cwd = Deno.makeTempDirSync();
for (const [name, { first, ladders, search }] of Object.entries(RECIPES)) {
  if (Deno.args.length > 0 && !Deno.args.includes(name)) continue;
  const fit = (sigma: number, flags: string): TapFile => {
    const args = `fit --sigma ${sigma} ${flags} --device cpu --out ${name}-${sigma}.json`.split(
      " ",
    );
    const { success } = new Deno.Command(Deno.execPath(), {
      args: ["run", "--allow-all", join(ROOT, "cli/main.ts"), ...args],
      cwd,
      stderr: "inherit",
    }).outputSync();
    if (!success) throw new Error(`failed: ${args.join(" ")}`);
    return readTapFile(join(cwd, args.at(-1)!));
  };
  const rungs = [fit(first, search)];
  for (const ladder of ladders) {
    ladder.forEach((sigma, step) =>
      rungs.push(fit(sigma, `--resume ${name}-${ladder[step - 1] ?? first}.json --iterations 0`))
    );
  }
  writeJson(
    join(ROOT, `filters/sparse/presets/${name}.json`),
    rungs.sort((a, b) => a.sigma - b.sigma),
  );
}
Deno.removeSync(cwd, { recursive: true });
