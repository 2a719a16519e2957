/**
 * The keys by which a pipeline or command file says that it is not one blur over the whole frame.
 *
 * @module
 */
import { z } from "zod";
import { type Filter, MAX_SIGMA } from "../filters/filter.ts";
import { intersection } from "../gpu/drawn_area.ts";
import type { Rect } from "../gpu/plan.ts";
import { type Size, sizeName } from "../image/image.ts";
import { InputError, UnsupportedError } from "../support/errors.ts";
import { evaluate, evaluatorOf, type Expression, type Variables } from "./pipeline/expression.ts";

/** A number, or arithmetic on named numbers. */
export const arithmeticSchema = z.union([z.number(), z.string().max(500)]);

/** `[x, y, width, height]`, each as arithmetic. */
export const rectSchema = z.tuple(
  [arithmeticSchema, arithmeticSchema, arithmeticSchema, arithmeticSchema],
  "expected [x, y, width, height]",
);

/** The keys, to spread into a file's schema. */
export const DECLARATION_KEYS = {
  varying: z.enum(["spread", "gather"]).optional().describe(
    "Where σ varies: whether each pixel spreads by its own σ, or gathers by it. A ramp gathers " +
      "by default",
  ),
  ramp: arithmeticSchema.optional().describe(
    "The σ in pixels that it works out for itself, from sigma, u and v: 0 to 1 from the top left",
  ),
  region: rectSchema.optional().describe(
    "The part of the image that it blurs: [x, y, width, height] in pixels from the top left",
  ),
  target: z.literal("none").optional().describe(
    '"none" for an effect that stands for no blur, such as bloom: it gets no PSNR and no rank',
  ),
};

/** What a file says with those keys. */
export type Declarations = z.infer<z.ZodObject<typeof DECLARATION_KEYS>>;

type Declared = Pick<Filter, "varying" | "ramp" | "region" | "target" | "ranked">;

/** A frame on which any region that is meant has room. */
const LARGE_FRAME = { width: 16384, height: 16384 };
const TRIAL_FRAME = { width: 64, height: 64 };

/** The members of a filter that a file declares. Throws if they are at odds, or cannot be worked out. */
export function declaredMembers(
  { varying, ramp, region, target }: Declarations,
  { path, takesBlurMap }: { path: string; takesBlurMap: boolean },
): Declared {
  if (ramp !== undefined && takesBlurMap) {
    throw new InputError(
      `${path}: "ramp" is for a blur that works out its own σ, and this one reads the blur map. ` +
        "Remove one of them.",
    );
  }
  if (varying && ramp === undefined && !takesBlurMap) {
    throw new InputError(
      `${path}: "varying" needs a σ that varies. Read the blurMap, or declare a "ramp".`,
    );
  }
  const members: Declared = {};
  if (varying) members.varying = varying;
  if (target) Object.assign(members, { target, ranked: false });
  if (ramp !== undefined) {
    members.varying ??= "gather";
    members.ramp = (size, sigma) => underKey(path, "ramp", () => rampOf(ramp, size, sigma));
    members.ramp(TRIAL_FRAME, 1);
  }
  if (region) {
    members.region = (size) => underKey(path, "region", () => regionOf(region, size));
    underKey(path, "region", () => sidesOf(region, sizeVariables(LARGE_FRAME)));
  }
  return members;
}

/** What `work` gives. A mistake that it finds is put down to a key of a file. */
export function underKey<Result>(path: string, key: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${path}, "${key}": ${error.message.replace(/[^.?]$/, "$&.")}`);
  }
}

/** The image's size, by both of its names. */
export function sizeVariables({ width, height }: Size): Variables {
  return { width, height, imageWidth: width, imageHeight: height };
}

/** A region as arithmetic and commands name its parts. */
export function regionVariables({ x, y, width, height }: Rect): Variables {
  return { regionX: x, regionY: y, regionWidth: width, regionHeight: height };
}

/** All of a frame, as a rectangle. */
export function wholeOf({ width, height }: Size): Rect {
  return { x: 0, y: 0, width, height };
}

function rampOf(ramp: Expression, size: Size, sigma: number): Float32Array {
  const { width, height } = size;
  const sigmaAt = evaluatorOf(ramp);
  const variables = { u: 0, v: 0, sigma, ...sizeVariables(size) };
  const columns = /\bu\b/.test(`${ramp}`) ? width : 1;
  const sigmas = new Float32Array(width * height);
  for (let y = 0; y < height; y++) {
    variables.v = (y + 0.5) / height;
    for (let x = 0; x < columns; x++) {
      variables.u = (x + 0.5) / width;
      const value = sigmaAt(variables);
      if (value < 0 || value > MAX_SIGMA) {
        throw new InputError(
          `it comes to σ ${value.toPrecision(3)} at u ${variables.u.toFixed(2)}, ` +
            `v ${variables.v.toFixed(2)}. Keep it from 0 to ${MAX_SIGMA}, as with clamp()`,
        );
      }
      sigmas[y * width + x] = value;
    }
    if (columns === 1) sigmas.fill(sigmas[y * width]!, y * width, (y + 1) * width);
  }
  return sigmas;
}

function sidesOf(region: readonly Expression[], variables: Variables): number[] {
  const sides = region.map((part) => evaluate(part, variables));
  if (sides[2]! >= 1 && sides[3]! >= 1) return sides;
  throw new InputError(
    `its size comes to ${sides[2]} by ${
      sides[3]
    }. It is [x, y, width, height] in pixels, such as ` +
      '[0, 0, "width", "0.2 * height"]',
  );
}

/** The pixels of the image whose centres lie in a region. */
function regionOf(region: readonly Expression[], size: Size): Rect {
  const [left = 0, top = 0, across = 0, down = 0] = region.map((part) =>
    evaluate(part, sizeVariables(size))
  );
  const x = Math.round(left);
  const y = Math.round(top);
  const width = Math.round(left + across) - x;
  const height = Math.round(top + down) - y;
  const inside = intersection({ x, y, width, height }, wholeOf(size));
  if (inside.width > 0 && inside.height > 0) return inside;
  throw new UnsupportedError(`its region has no pixel in a ${sizeName(size)} image`);
}
