import type { Capabilities } from "../gpu/device.ts";
import type { Plan } from "../gpu/plan.ts";
import type { Border } from "../image/border.ts";
import type { Format } from "../image/formats.ts";
import type { Size } from "../image/image.ts";
import { findShape, type Shape } from "../image/shapes.ts";

/** The least σ that every built-in filter covers. */
export const MIN_SIGMA = 0.5;
/** The greatest. */
export const MAX_SIGMA = 256;

/** The family of users' filters that do not name one. */
export const OWN_FAMILY = "custom";

/** What a filter is asked for. It never includes the image. */
export interface BlurRequest extends Size {
  /** The standard deviation of the Gaussian to stand for, in pixels. */
  sigma: number;
  /** For filters that take `sigmaY`: σ down, where it differs. `sigma` is then across. One may be 0. */
  sigmaY?: number;
  /** The format of the input and the output. */
  format: Format;
  /** What lies outside the image. The default is `mirror`. */
  border?: Border;
  /** The format that every texture between passes will be given, whatever the plan says. */
  intermediate?: Format;
  /** What the adapter can do. */
  capabilities: Capabilities;
  /**
   * For filters that take a `blurMap`: each pixel's own σ is in the texture `blurMap`, and `sigma`
   * is the largest of them, which may be 0.
   */
  varying?: boolean;
  /** A pyramid depth to use in place of `sigma`, for filters that take `levels`. */
  levels?: number;
  /** What to draw at `sigma` in place of the Gaussian, for filters that take `shape`. */
  shape?: Shape;
}

/** A blur: a rule that turns a request into a plan. It never touches the device. */
export interface Filter {
  /** Its name in commands and results. */
  id: string;
  /** The group that reports show it in. */
  family: string;
  /** What it does, in a sentence. */
  summary: string;
  /** Where the method is published. */
  source?: string;
  /** False for a filter that is measured but is not a blur. */
  ranked?: boolean;
  /** The only σ that it serves, if it has one. A default suite then includes that σ. */
  sigma?: number;
  /** With `sigma`, its σ down, where that differs. */
  sigmaY?: number;
  /** The name of the shape that it draws, always or by default, if that is no Gaussian. */
  shape?: string;
  /** The optional parts of a request that it honours. */
  takes?: readonly ("levels" | "shape" | "blurMap" | "sigmaY")[];
  /**
   * The borders that it has; by default, whichever it is asked for. With only one, it is scored
   * against that one unless another is named.
   */
  borders?: readonly Border[];
  /** Set by blurbench on the filters that it loads from users' files. */
  isPlugin?: boolean;
  /** Throws `UnsupportedError` for a request that it cannot serve. */
  plan(request: BlurRequest): Plan;
}

/** Whether a filter draws a shape, because it takes any or because that one is its own. */
export function drawsShape({ takes, shape: own = "" }: Filter, shape: Shape): boolean {
  return Boolean(takes?.includes("shape")) || (findShape(own)?.name ?? own) === shape.name;
}

/** `shape`, for the request of a filter that takes one. */
export function shapeFor(filter: Filter, shape?: Shape): Pick<BlurRequest, "shape"> {
  return shape && filter.takes?.includes("shape") ? { shape } : {};
}

/** The one border that a filter has, if it has only one. */
export function ownBorder({ borders }: Filter): Border | undefined {
  return borders?.length === 1 ? borders[0] : undefined;
}
