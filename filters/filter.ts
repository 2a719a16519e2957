import type { Capabilities } from "../gpu/device.ts";
import type { Plan, Rect } from "../gpu/plan.ts";
import type { Border } from "../image/border.ts";
import type { Format } from "../image/formats.ts";
import type { Size } from "../image/image.ts";
import { findShape, type Shape } from "../image/shapes.ts";
import type { Sigmas } from "../image/sigma.ts";
import { UnsupportedError } from "../support/errors.ts";

/** The least σ that every built-in filter covers. */
export const MIN_SIGMA = 0.5;
/** The greatest σ that every built-in filter covers. */
export const MAX_SIGMA = 256;

/** The family of users' filters that do not name one. */
export const CUSTOM_FAMILY = "custom";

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
  /** For filters that have a `parameter`: its value. */
  parameter?: number;
  /** What to draw at `sigma` in place of the Gaussian, for filters that take `shape`. */
  shape?: Shape;
  /** For filters that have a `region`: where it lies, in place of the one that they declare. */
  region?: Rect;
}

/** A radius or a strength, whose value for each σ is found by measuring. */
export interface Parameter {
  /** The parameter's name, as the filter's author calls it. */
  name: string;
  /** The least value to try. */
  min: number;
  /** The greatest value to try. */
  max: number;
  /** Only whole values are tried. */
  integer?: boolean;
  /** For a built-in model: its author means it to be σ. */
  isSigma?: boolean;
  /** For a built-in model: works out the value for a σ and a border, with nothing measured. */
  solve?(sigma: number, border?: Border): Calibrated | string;
  /** In a gate: the base's filter, whose widths the values are found from. */
  baseFilter?: Filter;
  /** By σ: the value that was found, or why there is none. */
  found: Map<number, Calibrated | string>;
}

/** A parameter's value for a σ. */
export interface Calibrated {
  /** The parameter's name. */
  name: string;
  /** The parameter's value. */
  value: number;
  /** The standard deviation of the impulse response, when it was found. */
  sigma: number;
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
   * The borders that it has; by default, whichever it is asked for. The first is its own, which it is
   * scored against unless another is named. With only one, it always runs with that.
   */
  borders?: readonly Border[];
  /** What it means to do under a blur map: `spread` each pixel by its σ, or `gather` by it. */
  varying?: "spread" | "gather";
  /** For a filter that works out its own σ: that σ at each pixel, in rows from the top. */
  ramp?(size: Size, sigma: number): Float32Array;
  /** For a panel: the part of the image that it blurs. It must leave the rest untouched. */
  region?(size: Size): Rect;
  /** `none` for an effect that stands for no blur, such as bloom. It gets no score and no rank. */
  target?: "none";
  /** What a pipeline file or a model of a production blur takes in place of σ. */
  parameter?: Parameter;
  /** For a built-in filter whose best depth jumps from one σ to the next: its `levels` at a σ. */
  levelsAt?(sigma: number): number;
  /** Set by blurbench: the user's file that it came from. */
  plugin?: { kind: string; path: string };
  /**
   * Set by blurbench: the same plug-in with its `mediump` and `lowp` values at 16 bits, as phones run
   * them. It shares `parameter`. Absent if the plug-in has no such value.
   */
  lowPrecision?: Filter;
  /**
   * Set by blurbench: a hash of all that a plug-in was made from, such as its file, shaders and
   * includes, wherever they lie. Absent if that cannot be known.
   */
  sourceDigest?: string;
  /** Throws `UnsupportedError` for a request that it cannot serve. */
  plan(request: BlurRequest): Plan;
  /** For a built-in model whose plan may need a shader: the nearest plan of taps, for an export. */
  planTaps?(request: BlurRequest): Plan;
}

/** Whether a filter draws a shape, because it takes any or because that one is its own. */
export function drawsShape(filter: Filter, shape: Shape): boolean {
  if (filter.takes?.includes("shape")) return true;
  const name = filter.shape ?? "";
  return (findShape(name)?.name ?? name) === shape.name;
}

/** The part of a request that names a shape. It is empty for a filter that takes none. */
export function shapeFor(filter: Filter, shape?: Shape): Pick<BlurRequest, "shape"> {
  return shape && filter.takes?.includes("shape") ? { shape } : {};
}

/** The border that a filter runs with, when it is asked for one or for none. */
export function borderOf({ borders = [] }: Filter, asked?: Border): Border {
  if (borders.length === 1) return borders[0]!;
  return asked ?? borders[0] ?? "mirror";
}

/** The value that was found for a filter's parameter at a σ. Throws if that σ is out of its reach. */
export function parameterValueAt(
  { parameter }: Filter,
  { sigma, border }: Sigmas & { border?: Border },
): number | undefined {
  const found = parameter?.solve?.(sigma, border) ?? parameter?.found.get(sigma);
  if (typeof found === "string") throw new UnsupportedError(found);
  return found?.value;
}
