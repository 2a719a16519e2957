/**
 * The tensor filter (Kosloff 2010, chapter 7 and figure 8.6): gather a blur at each of a few sites,
 * then spread a blur from each. Under one σ, each half has σ/√2.
 *
 * @module
 */
import type { Plan } from "../../gpu/plan.ts";
import { FOLDED_BORDERS, withMargin } from "../borders.ts";
import type { BlurRequest, Filter } from "../filter.ts";
import { gatherByBoxes } from "../gathering/gathering.ts";
import { KOSLOFF } from "../sources.ts";
import { spreadBoxes } from "../spreading/polynomial.ts";
import { spreadByPyramid } from "../spreading/pyramid.ts";
import { splineOf } from "../spreading/spline.ts";
import { octaveGrids, uniformGrid } from "./grid.ts";
import { gatherByPyramid, gatherNaively, type Half, spreadNaively } from "./halves.ts";
import { GATHERED, planSites, type Sites, skippedSites, uniformSide } from "./sites.ts";

/** Two tents in a row are a spline of order 4, and are sized as one. */
const TENT = { ...splineOf(4), order: 2 };

/** Sites, by default from the quadtree, then two halves. Those run in turn, so they share buffers of one name. */
function onSites(
  request: BlurRequest,
  halves: (sites: Sites) => [Half, Plan],
  sites = planSites(request),
): Plan {
  const [gather, spread] = halves(sites);
  const buffers = { ...spread.buffers };
  for (const [name, spec] of Object.entries(gather.buffers ?? {})) {
    const other = buffers[name];
    if (!(other && "bytes" in other && "bytes" in spec && other.bytes > spec.bytes)) {
      buffers[name] = spec;
    }
  }
  return {
    ...spread,
    textures: { ...sites.textures, ...gather.textures, ...spread.textures },
    buffers,
    passes: [...sites.passes, ...gather.passes, ...spread.passes],
  };
}

const common = { family: "tensor", source: `${KOSLOFF}, chapter 7`, takes: ["blurMap"] } as const;

/** The grid, level skipping, the quadtree and its two accelerated forms. */
export const tensors: Filter[] = ([
  {
    ...common,
    id: "tensor-grid",
    summary: "Gathers a Gaussian at sites σ/2 apart, then spreads a Gaussian from each.",
    plan: (request) =>
      request.varying ? octaveGrids(request) : uniformGrid(request, request.sigma / 2),
  },
  {
    ...common,
    id: "tensor-skip",
    summary: "Gathers and spreads Gaussians at every nth pixel, where n is half of that pixel's σ.",
    plan: (request) =>
      request.varying
        ? onSites(
          request,
          (sites) => [gatherNaively(request, sites), spreadNaively(request, sites)],
          skippedSites(request),
        )
        : uniformGrid(request, Math.floor(request.sigma / 2)),
  },
  {
    ...common,
    id: "tensor-quadtree",
    summary: "Gathers and spreads Gaussians at sites that a quadtree of the blur map lays out.",
    // Under one σ all leaves are alike, so they are a grid.
    plan: (request) =>
      request.varying
        ? onSites(
          request,
          (sites) => [gatherNaively(request, sites), spreadNaively(request, sites)],
        )
        : uniformGrid(request, uniformSide(request.sigma)),
  },
  {
    ...common,
    id: "tensor-polynomial",
    summary:
      "The quadtree's sites, with a tent gathered and a tent spread by repeated integration.",
    plan: (request) =>
      onSites(request, ({ gathering, spreading, side }) => [
        gatherByBoxes(request, gathering, { spline: TENT, target: GATHERED, density: side ** -2 }),
        spreadBoxes(request, spreading, TENT, { density: side ** -2 }),
      ]),
  },
  {
    ...common,
    id: "tensor-pyramid",
    summary: "The quadtree's sites, gathered from one pyramid and spread through another.",
    plan: (request) =>
      onSites(
        request,
        (sites) => [gatherByPyramid(request, sites), spreadByPyramid(request, sites.spreading)],
      ),
  },
] satisfies Filter[]).map((filter) => ({
  ...filter,
  borders: FOLDED_BORDERS,
  plan: withMargin(filter.plan),
}));
