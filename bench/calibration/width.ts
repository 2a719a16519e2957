/**
 * The width of a blur, from its response to a bar of light. No test image plays a part.
 *
 * @module
 */
import { mean, sum } from "simple-statistics";
import type { Gpu } from "../../gpu/device.ts";
import { prepare } from "../../gpu/executor.ts";
import type { Plan } from "../../gpu/plan.ts";
import { Workspace } from "../../gpu/workspace.ts";
import { createImage, type Size } from "../../image/image.ts";
import { GpuError } from "../../support/errors.ts";
import { clamp, range } from "../../support/numbers.ts";

const THICKNESS = 8;
const MIN_LENGTH = 256;
const MAX_LENGTH = 8192;
/** A strip is at least this many σ long, so that no light reaches its ends. */
const LENGTH_IN_SIGMAS = 24;

/** Plans the blur at some size. */
export type PlanAt = (size: Size) => Plan;

/** The variance that a blur adds to a bar along one axis. The three channels' bars differ in phase. */
async function varianceOn(
  gpu: Gpu,
  planAt: PlanAt,
  axis: "x" | "y",
  length: number,
  bar: number,
): Promise<number> {
  const size = axis === "x"
    ? { width: length, height: THICKNESS }
    : { width: THICKNESS, height: length };
  const starts = [0, 0.37, 0.71].map((share, c) =>
    length / 2 - bar + Math.max(c, Math.round(share * bar))
  );
  const lit = (at: number, c: number): number => Number(at >= starts[c]! && at < starts[c]! + bar);
  const image = createImage(size, (x, y) => {
    const at = axis === "x" ? x : y;
    return [lit(at, 0), lit(at, 1), lit(at, 2), 1];
  });
  const plan = planAt(size);
  using workspace = await Workspace.open(gpu, { image, format: plan.format });
  const { data } = await (await prepare(workspace, plan)).render();
  const [first, stride] = axis === "x" ? [length * THICKNESS / 2, 1] : [THICKNESS / 2, THICKNESS];
  return mean(
    range(3).map((c) => {
      const line = range(length).map((at) => data[4 * (first + at * stride) + c]!);
      // A raised black is no part of the response.
      const floor = Math.min(line[0]!, line.at(-1)!);
      const moment = (power: number): number =>
        sum(line.map((value, at) => (value - floor) * (at - length / 2) ** power));
      return moment(2) / moment(0) - (moment(1) / moment(0)) ** 2 - (bar * bar - 1) / 12;
    }),
  );
}

/**
 * The standard deviation of a blur, as the RMS of both axes. A bar about 2σ wide covers every phase
 * of a pyramid's grid, and survives 8 bits. `stretch` makes the strips longer than they need be.
 */
export async function measureWidth(
  gpu: Gpu,
  planAt: PlanAt,
  guess: number,
  stretch = 1,
): Promise<number> {
  const powerOver = (least: number): number => 2 ** Math.max(0, Math.ceil(Math.log2(least)));
  for (let tries = 0;; tries++) {
    const length = clamp(
      stretch * Math.max(MIN_LENGTH, powerOver(LENGTH_IN_SIGMAS * guess)),
      0,
      MAX_LENGTH,
    );
    const variances: number[] = [];
    for (const axis of ["x", "y"] as const) {
      variances.push(await varianceOn(gpu, planAt, axis, length, powerOver(2 * guess)));
    }
    const sigma = Math.sqrt(Math.max(0, mean(variances)));
    if (!Number.isFinite(sigma)) {
      throw new GpuError(
        "a bar of light comes out black or not finite, so its width cannot be measured",
      );
    }
    if (tries === 4 || (sigma < 1.5 * guess && (sigma > guess / 3 || guess <= 0.5))) return sigma;
    guess = Math.max(0.5, sigma);
  }
}
