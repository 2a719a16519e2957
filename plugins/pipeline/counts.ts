/**
 * Works out a pass's size, workgroups and repeats, and refuses those that make no sense.
 *
 * @module
 */
import { MAX_SIGMA, MIN_SIGMA } from "../../filters/filter.ts";
import type { Size } from "../../image/image.ts";
import { InputError } from "../../support/errors.ts";
import { evaluate, type Expression, type Variables } from "./expression.ts";

/** Keeps a size that rounding left just under a whole number from losing a texel. */
export const ROUNDING_SLACK = 1e-9;
/** No GPU has a texture this wide. */
const ABSURD_SIDE = 2 ** 17;
/** WebGPU's limit along each axis of a dispatch. */
const MAX_WORKGROUPS = 65535;
/** Sizes at which no halving has bottomed out. */
const LARGE_FRAME = {
  width: ABSURD_SIDE,
  height: ABSURD_SIDE,
  imageWidth: ABSURD_SIDE,
  imageHeight: ABSURD_SIDE,
};

/** The size of a pass's result. A side that only a small image brings to nothing is one texel. */
export function resultSize(
  { size, scale = 1 }: { size?: [Expression, Expression]; scale?: Expression },
  image: Size,
  variables: Variables,
): Size {
  const share = evaluate(scale, variables);
  if (share <= 0) throw new InputError(`its scale comes to ${share}, and must be above 0`);
  const [width, height] = [image.width, image.height].map((imageSide, axis) => {
    const side = size ? evaluate(size[axis]!, variables) : imageSide * share;
    if (side <= 0 && evaluate(size![axis]!, { ...variables, ...LARGE_FRAME }) <= 0) {
      throw new InputError(`a side of its "size" comes to ${side}, and must be above 0`);
    }
    if (side >= ABSURD_SIDE && side > imageSide) {
      throw new InputError(
        `its "${size ? "size" : "scale"}" gives a side of ${side} texels, which no GPU holds`,
      );
    }
    return Math.max(1, Math.floor(side + ROUNDING_SLACK));
  });
  return { width: width!, height: height! };
}

/** The workgroups along one axis, rounded up. */
export function workgroupCount(expression: Expression, variables: Variables): number {
  const count = Math.ceil(evaluate(expression, variables));
  if (count >= 1 && count <= MAX_WORKGROUPS) return count;
  throw new InputError(`its "workgroups" come to ${count}, and must be 1 to ${MAX_WORKGROUPS}`);
}

/** Whether a repeat may be meant: a fixed one is a whole number from 1, and others run at some σ. */
export function isSensibleRepeat(repeat: Expression): boolean {
  if (typeof repeat === "boolean") return true;
  const valueWith = (variables: Variables): number | undefined => {
    try {
      return evaluate(repeat, variables);
    } catch {
      // It has other names, or a mistake that planning reports.
      return undefined;
    }
  };
  const fixed = valueWith({});
  if (fixed !== undefined) return Number.isInteger(fixed) && fixed >= 1;
  return [MIN_SIGMA, 4, MAX_SIGMA].some((sigma) =>
    (valueWith({ sigma, sigmaX: sigma, sigmaY: sigma }) ?? 0) >= 0
  );
}
