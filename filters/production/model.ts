import type { Pass, TapPass, TapPlan } from "../../gpu/plan.ts";
import type { Border } from "../../image/border.ts";
import type { Size } from "../../image/image.ts";
import { memoised } from "../../support/memoise.ts";
import { clamp, range, unique } from "../../support/numbers.ts";
import {
  type BlurRequest,
  borderOf,
  type Calibrated,
  type Filter,
  type Parameter,
  parameterValueAt,
} from "../filter.ts";
import { aliasingError } from "../taps/aliasing.ts";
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
  /** The pass to run for a pass of taps, where taps alone cannot do what the original does. */
  exactPass?(plan: TapPlan, pass: TapPass): Pass;
}

/** Every level of a frame this large is exact. */
const LARGE = { width: 2 ** 14, height: 2 ** 14 };
/** A σ this far outside a blur's range is still given its nearest value. */
const MAX_MISS = 1.1;
/** A parameter's range is scanned in this many equal ratios. */
const SCAN_STEPS = 120;
/** How many scanned values, the nearest in σ, are held against the Gaussian. */
const CANDIDATES = 5;
/** The scan is repeated this many times around its best value, each time more finely. */
const REFINEMENTS = 3;
/** Each refinement divides the last one's step into this many. */
const REFINING_STEPS = 4;
/** A blur that takes σ is given another value only if that is expected to gain this much. */
const MIN_GAIN_DB = 0.5;
/** A camera's own blur, in pixels. It matters to a blur that lets some of the sharp image through. */
const LENS_SIGMA = 0.85;

/** The σ that one value of a model's parameter gives. */
type Width = Pick<Calibrated, "value" | "sigma">;

/** A model under one border, which may change how it shrinks. */
type BorderedModel = Model & { border: Border };

/** A model's draws on a large frame, as stages. */
function stagesAt({ draws, border }: BorderedModel, value: number): Stage[] {
  // Taps name their source by identity, so each draw is changed in place.
  return draws(value, { ...LARGE, border }).map((draw) =>
    Object.assign(draw, { scale: draw.level[0].scale })
  );
}

/** A model's widths over the whole range of its parameter. */
function scanWidths(model: BorderedModel): Width[] {
  const { min, max, integer } = model.parameter;
  const values = range(SCAN_STEPS + 1).map((step) => min * (max / min) ** (step / SCAN_STEPS));
  return unique(integer ? values.map(Math.round) : values).map((value) => ({
    value,
    sigma: sigmaOfStages(stagesAt(model, value)),
  }));
}

/** The value with the least expected error on a photograph, at or near one of `rough`. */
function bestValue(model: BorderedModel, sigma: number, rough: number[]): number {
  const { min, max, integer } = model.parameter;
  const allowed = (value: number): number =>
    clamp(integer ? Math.round(value) : Number(value.toPrecision(5)), min, max);
  const stages = memoised((value: number) => stagesAt(model, value));
  const distance = memoised((value: number) =>
    distanceFromGaussian(sigma, stages(value), LENS_SIGMA)
  );
  const error = memoised((value: number) => distance(value) + aliasingError(sigma, stages(value)));
  const better = (best: number, value: number): number =>
    distance(value) < error(best) && error(value) < error(best) ? value : best;

  // The error jumps where a model changes its levels or its radius, so each round scans.
  let best = rough.reduce(better);
  let ratio = (max / min) ** (1 / SCAN_STEPS);
  for (let round = 0; round < REFINEMENTS; round++) {
    ratio **= 1 / REFINING_STEPS;
    const steps = range(2 * REFINING_STEPS + 1).map((step) => step - REFINING_STEPS);
    best = steps.map((step) => allowed(best * ratio ** step)).reduce(better, allowed(best));
  }
  if (!model.parameter.isSigma) return best;

  // At a power of two every resampling may be exact: a dip too narrow for a scan to find.
  best = better(best, allowed(2 ** Math.round(Math.log2(sigma))));
  const own = clamp(sigma, min, max);
  return 10 * Math.log10(error(own) / error(best)) > MIN_GAIN_DB ? best : own;
}

/** The value of a model's parameter that best stands for σ, or why there is none. */
function calibrate(model: BorderedModel, widths: Width[], sigma: number): Calibrated | string {
  const { name, min, max } = model.parameter;
  const sigmas = widths.map((width) => width.sigma);
  const least = Math.min(...sigmas);
  const most = Math.max(...sigmas);
  if (sigma < least / MAX_MISS || sigma > MAX_MISS * most) {
    const reach = `${least.toPrecision(2)} to ${most.toFixed(0)}`;
    return `σ ${sigma} is out of its reach: ${name} from ${min} to ${max} gives σ ${reach}`;
  }

  const miss = (width: Width): number => Math.abs(Math.log(width.sigma / sigma));
  const nearest = widths.toSorted((a, b) => miss(a) - miss(b)).slice(0, CANDIDATES);
  const value = bestValue(model, sigma, nearest.map((width) => width.value));
  return { name, value, sigma: Number(sigmaOfStages(stagesAt(model, value)).toPrecision(4)) };
}

/**
 * The filter of a model. Its parameter is matched to σ by least squares against the Gaussian
 * (`taps/match.ts`), with aliasing counted as error (`taps/aliasing.ts`). The rule sees no image.
 */
export function modelFilter(model: Model): Filter {
  const { parameter, draws, exactPass, ...about } = model;
  const solverFor = memoised((border: Border) => {
    const bordered = { ...model, border };
    const widths = scanWidths(bordered);
    return memoised((sigma: number) => calibrate(bordered, widths, sigma));
  });
  const solve = (sigma: number, border?: Border): Calibrated | string =>
    solverFor(borderOf(filter, border))(sigma);
  function planTaps(request: BlurRequest): TapPlan {
    const frame = { ...request, border: borderOf(filter, request.border) };
    const value = request.parameter ?? parameterValueAt(filter, request)!;
    return planDraws(frame, draws(value, frame));
  }
  const filter: Filter = {
    ...about,
    family: PRODUCTION,
    parameter: { ...parameter, found: new Map(), solve },
    planTaps,
    plan(request) {
      const plan = planTaps(request);
      return { ...plan, passes: plan.passes.map((pass) => exactPass?.(plan, pass) ?? pass) };
    },
  };
  return filter;
}

/** The models' family. */
export const PRODUCTION = "production";
