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
  valueFor,
} from "../../filters/filter.ts";
import type { Gpu } from "../../gpu/device.ts";
import type { Sigmas } from "../../image/sigma.ts";
import { clamp } from "../../support/numbers.ts";
import type { AnyCase } from "../results/results.ts";
import { measureWidth, type PlanAt } from "./width.ts";

const PRECISION = 0.002;
/** A parameter that moves in steps may miss a σ by this share. */
const MAX_MISS = 0.1;
const MAX_STEPS = 16;

type Point = { value: number; sigma: number };

/**
 * Makes a filter ready to plan at a σ, and gives its parameter there, if it has one. Throws
 * `UnsupportedError` for a σ that is out of its reach.
 */
export async function calibrate(
  gpu: Gpu,
  filter: Filter,
  { sigma, sigmaY }: Sigmas,
): Promise<{ parameter?: Calibrated }> {
  const { parameter } = filter;
  if (!parameter || sigmaY !== undefined) return {};
  if (parameter.solve) parameter.found.set(sigma, parameter.solve(sigma));
  else if (!parameter.found.has(sigma)) {
    parameter.found.set(sigma, await search(gpu, parameter.baseFilter ?? filter, parameter, sigma));
  }
  valueFor(filter, { sigma });
  return { parameter: parameter.found.get(sigma) as Calibrated };
}

async function search(
  gpu: Gpu,
  filter: Filter,
  { name, min, max, integer }: Parameter,
  sigma: number,
): Promise<Calibrated | string> {
  const { capabilities } = gpu;
  const planFor = (value: number): PlanAt => (size) => {
    const request = {
      ...size,
      sigma,
      parameter: value,
      capabilities,
      border: borderOf(filter),
    };
    const precise = filter.plan({ ...request, format: "rgba32float" });
    const blends = precise.passes.some((pass) => "blend" in pass && pass.blend);
    return capabilities.float32Filterable && !blends
      ? precise
      : filter.plan({ ...request, format: "rgba16float" });
  };
  const at = async (value: number, guess: number): Promise<Point> => ({
    value,
    sigma: await measureWidth(gpu, planFor(value), guess),
  });
  const short = (number: number): number => Number(number.toPrecision(3));

  let [low, high] = [await at(min, 1), await at(max, sigma)].sort((a, b) => a.sigma - b.sigma) as [
    Point,
    Point,
  ];
  if (sigma < low.sigma * (1 - 10 * PRECISION) || sigma > high.sigma * (1 + 10 * PRECISION)) {
    return `σ ${sigma} is out of its reach: ${name} from ${min} to ${max} gives σ ${
      short(low.sigma)
    } to ${short(high.sigma)}`;
  }
  const nearest = (): Point => sigma - low.sigma <= high.sigma - sigma ? low : high;
  for (let step = 0; step < MAX_STEPS && low.sigma < sigma && sigma < high.sigma; step++) {
    if (Math.abs(nearest().sigma / sigma - 1) <= PRECISION) break;
    if (integer && Math.abs(high.value - low.value) <= 1) break;
    // Most are nearly linear. Halving now and then keeps the rest from creeping up on the answer.
    const share = step % 3 === 2 ? 0.5 : (sigma - low.sigma) / (high.sigma - low.sigma);
    const value = low.value + share * (high.value - low.value);
    const least = Math.min(low.value, high.value);
    const most = Math.max(low.value, high.value);
    const point = await at(
      integer ? clamp(Math.round(value), least + 1, most - 1) : Number(value.toPrecision(5)),
      sigma,
    );
    [low, high] = point.sigma < sigma ? [point, high] : [low, point];
  }
  const best = nearest();
  if (Math.abs(best.sigma / sigma - 1) > MAX_MISS) {
    return `σ ${sigma} is out of its reach: near ${name} ${best.value} it jumps from σ ${
      short(low.sigma)
    } to ${short(high.sigma)}`;
  }
  if (
    Math.abs(await measureWidth(gpu, planFor(best.value), sigma, 2) / best.sigma - 1) > MAX_MISS
  ) {
    return `its σ changes with the image's size, so ${name} stands for none: divide its steps by width and height`;
  }
  return { name, value: best.value, sigma: Number(best.sigma.toPrecision(4)) };
}

/** Gives the working tree's filters the base's values, so that a change of width is not calibrated away. */
export function holdParameters(head: readonly Filter[], base: readonly Filter[]): void {
  for (const { id, parameter } of head) {
    const old = base.find((filter) => filter.id === id);
    if (parameter && old !== undefined && old.parameter?.name === parameter.name) {
      Object.assign(parameter, { found: old.parameter.found, baseFilter: old });
    }
  }
}

/** The same, from stored results. */
export function holdStoredParameters(head: readonly Filter[], cases: readonly AnyCase[]): void {
  for (const { filter, sigma, parameter: stored } of cases) {
    const parameter = head.find(({ id }) => id === filter)?.parameter;
    if (stored && parameter?.name === stored.name) parameter.found.set(sigma, stored);
  }
}
