/**
 * Each cascade against its nearest rival. The rival has the rounding and the border that suit it
 * best, and the cascade has its worst. Each dB figure is that of the worst photograph.
 *
 * @module
 */
import type { BenchContext } from "../../bench/context.ts";
import { findFilter } from "../../filters/catalogue.ts";
import { type Size, sizeName } from "../../image/image.ts";
import { ROUNDINGS } from "../../image/rounding.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import {
  ceilingDb,
  type Entrant,
  FITTED_PROFILE,
  PATIENCE_MS,
  planFor,
  predictionOf,
  scoresOf,
} from "./contest.ts";
import { show, showTable, timesOf } from "./measure.ts";

const SIZES: Size[] = [DEFAULTS.size, { width: 1001, height: 667 }];
const SIGMAS = [8, 16, 32, 64, 128];
const BORDERS = ["clamp", "mirror"] as const;
/** A score this near to the format's ceiling is good enough, whatever the rival's. */
const NEAR_CEILING_DB = 3;

/** What a cascade aims at. Times are shares of the rival's. */
interface Aim {
  id: string;
  rival: string;
  leadDb: number;
  passes: number;
  predicted: number;
  predictedAnywhere?: number;
  measured: number;
}

const AIMS: Aim[] = [
  {
    id: "cascade",
    rival: "smol-gaussian",
    leadDb: 1,
    passes: 4,
    predicted: 0.9,
    predictedAnywhere: 1,
    measured: 0.7,
  },
  { id: "cascade-fast", rival: "skia", leadDb: 0, passes: 3, predicted: 0.8, measured: 0.9 },
];

/** A cascade and its rival at one σ and size. Times are shares of the rival's. */
interface Match {
  db: number;
  rivalDb: number;
  passes: number;
  rivalPasses: number;
  /** By profile. */
  predicted: Record<string, number>;
  measured: number;
}

function entrantsOf(id: string): Entrant[] {
  const { borders = BORDERS } = findFilter(id);
  return BORDERS.filter((border) => borders.includes(border)).map((border) => ({ id, border }));
}

async function play(context: BenchContext, aim: Aim, sigma: number, size: Size): Promise<Match> {
  const ours = entrantsOf(aim.id);
  const entrants = [...ours, ...entrantsOf(aim.rival)];
  const split = <T>(all: T[]): [T[], T[]] => [all.slice(0, ours.length), all.slice(ours.length)];
  const overTheirs = (times: number[]): number => {
    const [own, theirs] = split(times);
    return Math.max(...own) / Math.min(...theirs);
  };

  const scores = await scoresOf(context, entrants, sigma, size);
  const [ownDb, theirDb] = split(scores.map((each) => ROUNDINGS.map((mode) => each[mode].psnr)));
  const predictions = [];
  for (const entrant of entrants) {
    predictions.push(await predictionOf(context, entrant, sigma, size));
  }
  const [ownPasses, theirPasses] = split(predictions.map(({ passes }) => passes));
  const predicted: Match["predicted"] = {};
  for (const name of Object.keys(predictions[0]!.ms)) {
    predicted[name] = overTheirs(predictions.map(({ ms }) => ms[name]!));
  }
  const plans = entrants.map((entrant) => planFor(context, entrant, sigma, size));
  return {
    db: Math.min(...ownDb.flat()),
    rivalDb: Math.max(...theirDb.flat()),
    passes: Math.max(...ownPasses),
    rivalPasses: Math.min(...theirPasses),
    predicted,
    measured: overTheirs(await timesOf(context, plans, PATIENCE_MS)),
  };
}

/** A table for each cascade, and then its targets. */
export async function cascadeRivals(
  context: BenchContext,
  { sizes = SIZES, sigmas = SIGMAS } = {},
): Promise<void> {
  for (const aim of AIMS) {
    const rows: string[][] = [];
    const targets: Parameters<typeof show>[] = [];
    for (const size of sizes) {
      for (const sigma of sigmas) {
        const match = await play(context, aim, sigma, size);
        const predicted = match.predicted[FITTED_PROFILE]!;
        const worst = Math.max(...Object.values(match.predicted));
        rows.push([
          sizeName(size),
          `${sigma}`,
          `${match.db.toFixed(1)}, ${match.rivalDb.toFixed(1)}`,
          `${match.passes}, ${match.rivalPasses}`,
          ...[predicted, worst, match.measured].map((share) => share.toFixed(2)),
        ]);
        const enoughDb = await ceilingDb(sigma, size) - NEAR_CEILING_DB;
        const at = `${sizeName(size)}, σ ${sigma}`;
        targets.push(
          [`${at}: dB`, match.db, { least: Math.min(match.rivalDb + aim.leadDb, enoughDb) }],
          [`${at}: passes`, match.passes, { most: aim.passes }],
          [`${at}: predicted time on ${FITTED_PROFILE}`, predicted, { most: aim.predicted }],
          [`${at}: predicted time on the worst profile`, worst, { most: aim.predictedAnywhere }],
          [`${at}: measured time`, match.measured, { most: aim.measured }],
        );
      }
    }
    console.log(`${aim.id}, and then ${aim.rival}. Times are shares of the rival's.`);
    const times = [`Predicted, \`${FITTED_PROFILE}\``, "Predicted, worst profile", "Measured"];
    showTable(["Size", "σ", "dB", "Passes", ...times], rows);
    for (const target of targets) show(...target);
  }
}
