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
import type { Config } from "../../config/config.ts";
import { suiteOf } from "../../config/suite.ts";
import { cascades, chainsOf } from "../../filters/cascade/cascade.ts";
import { CATALOGUE, findFilter } from "../../filters/catalogue.ts";
import { PRODUCTION } from "../../filters/production/model.ts";
import { PHOTOGRAPHS } from "../../fixtures/photographs.ts";
import { imageSource } from "../../host/images/sources.ts";
import { perform } from "../../host/perform.ts";
import { type Size, sizeName } from "../../image/image.ts";
import { dynamicExport } from "../../codegen/dynamic/export.ts";
import { formatDb } from "../../reports/page/format.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { range } from "../../support/numbers.ts";
import { show } from "./measure.ts";

const SIZES = [DEFAULTS.size, { width: 1001, height: 667 }];
const format = "rgba16float";
const RIVALS = ["skia", "smol-gaussian"];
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

/** `cascade` against the better of Skia and Smol Gaussian, and against a copy. */
export async function cascadeTargets(): Promise<void> {
  for (const [platform, browser] of Object.entries(PLATFORMS)) {
    for (const [index, size] of SIZES.entries()) {
      // Smol Gaussian only clamps, so it is left out where the border mirrors.
      for (const [border, rivals] of [["clamp", RIVALS], ["mirror", ["skia"]]] as const) {
        const settings = {
          filters: ["copy", "cascade", ...rivals],
          sigma: [4, 8, 16, 32, 64, 128],
          border: [border],
        };
        // Larger frames are the same photographs tiled, so they are scored once, at the odd size.
        const { rows } = await measure(
          { ...settings, ...index > 0 ? { size: [size] } : { images: [] } },
          browser,
          size,
        );
        for (const group of Map.groupBy(rows, ({ sigma }) => sigma).values()) {
          const [copied, ours, ...others] = group as [SummaryRow, SummaryRow, ...SummaryRow[]];
          const { sigma } = ours;
          const at = `${platform}, ${sizeName(size)}, ${border}, σ ${sigma}:`;
          const copies = index === 0 && !browser
            ? { most: { 4: 2.5, 8: 1.8, 16: 1.35 }[sigma] ?? 1.15 }
            : {};
          show(`${at} time over copy`, msOf(ours) / msOf(copied), copies);
          if (index > 0) show(`${at} dB`, ours.worstPsnr!);
          for (const rival of sigma >= 8 ? others : []) {
            if (index > 0) {
              show(
                `${at} dB over ${rival.filter}`,
                ours.worstPsnr! - rival.worstPsnr!,
                browser && { least: 5 },
              );
            }
            show(`${at} time over ${rival.filter}`, msOf(ours) / msOf(rival), { most: 0.8 });
            show(
              `${at} bytes over ${rival.filter}`,
              bytesMoved(ours.work)! / bytesMoved(rival.work)!,
              { most: 1 },
            );
          }
        }
      }
    }
  }
}

/** Every model beside the presets, on the platform that rounds: is one of ours faster and better? */
export async function production(): Promise<void> {
  const models = CATALOGUE.filter(({ family }) => family === PRODUCTION).map(({ id }) => id);
  const { rows } = await measure(
    {
      filters: ["copy", ...PRESETS, ...models],
      sigma: [2, 4, 16, 64, 128],
      border: ["clamp"],
      budget: 30,
    },
    true,
    DEFAULTS.softwareSize,
  );
  for (const { sigma, filter, reason } of rows.filter((row) => !isMeasured(row))) {
    console.log(`σ ${sigma}, ${filter}: ${reason}`);
  }
  for (const row of rows.filter(isMeasured).filter(({ ranked }) => ranked)) {
    const beside = rows.filter(isMeasured).filter(({ sigma }) => sigma === row.sigma);
    const winners = beside.filter((ours) =>
      PRESETS.includes(ours.filter) && msOf(ours) < msOf(row) && ours.worstPsnr > row.worstPsnr
    );
    const figures = `${formatDb(row.worstPsnr!)} dB in ${
      (msOf(row) / msOf(beside[0]!)).toFixed(2)
    } copies`;
    show(
      `σ ${row.sigma}, ${row.filter}, ${figures}: presets that beat it`,
      winners.length,
      models.includes(row.filter) ? { least: 1 } : {},
    );
  }
  const bytes = await measure(
    { filters: ["cascade"], sigma: [2, 4, 16, 64], format: "rgba8unorm", intermediate: undefined },
    true,
    DEFAULTS.softwareSize,
  );
  const gaps = bytes.results.quality.map(({ psnr, ceilingPsnr }) => ceilingPsnr! - psnr!);
  show("cascade in rgba8unorm: dB under the ceiling, at the most", Math.max(...gaps), { most: 2 });
}

/** How `cascade` behaves in motion and as σ animates. */
export async function cascadeInMotion(context: BenchContext): Promise<void> {
  const cascade = findFilter("cascade");
  for (const sigma of [4, 16, 64]) {
    const found = new Map<string, Artefacts>();
    for (const filter of [cascade, ...CATALOGUE.filter(({ family }) => family === PRODUCTION)]) {
      found.set(
        filter.id,
        await inspectFilter(context, filter, {
          sigma,
          format,
          intermediate: format,
          border: "clamp",
        }, 3000),
      );
    }
    for (const key of ["flicker", "popping"] as const) {
      const better = [...found].filter(([, theirs]) => theirs[key]! < found.get("cascade")![key]!)
        .map(([id]) => id);
      show(
        `σ ${sigma}: ${key} ${
          found.get("cascade")![key]!.toFixed(3)
        }; models with less (${better})`,
        better.length,
        { most: 0 },
      );
    }
  }

  let jump = 0;
  for (const name of [...PHOTOGRAPHS, "edge"]) {
    const frame = { image: await imageSource(name).load() };
    const blurAt = (sigma: number) => blurOn(context.gpu, cascade, frame, { sigma, format });
    for (const { below } of chainsOf("cascade").filter(({ below }) => below >= 2 && below <= 128)) {
      jump = Math.max(
        jump,
        difference(await blurAt(below * (1 - 1e-9)), await blurAt(below)).maxError,
      );
    }
  }
  show("largest jump where the chain changes, in 255ths", 255 * jump, { most: 1 });

  const { plan } = await import(
    `data:text/javascript,${encodeURIComponent(dynamicExport("cascade", "mirror")["planner.js"]!)}`
  );
  const start = performance.now();
  for (const step of range(20_000)) plan({ ...DEFAULTS.size, sigma: 128 ** (step / 20_000) });
  show("microseconds for the exported planner", 1000 * (performance.now() - start) / 20_000, {
    most: 50,
  });
}
