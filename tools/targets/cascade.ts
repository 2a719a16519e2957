/**
 * The cascade against the models of production blurs. Every filter has the same format between
 * passes, each dB figure is that of the worst photograph, and each time is a ratio within one run.
 *
 * @module
 */
import type { Artefacts } from "../../bench/artefacts/measures.ts";
import type { BenchContext } from "../../bench/context.ts";
import { difference } from "../../bench/metrics/psnr.ts";
import type { Results } from "../../bench/results/results.ts";
import { isMeasured, summarise, type SummaryRow } from "../../bench/results/summary.ts";
import { bytesMoved } from "../../bench/results/work_measures.ts";
import { blurOn } from "../../bench/run/blur.ts";
import { inspectFilter } from "../../bench/run/runner.ts";
import { dynamicExport } from "../../codegen/dynamic/export.ts";
import type { Config } from "../../config/config.ts";
import { suiteOf } from "../../config/suite.ts";
import { cascades, chainsOf } from "../../filters/cascade/cascade.ts";
import { CATALOGUE, findFilter } from "../../filters/catalogue.ts";
import { PRODUCTION } from "../../filters/production/model.ts";
import { PHOTOGRAPHS } from "../../fixtures/photographs.ts";
import { imageSource } from "../../host/images/sources.ts";
import { perform } from "../../host/perform.ts";
import { type Size, sizeName } from "../../image/image.ts";
import { formatDb } from "../../reports/page/format.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { range } from "../../support/numbers.ts";
import { show } from "./measure.ts";

const ODD_SIZE = { width: 1001, height: 667 };
const format = "rgba16float";
/** Smol Gaussian only clamps, so it is left out where the border mirrors. */
const RIVALS_BY_BORDER = { clamp: ["skia", "smol-gaussian"], mirror: ["skia"] };
/** The most time that `cascade` may take, in copies, at 1080p under Deno. */
const MAX_COPIES_BY_SIGMA: Record<number, number> = {
  4: 2.5,
  8: 1.8,
  16: 1.35,
  32: 1.15,
  64: 1.15,
  128: 1.15,
};
const MODELS = CATALOGUE.filter(({ family }) => family === PRODUCTION);
const PRESETS = cascades.map(({ id }) => id);
const PLATFORMS = { Deno: undefined, Chromium: true } as const;

/** The rows of one run. */
async function measure(
  settings: Config,
  browser?: true,
  timedSize?: Size,
): Promise<{ rows: SummaryRow[]; results: Results }> {
  const suite = await suiteOf({
    format,
    intermediate: format,
    scenes: [],
    artefacts: false,
    budget: 60,
    ...settings,
  }, CATALOGUE);
  const { results } = await perform({ kind: "run", suite, options: { timedSize } }, { browser });
  return { rows: summarise(results), results };
}

const msOf = (row: SummaryRow): number => row.timeMs!.median;

/** Where and how `cascade` is compared with its rivals. */
interface Contest {
  platform: keyof typeof PLATFORMS;
  size: Size;
  border: keyof typeof RIVALS_BY_BORDER;
  /** Larger frames are the same photographs tiled, so only the odd size is scored. */
  isScored: boolean;
}

/** `cascade` against the better of Skia and Smol Gaussian, and against a copy. */
export async function cascadeTargets(): Promise<void> {
  for (const platform of ["Deno", "Chromium"] as const) {
    for (const size of [DEFAULTS.size, ODD_SIZE]) {
      for (const border of ["clamp", "mirror"] as const) {
        await runContest({ platform, size, border, isScored: size === ODD_SIZE });
      }
    }
  }
}

async function runContest(contest: Contest): Promise<void> {
  const { platform, size, border, isScored } = contest;
  const inputs = isScored ? { size: [size] } : { images: [] };
  const settings = {
    filters: ["copy", "cascade", ...RIVALS_BY_BORDER[border]],
    sigma: [4, 8, 16, 32, 64, 128],
    border: [border],
    ...inputs,
  };
  const { rows } = await measure(settings, PLATFORMS[platform], size);
  for (const [sigma, rowsAtSigma] of Map.groupBy(rows, (row) => row.sigma)) {
    showContest(contest, sigma, rowsAtSigma);
  }
}

/** The figures at one σ, from the rows of the copy, the cascade and its rivals, in that order. */
function showContest(
  { platform, size, border, isScored }: Contest,
  sigma: number,
  rows: SummaryRow[],
): void {
  const copy = rows[0]!;
  const cascade = rows[1]!;
  const prefix = `${platform}, ${sizeName(size)}, ${border}, σ ${sigma}:`;
  const copiesTarget = platform === "Deno" && !isScored ? { most: MAX_COPIES_BY_SIGMA[sigma] } : {};
  show(`${prefix} time over copy`, msOf(cascade) / msOf(copy), copiesTarget);
  if (isScored) show(`${prefix} dB`, cascade.worstPsnr!);
  if (sigma < 8) return;

  const gainTarget = platform === "Chromium" ? { least: 5 } : {};
  for (const rival of rows.slice(2)) {
    if (isScored) {
      show(`${prefix} dB over ${rival.filter}`, cascade.worstPsnr! - rival.worstPsnr!, gainTarget);
    }
    show(`${prefix} time over ${rival.filter}`, msOf(cascade) / msOf(rival), { most: 0.8 });
    const bytesRatio = bytesMoved(cascade.work)! / bytesMoved(rival.work)!;
    show(`${prefix} bytes over ${rival.filter}`, bytesRatio, { most: 1 });
  }
}

