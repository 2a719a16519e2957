/**
 * Finds the value of a filter's own parameter that gives a σ.
 *
 * @module
 */
import {
  borderOf,
  type Calibrated,
  type Filter,
  type Parameter,
  parameterValueAt,
} from "../../filters/filter.ts";
import type { Gpu } from "../../gpu/device.ts";
import type { Plan, Rect } from "../../gpu/plan.ts";
import type { Border } from "../../image/border.ts";
import type { Size } from "../../image/image.ts";
import type { Sigmas } from "../../image/sigma.ts";
import { clamp } from "../../support/numbers.ts";
import type { AnyCase } from "../results/results.ts";
import { measureWidth, type PlanAt, roomToMeasure } from "./width.ts";

/** The search stops within this share of σ. */
const PRECISION = 0.002;
/** A σ may lie this share beyond what the ends of a parameter's range give. */
const RANGE_SLACK = 10 * PRECISION;
/** A parameter that moves in steps may miss a σ by this share. */
const MAX_MISS = 0.1;
const MAX_STEPS = 16;
/** A region that cannot be moved must be this many σ across, to hold a bar and its blur. */
const MIN_ROOM_IN_SIGMAS = 12;

/** A value of the parameter, and the σ that was measured there. */
interface Point {
  value: number;
  sigma: number;
}

/** Two points, by their σ. Where σ falls as the parameter grows, `low` has the greater value. */
interface Bracket {
  low: Point;
  high: Point;
}

/**
 * Makes a filter ready to plan at a σ, and gives its parameter there, if it has one. Throws
 * `UnsupportedError` for a σ that is out of its reach.
 */
export async function calibrate(
  gpu: Gpu,
  filter: Filter,
  { sigma, sigmaY, border }: Sigmas & { border?: Border },
): Promise<{ parameter?: Calibrated }> {
  const { parameter } = filter;
  if (!parameter || sigmaY !== undefined) return {};
  if (parameter.solve) {
    parameter.found.set(sigma, parameter.solve(sigma, border));
  } else if (!parameter.found.has(sigma)) {
    parameter.found.set(sigma, await search(gpu, parameter.baseFilter ?? filter, parameter, sigma));
  }
  // This throws if what was stored is the reason that there is no value.
  parameterValueAt(filter, { sigma, border });
  return { parameter: parameter.found.get(sigma) as Calibrated };
}

/** The parameter's value for a σ, or the reason that it has none. */
async function search(
  gpu: Gpu,
  filter: Filter,
  { name, min, max, integer }: Parameter,
  sigma: number,
): Promise<Calibrated | string> {
  const { region, ramp, target } = filter;
  const declared = { region, ramp, target, sigma };
  const planWith = (value: number): PlanAt => (size, movedRegion) =>
    precisePlan(gpu, filter, { ...size, sigma, parameter: value, region: movedRegion });
  const measure = async (value: number, guess = sigma, stretch = 1): Promise<Point> => ({
    value,
    sigma: await measureWidth(gpu, planWith(value), guess, { stretch, declared }),
  });

  const room = region ? roomToMeasure(planWith(min), declared) : Infinity;
  if (room < MIN_ROOM_IN_SIGMAS * sigma) {
    return `σ ${sigma} cannot be measured in a region ${room} pixels across: ` +
      "place its passes by regionX, regionY, regionWidth and regionHeight";
  }
  const atMin = await measure(min, 1);
  const atMax = await measure(max);
  const ends = atMin.sigma <= atMax.sigma
    ? { low: atMin, high: atMax }
    : { low: atMax, high: atMin };
  const outOfReach = `σ ${sigma} is out of its reach`;
  if (sigma < ends.low.sigma * (1 - RANGE_SLACK) || sigma > ends.high.sigma * (1 + RANGE_SLACK)) {
    return `${outOfReach}: ${name} from ${min} to ${max} gives ${describe(ends)}`;
  }

  const bracket = await narrow(ends, { sigma, integer }, measure);
  const best = nearerEnd(bracket, sigma);
  if (relativeMiss(best, sigma) > MAX_MISS) {
    return `${outOfReach}: near ${name} ${best.value} it jumps from ${describe(bracket)}`;
  }
  const onLongerStrips = await measure(best.value, sigma, 2);
  if (relativeMiss(onLongerStrips, best.sigma) > MAX_MISS) {
    return `its σ changes with the image's size, so ${name} stands for none: divide its steps by width and height`;
  }
  return { name, value: best.value, sigma: Number(best.sigma.toPrecision(4)) };
}

/** Closes a bracket on a σ by false position, until it is near enough or can close no further. */
async function narrow(
  { low, high }: Bracket,
  { sigma, integer }: { sigma: number; integer?: boolean },
  measure: (value: number) => Promise<Point>,
): Promise<Bracket> {
  for (let step = 0; step < MAX_STEPS && low.sigma < sigma && sigma < high.sigma; step++) {
    if (relativeMiss(nearerEnd({ low, high }, sigma), sigma) <= PRECISION) break;
    if (integer && Math.abs(high.value - low.value) <= 1) break;
    // Most are nearly linear. Halving now and then keeps the rest from creeping up on the answer.
    const share = step % 3 === 2 ? 0.5 : (sigma - low.sigma) / (high.sigma - low.sigma);
    const value = low.value + share * (high.value - low.value);
    const least = Math.min(low.value, high.value);
    const most = Math.max(low.value, high.value);
    const point = await measure(
      integer ? clamp(Math.round(value), least + 1, most - 1) : Number(value.toPrecision(5)),
    );
    if (point.sigma < sigma) low = point;
    else high = point;
  }
  return { low, high };
}

/** A filter's plan in float32, or in float16 where the adapter could not filter or blend that. */
function precisePlan(
  { capabilities }: Gpu,
  filter: Filter,
  settings: Size & { sigma: number; parameter: number; region?: Rect },
): Plan {
  const request = { ...settings, capabilities, border: borderOf(filter) };
  const inFloat32 = filter.plan({ ...request, format: "rgba32float" });
  const blends = inFloat32.passes.some((pass) => "blend" in pass && pass.blend);
  if (capabilities.float32Filterable && !blends) return inFloat32;
  return filter.plan({ ...request, format: "rgba16float" });
}

function nearerEnd({ low, high }: Bracket, sigma: number): Point {
  return sigma - low.sigma <= high.sigma - sigma ? low : high;
}

function relativeMiss(point: Point, sigma: number): number {
  return Math.abs(point.sigma / sigma - 1);
}

/** A bracket in words, such as "σ 1.5 to 12". */
function describe({ low, high }: Bracket): string {
  return `σ ${Number(low.sigma.toPrecision(3))} to ${Number(high.sigma.toPrecision(3))}`;
}

/** Gives the working tree's filters the base's values, so that a change of width is not calibrated away. */
export function reuseBaseParameters(head: readonly Filter[], base: readonly Filter[]): void {
  for (const { id, parameter } of head) {
    const baseFilter = base.find((filter) => filter.id === id);
    if (parameter && baseFilter !== undefined && baseFilter.parameter?.name === parameter.name) {
      Object.assign(parameter, { found: baseFilter.parameter.found, baseFilter });
    }
  }
}

/** Gives filters the values that stored cases used, so that a change of width is not calibrated away. */
export function reuseStoredParameters(head: readonly Filter[], cases: readonly AnyCase[]): void {
  for (const { filter, sigma, parameter: stored } of cases) {
    const parameter = head.find(({ id }) => id === filter)?.parameter;
    if (stored && parameter?.name === stored.name) parameter.found.set(sigma, stored);
  }
}
