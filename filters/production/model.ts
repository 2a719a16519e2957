import type { Border } from "../../image/border.ts";
import type { Size } from "../../image/image.ts";
import { memoised } from "../../support/memoise.ts";
import { minimise, range, unique } from "../../support/numbers.ts";
import {
  borderOf,
  type Calibrated,
  type Filter,
  type Parameter,
  parameterValueAt,
} from "../filter.ts";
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
/** A parameter's range is scanned in this many equal ratios. */
const SCAN_STEPS = 120;
/** How many scanned values, the nearest in σ, are held against the Gaussian. */
const CANDIDATES = 5;

/** The σ that one value of a model's parameter gives. */
type Width = Pick<Calibrated, "value" | "sigma">;

/** A model's draws on a large frame, as stages. */
function stagesAt(model: Model, value: number): Stage[] {
  // Taps name their source by identity, so each draw is changed in place.
  return model.draws(value, LARGE).map((draw) =>
    Object.assign(draw, { scale: draw.level[0].scale })
  );
}

/** A model's widths over the whole range of its parameter. */
function scanWidths(model: Model): Width[] {
  const { min, max, integer } = model.parameter;
  const values = range(SCAN_STEPS + 1).map((step) => min * (max / min) ** (step / SCAN_STEPS));
  return unique(integer ? values.map(Math.round) : values).map((value) => ({
    value,
    sigma: sigmaOfStages(stagesAt(model, value)),
  }));
}

/** The value of a model's parameter that best stands for σ, or why there is none. */
function calibrate(model: Model, widths: Width[], sigma: number): Calibrated | string {
  const { name, min, max, integer } = model.parameter;
  const sigmas = widths.map((width) => width.sigma);
  const least = Math.min(...sigmas);
  const most = Math.max(...sigmas);
  if (sigma < least / MAX_MISS || sigma > MAX_MISS * most) {
    const reach = `${least.toPrecision(2)} to ${most.toFixed(0)}`;
    return `σ ${sigma} is out of its reach: ${name} from ${min} to ${max} gives σ ${reach}`;
  }

  const distance = memoised((value: number): number =>
    distanceFromGaussian(sigma, stagesAt(model, integer ? Math.round(value) : value))
  );
  const closer = (a: number, b: number): number => distance(b) < distance(a) ? b : a;
  const miss = (width: Width): number => Math.abs(Math.log(width.sigma / sigma));
  const candidates = widths.toSorted((a, b) => miss(a) - miss(b)).slice(0, CANDIDATES);
  const rough = candidates.map(({ value }) => value).reduce(closer);
  const ratio = (max / min) ** (1 / SCAN_STEPS);
  const refined = minimise(distance, Math.max(min, rough / ratio), Math.min(max, rough * ratio));
  const best = closer(rough, refined);
  const value = integer ? Math.round(best) : Number(best.toPrecision(5));
  return { name, value, sigma: Number(sigmaOfStages(stagesAt(model, value)).toPrecision(4)) };
}

/**
 * The filter of a model. Its parameter is matched to σ by the rule that our own filters use, least
 * squares against the Gaussian (`taps/match.ts`).
 */
export function modelFilter(model: Model): Filter {
  const { parameter, draws, ...about } = model;
  let widths: Width[] | undefined;
  const solve = memoised((sigma: number): Calibrated | string => {
    widths ??= scanWidths(model);
    return calibrate(model, widths, sigma);
  });
  const filter: Filter = {
    ...about,
    family: PRODUCTION,
    parameter: { ...parameter, found: new Map(), solve },
    plan(request) {
      const frame = { ...request, border: borderOf(filter, request.border) };
      const value = request.parameter ?? parameterValueAt(filter, request)!;
      return planDraws(frame, draws(value, frame));
    },
  };
  return filter;
}

/** The models' family. */
export const PRODUCTION = "production";
