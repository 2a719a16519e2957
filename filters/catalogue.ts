import { InputError } from "../support/errors.ts";
import { unique } from "../support/numbers.ts";
import { didYouMean } from "../support/suggest.ts";
import { copy } from "./baseline/copy.ts";
import { dual } from "./baseline/dual.ts";
import { gaussian2d, gaussianRescaled, gaussianSeparable } from "./baseline/gaussian.ts";
import { kawase } from "./baseline/kawase.ts";
import { lowRank, lowRanks } from "./baseline/lowrank.ts";
import { mipmap } from "./baseline/mipmap.ts";
import { cascades } from "./cascade/cascade.ts";
import { cascadeProgressive } from "./cascade/progressive.ts";
import { box3 } from "./constant_time/box3.ts";
import { fft } from "./constant_time/fft.ts";
import { recursive } from "./constant_time/recursive.ts";
import type { Filter } from "./filter.ts";
import { gathering } from "./gathering/gathering.ts";
import { maskedStack } from "./gathering/masked_stack.ts";
import { gatherMipmap } from "./gathering/mipmap.ts";
import { variableSeparable } from "./gathering/variable_separable.ts";
import { androidDual, androidKawase } from "./production/android.ts";
import { impeller } from "./production/impeller.ts";
import { kwin } from "./production/kwin.ts";
import { pixi } from "./production/pixi.ts";
import { skia } from "./production/skia.ts";
import { smolGaussian } from "./production/smol.ts";
import { threejs } from "./production/threejs.ts";
import { webrender } from "./production/webrender.ts";
import { pyramids } from "./pyramid/pyramid.ts";
import { sparsePresets } from "./sparse/presets.ts";
import { spreadDirect } from "./spreading/direct.ts";
import { spreadPerimeter } from "./spreading/perimeter.ts";
import { polynomialSpreading, schedules } from "./spreading/polynomial.ts";
import { spreadPyramid } from "./spreading/pyramid.ts";
import { spreadSpline } from "./spreading/spline_grid.ts";
import { tensors } from "./tensor/tensor.ts";

/** Every built-in filter, in the order that tables show them. */
export const CATALOGUE: readonly Filter[] = [
  copy,
  gaussian2d,
  gaussianSeparable,
  gaussianRescaled,
  mipmap,
  dual,
  kawase,
  lowRank,
  box3,
  recursive,
  fft,
  ...pyramids,
  ...sparsePresets,
  spreadDirect,
  ...polynomialSpreading,
  spreadSpline,
  spreadPerimeter,
  spreadPyramid,
  ...gathering,
  gatherMipmap,
  variableSeparable,
  maskedStack,
  ...tensors,
  skia,
  impeller,
  androidKawase,
  androidDual,
  kwin,
  webrender,
  threejs,
  pixi,
  smolGaussian,
  ...cascades,
  cascadeProgressive,
];

/** Variants that are measured only when a pattern matches them and nothing else. */
export const ON_DEMAND: readonly Filter[] = [...lowRanks, ...schedules];

/** Whether an id matches a pattern in which `*` and `?` are wild. Case is ignored. */
export function matchesId(pattern: string, id: string): boolean {
  const escaped = pattern.replace(/[.+^${}()|[\]\\]/g, "\\$&");
  return new RegExp(`^${escaped.replace(/\*+/g, ".*").replaceAll("?", ".")}$`, "is").test(id);
}

/** The filters that the patterns match, in the patterns' order. One that matches none is an error. */
export function selectFilters(
  patterns: readonly string[],
  known: readonly Filter[] = CATALOGUE,
  onDemand: readonly Filter[] = ON_DEMAND,
): Filter[] {
  const selected = patterns.flatMap((pattern) => {
    for (const filters of [known, onDemand]) {
      const matches = filters.filter(({ id }) => matchesId(pattern, id));
      if (matches.length > 0) return matches;
    }
    const suggestion = didYouMean(pattern, [...known, ...onDemand].map(({ id }) => id));
    throw new InputError(
      `Unknown filter "${pattern}".${suggestion} \`blurbench list\` shows them all.`,
    );
  });
  return unique(selected);
}

/** The one filter that `id` names. */
export function findFilter(id: string, known: readonly Filter[] = CATALOGUE): Filter {
  const [filter, ...others] = selectFilters([id], known);
  if (others.length > 0) {
    throw new InputError(`"${id}" matches ${others.length + 1} filters. Name one.`);
  }
  return filter!;
}
