/**
 * Kraus's search for the analysis mask that is closest to a convolution (§4).
 *
 * @module
 */
import { MASKS } from "../../../filters/pyramid/pyramid.ts";
import { KRAUS } from "../../../filters/sources.ts";
import { minimise } from "../../../support/numbers.ts";
import { KRAUS_BEST_A } from "../published.ts";
import type { Cell, PaperTable } from "../table.ts";
import { percent } from "../wording.ts";
import {
  type Blend,
  type Deviation,
  deviationOf,
  LIMIT_LEVELS,
  singlePyramid,
} from "./deviation.ts";

/** A family of filters, by the mask's outer weight. */
export type Family = (a: number) => Blend;

/** The deviations of a family's filter whose mask has the outer weight `a`. */
export interface MaskDeviation extends Deviation {
  a: number;
}

/** Equation 10: the whole `box4` and `quad` pyramids, in the shares that make their masks give `a`. */
export function blendOfPyramids(a: number): Blend {
  const weight = (a - MASKS.quad) / (MASKS.box4 - MASKS.quad);
  return [{ a: MASKS.box4, weight }, { a: MASKS.quad, weight: 1 - weight }];
}

/** The outer weight at which a deviation is least, among masks with no negative weight. */
export function bestMask(family: Family, measure: keyof Deviation): MaskDeviation {
  const a = minimise((a) => deviationOf(family(a))[measure], 0, 0.5);
  return { a, ...deviationOf(family(a)) };
}

/** The table's rows for one family, and a sentence on what the search gains over Kraus's mask. */
function search(name: string, family: Family): { rows: Cell[][]; finding: string } {
  const least = bestMask(family, "epsilon");
  const least0 = bestMask(family, "epsilon0");
  const published = { a: KRAUS_BEST_A, ...deviationOf(family(KRAUS_BEST_A)) };
  const row = (choice: string, { a, epsilon, epsilon0 }: MaskDeviation): Cell[] => {
    return [name, choice, a, 64 * a, epsilon, epsilon0];
  };
  const rows = [row("least ε", least), row("least ε₀", least0), row("his 13/64", published)];
  const finding = `ε is least at ${(64 * least.a).toFixed(2)}/64 and ε₀ at ` +
    `${(64 * least0.a).toFixed(2)}/64. Moving there from 13/64 lowers ε by ` +
    `${percent(1 - least.epsilon / published.epsilon)} or ε₀ by ` +
    `${percent(1 - least0.epsilon0 / published.epsilon0)}.`;
  return { rows, finding };
}

/** The search over real pyramids, and over the blends that the paper's last row describes. */
export function bestMaskTable(): PaperTable {
  const real = search("mask at every level", singlePyramid);
  const blended = search("blend of whole pyramids", blendOfPyramids);
  return {
    id: "kraus-1-search",
    title: "Kraus: the best analysis mask",
    source: `${KRAUS}, §4`,
    caption: "A golden-section search over the masks (a, ½ − a, ½ − a, a), on the analytic " +
      `deviations at ${LIMIT_LEVELS} levels.`,
    columns: [
      { name: "filter" },
      { name: "choice" },
      { name: "a", digits: 4 },
      { name: "64a", digits: 2 },
      { name: "ε", digits: 4 },
      { name: "ε₀", digits: 4 },
    ],
    rows: [...real.rows, ...blended.rows],
    notes: [
      "The paper finds the least ε near 13/64, and the least ε₀ a little above that, for a gain " +
      "of under 5%.",
      `For the blend of whole pyramids, ${blended.finding}`,
      `With the mask at every level, as a GPU runs it, ${real.finding}`,
    ],
  };
}
