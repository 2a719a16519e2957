/**
 * Fits the sparse presets again: all of them, or those named. Each is searched for at one σ and then
 * followed down and up in σ by refinement alone, so that neighbouring fits hold the same taps, moved.
 *
 * @module
 */
import { join } from "node:path";
import type { TapFile } from "../plugins/tap_file.ts";
import { writeJson } from "../host/json.ts";
import { readTapFile } from "../host/stored.ts";
import { runCli } from "./commands.ts";

const PRESETS = join(import.meta.dirname!, "../filters/sparse/presets");
const SMALL = [11, 8, 5.6, 4, 2.8, 2, 1.4, 1, 0.7, 0.5];
const GAUSSIAN = { first: 16, sweeps: [SMALL, [23, 32, 64]] };
// A sharp edge makes taps move further from one σ to the next, so shapes are fitted in between too.
const BETWEEN = [13, 9.5, 6.7, 4.8, 3.4, 2.4, 1.7, 1.2, 0.85, 0.6];
const DENSE = [...SMALL, ...BETWEEN].sort((a, b) => b - a);
const SHAPE = { first: 15, sweeps: [DENSE, [18, 21, 25, 30]] };
const SHAPE_SEARCH = "--passes 4 --budget 84 --lambda 1 --iterations 30";
const RECIPES = {
  "3x4": { ...GAUSSIAN, search: "--passes 3 --taps 4 --iterations 20" },
  "4x4": { ...GAUSSIAN, search: "--passes 4 --taps 4 --iterations 20" },
  "5x5": { ...GAUSSIAN, search: "--passes 5 --taps 5 --iterations 20" },
  "7x7": { ...GAUSSIAN, search: "--passes 7 --taps 7 --iterations 12" },
  disc: { ...SHAPE, search: `--shape disc ${SHAPE_SEARCH}` },
  hexagon: { ...SHAPE, search: `--shape hexagon ${SHAPE_SEARCH}` },
};

const cwd = Deno.makeTempDirSync();
for (const [name, { first, sweeps, search }] of Object.entries(RECIPES)) {
  if (Deno.args.length > 0 && !Deno.args.includes(name)) continue;
  const fit = (sigma: number, flags: string): TapFile => {
    const file = `${name}-${sigma}.json`;
    runCli(`fit --sigma ${sigma} ${flags} --device cpu --out ${file}`, { cwd, stderr: "inherit" });
    return readTapFile(join(cwd, file));
  };
  const fits = [fit(first, search)];
  for (const sweep of sweeps) {
    let previous = first;
    for (const sigma of sweep) {
      fits.push(fit(sigma, `--resume ${name}-${previous}.json --iterations 0`));
      previous = sigma;
    }
  }
  writeJson(join(PRESETS, `${name}.json`), fits.sort((a, b) => a.sigma - b.sigma));
}
Deno.removeSync(cwd, { recursive: true });
