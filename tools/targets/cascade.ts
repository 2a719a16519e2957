import { inspect } from "../../bench/artefacts/inspect.ts";
import type { BenchContext } from "../../bench/context.ts";
import { difference } from "../../bench/metrics/psnr.ts";
import { gaussianReference } from "../../bench/reference/gaussian.ts";
import { blurOn, planCase } from "../../bench/run/blur.ts";
import { loadInput } from "../../bench/run/suite.ts";
import { copy } from "../../filters/baseline/copy.ts";
import { gaussianRescaled } from "../../filters/baseline/gaussian.ts";
import { chainsOf } from "../../filters/cascade/cascade.ts";
import { findFilter } from "../../filters/catalogue.ts";
import type { Filter } from "../../filters/filter.ts";
import { PHOTOGRAPHS } from "../../fixtures/photographs.ts";
import { imageSource } from "../../host/images/sources.ts";
import type { Format } from "../../image/formats.ts";
import { type Size, sizeName } from "../../image/image.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { range } from "../../support/numbers.ts";
import { planOf, show, timesOf } from "./measure.ts";

const SIGMAS = [4, 8, 16, 32, 64];
const PATIENCE_MS = 2500;
const [cascade, fine] = [findFilter("cascade"), findFilter("cascade-fine")];

/** For each filter, its time and its PSNR on each photograph. */
async function measure(
  context: BenchContext,
  filters: Filter[],
  request: Size & { sigma: number; format: Format },
): Promise<{ ms: number; db: number[] }[]> {
  const { sigma, format } = request;
  const plans = filters.map((filter) => planCase(context.gpu, filter, request));
  const times = await timesOf(context, plans, PATIENCE_MS);
  const found = times.map((ms) => ({ ms, db: [] as number[] }));
  for (const name of PHOTOGRAPHS) {
    const image = await loadInput({ format, linear: false }, imageSource(name), request);
    const reference = gaussianReference(image, sigma);
    for (const [index, filter] of filters.entries()) {
      const output = await blurOn(context.gpu, filter, { image }, { sigma, format });
      found[index]!.db.push(difference(output, reference).psnr);
    }
  }
  return found;
}

function leastGain(ours: number[], theirs: number[]): number {
  return Math.min(...ours.map((db, image) => db - theirs[image]!));
}

/** `cascade` against `gaussian-rescaled`. Each dB figure is that of the worst photograph. */
export async function cascadeTargets(context: BenchContext): Promise<void> {
  for (const size of [DEFAULTS.size, { width: 1001, height: 667 }]) {
    for (const sigma of SIGMAS) {
      const at = `${sizeName(size)}, σ ${sigma}:`;
      const measureIn = (format: Format, ...filters: Filter[]) =>
        measure(context, [...filters, copy], { ...size, sigma, format });
      const [ours, rival, floor] = await measureIn("rgba16float", cascade, gaussianRescaled);
      show(`${at} dB`, Math.min(...ours!.db), sigma < 16 ? {} : { least: 66 });
      const gain = leastGain(ours!.db, rival!.db);
      show(`${at} dB over the rival`, gain, { least: sigma < 16 ? 0 : 5 });
      show(`${at} time over the rival's`, ours!.ms / rival!.ms, { most: sigma === 16 ? 0.85 : 1 });
      show(`${at} time over copy`, ours!.ms / floor!.ms);
      const [best, copied] = await measureIn("rgba32float", fine);
      show(`${at} cascade-fine dB in rgba32float`, Math.min(...best!.db), { least: 75 });
      show(`${at} cascade-fine time over copy`, best!.ms / copied!.ms, { most: 2.5 });
    }
  }
}

/** How `cascade` behaves in motion and as σ animates, and what it costs to plan. */
export async function cascadeInMotion(context: BenchContext): Promise<void> {
  const format = "rgba16float";
  for (const sigma of SIGMAS) {
    const epsilonOf = async (filter: Filter): Promise<number> =>
      (await inspect(context, { filter, sigma, format, budgetMs: Infinity })).epsilon!;
    const ratio = await epsilonOf(cascade) / await epsilonOf(findFilter("pyramid-quasi"));
    show(`σ ${sigma}: ε over pyramid-quasi's`, ratio, { most: 1 });
  }

  let jump = 0;
  for (const name of [...PHOTOGRAPHS, "edge"]) {
    const frame = { image: await imageSource(name).load() };
    const blurAt = (sigma: number) => blurOn(context.gpu, cascade, frame, { sigma, format });
    for (const { below } of chainsOf("cascade").filter(({ below }) => below >= 2 && below <= 128)) {
      const [before, after] = [await blurAt(below * (1 - 1e-9)), await blurAt(below)];
      jump = Math.max(jump, difference(before, after).maxError);
    }
  }
  show("largest jump where the chain changes, in 255ths", 255 * jump, { most: 1 });

  const start = performance.now();
  for (const step of range(100)) planOf(context, "cascade", { sigma: 2 * 64 ** (step / 100) });
  show("milliseconds to plan", (performance.now() - start) / 100);
}
