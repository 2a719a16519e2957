/**
 * The cascade against the models of production blurs. Every filter has the same format between
 * passes, each dB figure is that of the worst photograph, and each time is a ratio within one run.
 *
 * @module
 */
import type { Artefacts } from "../../bench/artefacts/measures.ts";
import type { BenchContext } from "../../bench/context.ts";
import { difference } from "../../bench/metrics/psnr.ts";
import { gaussianReference } from "../../bench/reference/gaussian.ts";
import { bytesMoved } from "../../bench/results/work_measures.ts";
import { blurOn } from "../../bench/run/blur.ts";
import { inspectFilter } from "../../bench/run/runner.ts";
import { dynamicExport } from "../../codegen/dynamic/export.ts";
import { chainsOf } from "../../filters/cascade/cascade.ts";
import { findFilter } from "../../filters/catalogue.ts";
import type { Plan } from "../../gpu/plan.ts";
import { Workspace } from "../../gpu/workspace.ts";
import { timedFrame } from "../../bench/run/suite.ts";
import { countWork } from "../../gpu/counting/count.ts";
import { PHOTOGRAPHS } from "../../fixtures/photographs.ts";
import { imageSource } from "../../host/images/sources.ts";
import { asUploaded } from "../../image/formats.ts";
import { type Size, sizeName } from "../../image/image.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { range } from "../../support/numbers.ts";
import {
  type Entrant,
  FORMAT as format,
  MODELS,
  PATIENCE_MS,
  planFor,
  ROUNDINGS,
  scoresOf,
} from "./contest.ts";
import { show, showTable, timesOf } from "./measure.ts";

const ODD_SIZE = { width: 1001, height: 667 };
const SIGMAS = [4, 8, 16, 32, 64, 128];
const BORDERS = ["clamp", "mirror"] as const;
/** The most time that `cascade` may take, in copies, at 1080p under Deno. */
const MAX_COPIES_BY_SIGMA: Record<number, number> = {
  4: 2.5,
  8: 1.8,
  16: 1.35,
  32: 1.15,
  64: 1.15,
  128: 1.15,
};
/** `cascade` and its two nearest rivals, with the one border that all three have. */
const ENTRANTS = ["cascade", "skia", "smol-gaussian"].map((id): Entrant => ({
  id,
  border: "clamp",
}));

/** The bytes that each plan moves. They are counted by running, since a plan hides its shaders' reads. */
async function bytesOf({ gpu }: BenchContext, plans: readonly Plan[]): Promise<number[]> {
  using workspace = await Workspace.open(gpu, await timedFrame(plans[0]!, plans[0]!.format));
  const bytes: number[] = [];
  for (const plan of plans) bytes.push(bytesMoved(await countWork(workspace, plan))!);
  return bytes;
}

function signed(gainDb: number): string {
  return `${gainDb < 0 ? "−" : "+"}${Math.abs(gainDb).toFixed(1)}`;
}

/** The table of `cascade` against Skia and Smol Gaussian, and then its targets. */
export async function cascadeQuality(
  context: BenchContext,
  { size = ODD_SIZE, sigmas = SIGMAS } = {},
): Promise<void> {
  const rivals = ENTRANTS.slice(1).map(({ id }) => id);
  const rows: string[][] = [];
  const targets: Parameters<typeof show>[] = [];
  for (const sigma of sigmas) {
    const [ours, ...theirs] = await scoresOf(context, ENTRANTS, sigma, size);
    const gainsDb = theirs.map((scores) =>
      ROUNDINGS.map((rounding) => ours![rounding].psnr - scores[rounding].psnr)
    );
    const plans = ENTRANTS.map((entrant) => planFor(context, entrant, sigma, size));
    const overTheirs = ([first, ...others]: number[]): number[] =>
      others.map((other) => first! / other);
    const times = overTheirs(await timesOf(context, plans, PATIENCE_MS));
    const bytes = overTheirs(await bytesOf(context, plans));
    rows.push([
      `${sigma}`,
      ROUNDINGS.map((rounding) => ours![rounding].psnr.toFixed(1)).join(" / "),
      ...gainsDb.map((gains) => gains.map(signed).join(" / ")),
      ...[times, bytes].map((ratios) => ratios.map((ratio) => ratio.toFixed(2)).join(", ")),
    ]);
    if (sigma < 8) continue;
    for (const [index, rival] of rivals.entries()) {
      targets.push(
        [`σ ${sigma}: dB over ${rival}, rounding to nearest`, gainsDb[index]![0]!, { least: 5 }],
        [`σ ${sigma}: time over ${rival}`, times[index]!, { most: 0.8 }],
        [`σ ${sigma}: bytes over ${rival}`, bytes[index]!, { most: 1 }],
      );
    }
  }
  const gainHeadings = rivals.map((id) => `dB over \`${id}\``);
  showTable(["σ", "dB", ...gainHeadings, "Time over theirs", "Bytes moved over theirs"], rows);
  for (const target of targets) show(...target);
}

/** The table of `cascade`'s time over a copy's. Its targets are for the first size. */
export async function cascadeTimes(
  context: BenchContext,
  { sizes = [DEFAULTS.size, ODD_SIZE] as Size[], sigmas = SIGMAS } = {},
): Promise<void> {
  const rows: string[][] = [];
  const targets: Parameters<typeof show>[] = [];
  for (const sigma of sigmas) {
    const most = MAX_COPIES_BY_SIGMA[sigma];
    const row = [`${sigma}`, `${most}`];
    for (const size of sizes) {
      const [copyMs, ...timesMs] = await timesOf(context, [
        planFor(context, { id: "copy", border: "clamp" }, sigma, size),
        ...BORDERS.map((border) => planFor(context, { id: "cascade", border }, sigma, size)),
      ]);
      const copies = timesMs.map((timeMs) => timeMs / copyMs!);
      row.push(copies.map((ratio) => ratio.toFixed(2)).join(", "));
      if (size !== sizes[0]) continue;
      targets.push([`σ ${sigma}: time over copy, with the slower border`, Math.max(...copies), {
        most,
      }]);
    }
    rows.push(row);
  }
  showTable(["σ", "Aim", ...sizes.map(sizeName)], rows);
  for (const target of targets) show(...target);
}

/** How far `cascade` falls short of the best that 8 bits can hold. */
export async function eightBits({ gpu }: BenchContext): Promise<void> {
  const lossesDb: number[] = [];
  for (const name of PHOTOGRAPHS) {
    const image = asUploaded(await imageSource(name).load(), "rgba8unorm");
    for (const sigma of [2, 4, 16, 64]) {
      const exact = gaussianReference(image, sigma);
      for (const rounding of ROUNDINGS) {
        const settings = { sigma, format: "rgba8unorm", rounding } as const;
        const output = await blurOn(gpu, findFilter("cascade"), { image }, settings);
        const ceilingDb = difference(asUploaded(exact, "rgba8unorm"), exact).psnr;
        lossesDb.push(ceilingDb - difference(output, exact).psnr);
      }
    }
  }
  show("cascade in rgba8unorm: dB under the ceiling, at the most", Math.max(...lossesDb), {
    most: 2,
  });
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