/** Every model beside the presets, on the platform that rounds: is one of ours faster and better? */
export async function production(): Promise<void> {
  const modelIds = MODELS.map(({ id }) => id);
  const settings: Config = {
    filters: ["copy", ...PRESETS, ...modelIds],
    sigma: [2, 4, 16, 64, 128],
    border: ["clamp"],
    budget: 30,
  };
  const { rows } = await measure(settings, PLATFORMS.Chromium, DEFAULTS.softwareSize);
  for (const { sigma, filter, reason } of rows.filter((row) => !isMeasured(row))) {
    console.log(`σ ${sigma}, ${filter}: ${reason}`);
  }
  const measured = rows.filter(isMeasured);
  for (const row of measured.filter(({ ranked }) => ranked)) {
    const sameSigma = measured.filter(({ sigma }) => sigma === row.sigma);
    const winners = sameSigma.filter((ours) =>
      PRESETS.includes(ours.filter) && msOf(ours) < msOf(row) && ours.worstPsnr > row.worstPsnr
    );
    const copies = msOf(row) / msOf(sameSigma[0]!);
    const figures = `${formatDb(row.worstPsnr)} dB in ${copies.toFixed(2)} copies`;
    const target = modelIds.includes(row.filter) ? { least: 1 } : {};
    show(`σ ${row.sigma}, ${row.filter}, ${figures}: presets that beat it`, winners.length, target);
  }
  await showEightBitLoss();
}

async function showEightBitLoss(): Promise<void> {
  const { results } = await measure(
    { filters: ["cascade"], sigma: [2, 4, 16, 64], format: "rgba8unorm", intermediate: undefined },
    PLATFORMS.Chromium,
    DEFAULTS.softwareSize,
  );
  const gaps = results.quality.map(({ psnr, ceilingPsnr }) => ceilingPsnr! - psnr!);
  show("cascade in rgba8unorm: dB under the ceiling, at the most", Math.max(...gaps), { most: 2 });
}

/** How `cascade` behaves in motion and as σ animates. */
export async function cascadeInMotion(context: BenchContext): Promise<void> {
  for (const sigma of [4, 16, 64]) await showMotionArtefacts(context, sigma);
  show("largest jump where the chain changes, in 255ths", 255 * await largestJump(context), {
    most: 1,
  });
  show("microseconds for the exported planner", await plannerMicroseconds(), { most: 50 });
}

async function showMotionArtefacts(context: BenchContext, sigma: number): Promise<void> {
  const blur = { sigma, format, intermediate: format, border: "clamp" } as const;
  const budgetMs = 3000;
  const ours = await inspectFilter(context, findFilter("cascade"), blur, budgetMs);
  const theirs = new Map<string, Artefacts>();
  for (const model of MODELS) {
    theirs.set(model.id, await inspectFilter(context, model, blur, budgetMs));
  }
  for (const key of ["flicker", "popping"] as const) {
    const better = [...theirs.keys()].filter((id) => theirs.get(id)![key]! < ours[key]!);
    const label = `σ ${sigma}: ${key} ${ours[key]!.toFixed(3)}; models with less (${better})`;
    show(label, better.length, { most: 0 });
  }
}

/** The most that any pixel changes as σ passes from one chain to the next. */
async function largestJump({ gpu }: BenchContext): Promise<number> {
  const cascade = findFilter("cascade");
  const handovers = chainsOf("cascade").map(({ below }) => below).filter((sigma) =>
    sigma >= 2 && sigma <= 128
  );
  let jump = 0;
  for (const name of [...PHOTOGRAPHS, "edge"]) {
    const frame = { image: await imageSource(name).load() };
    for (const sigma of handovers) {
      const before = await blurOn(gpu, cascade, frame, { sigma: sigma * (1 - 1e-9), format });
      const after = await blurOn(gpu, cascade, frame, { sigma, format });
      jump = Math.max(jump, difference(before, after).maxError);
    }
  }
  return jump;
}

/** The mean time of one call of the exported JavaScript planner, over σ from 1 to 128. */
async function plannerMicroseconds(): Promise<number> {
  const code = dynamicExport("cascade", "mirror")["planner.js"]!;
  const { plan } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  const calls = 20_000;
  const startMs = performance.now();
  for (const call of range(calls)) plan({ ...DEFAULTS.size, sigma: 128 ** (call / calls) });
  return 1000 * (performance.now() - startMs) / calls;
}
