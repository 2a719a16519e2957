/**
 * Works out a pass's scissor and viewport. Both count texels of its result from the top left, in
 * every language: a GL shader's clip space is flipped, so its row 0 is the image's top row too.
 *
 * @module
 */
import { intersection } from "../../gpu/drawn_area.ts";
import type { FragmentPass, Rect } from "../../gpu/plan.ts";
import type { Size } from "../../image/image.ts";
import { InputError } from "../../support/errors.ts";
import { wholeOf } from "../declarations.ts";
import { ROUNDING_SLACK } from "./counts.ts";
import { evaluate, type Expression, type Variables } from "./expression.ts";
import type { PassSpec } from "./file.ts";

/** The rectangles that confine a pass. */
export type DrawnArea = Pick<FragmentPass, "scissor" | "viewport">;

/** Those of a pass's rectangles that it has. Each grows to whole texels. */
export function drawnAreaOf(spec: PassSpec, target: Size, variables: Variables): DrawnArea {
  const { scissor, viewport } = spec;
  return {
    ...scissor && { scissor: intersection(rectOf("scissor", scissor, variables), wholeOf(target)) },
    ...viewport && { viewport: rectOf("viewport", viewport, variables) },
  };
}

function rectOf(key: string, parts: readonly Expression[], variables: Variables): Rect {
  const [left = 0, top = 0, width = 0, height = 0] = parts.map((part) => evaluate(part, variables));
  if (width <= 0 || height <= 0) {
    throw new InputError(
      `its "${key}" comes to ${width} by ${height} texels. It is [x, y, width, height], with a ` +
        "size above 0",
    );
  }
  const x = Math.floor(left + ROUNDING_SLACK);
  const y = Math.floor(top + ROUNDING_SLACK);
  return {
    x,
    y,
    width: Math.max(1, Math.ceil(left + width - ROUNDING_SLACK) - x),
    height: Math.max(1, Math.ceil(top + height - ROUNDING_SLACK) - y),
  };
}
