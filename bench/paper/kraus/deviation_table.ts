/**
 * Kraus's Table 1, from the masks and from what our pyramid filters render.
 *
 * @module
 */
import { findFilter } from "../../../filters/catalogue.ts";
import { MASKS } from "../../../filters/pyramid/pyramid.ts";
import { KRAUS } from "../../../filters/sources.ts";
import type { Gpu } from "../../../gpu/device.ts";
import { type Unmeasured, unmeasuredBy } from "../../results/outcome.ts";
import { KRAUS_DEVIATIONS } from "../published.ts";
import type { Cell, Column, PaperTable } from "../table.ts";
import { joined, percent } from "../wording.ts";
import { blendOfPyramids } from "./best_mask.ts";
import {
  type Blend,
  type Deviation,
  deviationOf,
  LIMIT_LEVELS,
  singlePyramid,
  weightedSum,
} from "./deviation.ts";
import { deviationOfResponses, renderResponses } from "./responses.ts";

/** The depth of the rendered pyramids, which gives 128 positions of the impulse. */
const GPU_LEVELS = 7;

/** Half a unit in the fourth decimal place, the last that Kraus prints. */
const ROUNDING_ERROR = 5e-5;

const MEASURES = ["epsilon", "epsilon0"] as const;

interface Pyramid {
  name: string;
  blend: Blend;
  published?: Deviation;
}

const BLENDED: Pyramid = {
  name: "⅝ box4 + ⅜ quad, whole pyramids",
  blend: blendOfPyramids(MASKS.quasi),
  published: KRAUS_DEVIATIONS.lastRow,
};
const QUASI: Pyramid = {
  name: "quasi, 13-19-19-13 at every level",
  blend: singlePyramid(MASKS.quasi),
};
const PYRAMIDS: Pyramid[] = [
  { name: "box2, 0-1-1-0", blend: singlePyramid(MASKS.box2), published: KRAUS_DEVIATIONS.box2 },
  { name: "box4, 1-1-1-1", blend: singlePyramid(MASKS.box4), published: KRAUS_DEVIATIONS.box4 },
  { name: "quad, 1-3-3-1", blend: singlePyramid(MASKS.quad), published: KRAUS_DEVIATIONS.quad },
  BLENDED,
  QUASI,
];

/** The deviation of each row of the table, from GPU output alone. */
export async function renderDeviations(gpu: Gpu): Promise<Deviation[] | Unmeasured> {
  const responses = new Map<number, Float64Array>();
  try {
    for (const [mask, a] of Object.entries(MASKS)) {
      responses.set(a, await renderResponses(gpu, findFilter(`pyramid-${mask}`), GPU_LEVELS));
    }
  } catch (error) {
    return unmeasuredBy(error);
  }
  return PYRAMIDS.map(({ blend }) => {
    const terms = blend.map(({ a, weight }) => ({ weight, values: responses.get(a)! }));
    return deviationOfResponses(weightedSum(terms), GPU_LEVELS);
  });
}

/** Table 1, with what {@linkcode renderDeviations} gave. */
export function deviationTable(rendered: Deviation[] | Unmeasured): PaperTable {
  return {
    id: "kraus-1",
    title: "Kraus, Table 1: how far a pyramid is from a convolution",
    source: `${KRAUS}, Table 1`,
    caption: "ε is the RMS deviation of the impulse response from its mean as the impulse moves, " +
      "and ε₀ is that at the impulse itself. Less means less shimmer. The analytic figures come " +
      `from the masks at ${LIMIT_LEVELS} levels, and the GPU’s from our pyramid filters’ output ` +
      `at ${GPU_LEVELS} levels in rgba32float.`,
    columns: [
      { name: "analysis mask" },
      ...["ε", "ε₀"].flatMap((group) =>
        ["paper", "analytic", "GPU"].map((name): Column => ({ group, name, digits: 4 }))
      ),
    ],
    rows: PYRAMIDS.map(({ name, blend, published }, row): Cell[] => {
      const analytic = deviationOf(blend);
      return [
        name,
        ...MEASURES.flatMap((measure) => [
          published?.[measure] ?? null,
          analytic[measure],
          "status" in rendered ? rendered.status : rendered[row]![measure],
        ]),
      ];
    }),
    notes: [analyticNote(), gpuNote(rendered), erratum()],
  };
}

function analyticNote(): string {
  const differing = PYRAMIDS.filter(({ blend, published }) => {
    if (!published) return false;
    const analytic = deviationOf(blend);
    return MEASURES.some((key) => Math.abs(analytic[key] - published[key]) > ROUNDING_ERROR);
  });
  const names = joined(differing.map(({ name }) => name));
  return differing.length === 0
    ? "The analytic figures match every published one to four decimals."
    : `The analytic figures miss the published ones for ${names}.`;
}

function gpuNote(rendered: Deviation[] | Unmeasured): string {
  if ("status" in rendered) {
    const outcome = rendered.status === "skipped" ? "were skipped" : "failed";
    return `The GPU’s figures ${outcome}: ${rendered.reason}.`;
  }
  const gapToLimit = largestGap(rendered, LIMIT_LEVELS).toExponential(1);
  const gapAtSameDepth = largestGap(rendered, GPU_LEVELS).toExponential(1);
  return `The GPU’s figures differ from the analytic ones by at most ${gapToLimit}, and by ` +
    `at most ${gapAtSameDepth} when both have ${GPU_LEVELS} levels.`;
}

/** The most that any rendered deviation differs from the analytic one at a depth of `levels`. */
function largestGap(rendered: Deviation[], levels: number): number {
  const gaps = PYRAMIDS.flatMap(({ blend }, row) => {
    const analytic = deviationOf(blend, levels);
    return MEASURES.map((key) => Math.abs(analytic[key] - rendered[row]![key]));
  });
  return Math.max(...gaps);
}

function erratum(): string {
  const real = deviationOf(QUASI.blend);
  const blended = deviationOf(BLENDED.blend);
  const rivals = PYRAMIDS.filter((pyramid) => pyramid !== QUASI && pyramid !== BLENDED);
  const isBest = rivals
    .every(({ blend }) => MEASURES.every((key) => real[key] < deviationOf(blend)[key]));
  return "Erratum: the paper labels its last row with the mask 13-19-19-13, but takes it from " +
    "equation 10, which blends the outputs of two whole pyramids. A pyramid applies its mask at " +
    "every level, so its output is not linear in the mask, and blending masks is another filter. " +
    `That filter, which pyramid-quasi runs, has ε ${percent(real.epsilon / blended.epsilon - 1)} ` +
    `and ε₀ ${percent(real.epsilon0 / blended.epsilon0 - 1)} higher. It is ` +
    `${isBest ? "still" : "not"} the best of the four masks on both measures.`;
}
