import type { Border } from "../../image/border.ts";
import type { Size } from "../../image/image.ts";
import { memoised } from "../../support/memoise.ts";
import { minimise, range, unique } from "../../support/numbers.ts";
import { borderOf, type Calibrated, type Filter, type Parameter, valueFor } from "../filter.ts";
import { distanceFromGaussian, sigmaOfStages } from "../taps/match.ts";
import type { Stage } from "../taps/stage.ts";
import { type Draw, planDraws } from "./draws.ts";

/** What a model is asked for. */
export type ModelFrame = Size & { border: Border };

/** A production blur, by its own parameter. */
export interface Model extends Pick<Filter, "id" | "summary" | "source"> {
  borders: readonly Border[];
  parameter: Omit<Parameter, "found" | "solve">;
  draws(value: number, frame: ModelFrame): Draw[];
}

/** Every level of a frame this large is exact. */
const LARGE = { width: 2 ** 14, height: 2 ** 14, border: "clamp" } as const;
/** A σ this far outside a blur's range is still given its nearest value. */
const MAX_MISS = 1.1;
const SCAN_STEPS = 120;

/**
 * The filter of a model. Its parameter is matched to σ by the rule that our own filters use, least
 * squares against the Gaussian (`taps/match.ts`).
 */
export function modelFilter({ parameter, draws, ...about }: Model): Filter {
  const { name, min, max, integer } = parameter;
  const stagesAt = (value: number): Stage[] =>
    draws(value, LARGE).map((draw) => Object.assign(draw, { scale: draw.level[0].scale }));
  const widths = memoised((_: void) => {
    const values = range(SCAN_STEPS + 1).map((step) => min * (max / min) ** (step / SCAN_STEPS));
    return unique(integer ? values.map(Math.round) : values).map((value) => ({
      value,
      sigma: sigmaOfStages(stagesAt(value)),
    }));
  });
  const solve = memoised((sigma: number): Calibrated | string => {
    const all = widths();
    const miss = (width: { sigma: number }): number => Math.abs(Math.log(width.sigma / sigma));
    const near = all.toSorted((a, b) => miss(a) - miss(b)).slice(0, 5);
    const [least, most] = [Math.min, Math.max].map((end) =>
      end(...all.map((width) => width.sigma))
    ) as [number, number];
    if (sigma < least / MAX_MISS || sigma > MAX_MISS * most) {
      return `σ ${sigma} is out of its reach: ${name} from ${min} to ${max} gives σ ${
        least.toPrecision(2)
      } to ${most.toFixed(0)}`;
    }
    const distance = memoised((value: number): number =>
      distanceFromGaussian(sigma, stagesAt(integer ? Math.round(value) : value))
    );
    const bestOf = (values: number[]): number =>
      values.reduce((a, b) => distance(b) < distance(a) ? b : a);
    const rough = bestOf(near.map(({ value }) => value));
    const ratio = (max / min) ** (1 / SCAN_STEPS);
    const best = bestOf([
      rough,
      minimise(distance, Math.max(min, rough / ratio), Math.min(max, rough * ratio)),
    ]);
    const value = integer ? Math.round(best) : Number(best.toPrecision(5));
    return { name, value, sigma: Number(sigmaOfStages(stagesAt(value)).toPrecision(4)) };
  });
  const filter: Filter = {
    ...about,
    family: PRODUCTION,
    parameter: { ...parameter, found: new Map(), solve },
    plan(request) {
      const border = borderOf(filter, request.border);
      return planDraws(
        { ...request, border },
        draws(request.parameter ?? valueFor(filter, request)!, { ...request, border }),
      );
    },
  };
  return filter;
}

/** The models' family. */
export const PRODUCTION = "production";
