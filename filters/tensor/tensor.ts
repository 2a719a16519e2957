/**
 * The tensor filter (Kosloff 2010, chapter 7 and figure 8.6): gather a blur at each of a few sites,
 * then spread a blur from each. Under one σ, each half has σ/√2.
 *
 * @module
 */
import type { BufferSpec, Plan } from "../../gpu/plan.ts";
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

/** The sites' passes, then the two halves'. The halves run in turn, so they share buffers of one name. */
function joinHalves(sites: Sites, gather: Half, spread: Plan): Plan {
  const buffers = { ...spread.buffers };
  for (const [name, spec] of Object.entries(gather.buffers ?? {})) {
    if (!isLargerScratch(buffers[name], spec)) buffers[name] = spec;
  }
  return {
    ...spread,
    textures: { ...sites.textures, ...gather.textures, ...spread.textures },
    buffers,
    passes: [...sites.passes, ...gather.passes, ...spread.passes],
  };
}

/** Whether both buffers are scratch space, and the first is the larger. */
function isLargerScratch(first: BufferSpec | undefined, second: BufferSpec): boolean {
  if (!first) return false;
  return "bytes" in first && "bytes" in second && first.bytes > second.bytes;
}

function planNaively(request: BlurRequest, sites: Sites): Plan {
  return joinHalves(sites, gatherNaively(request, sites), spreadNaively(request, sites));
}

function planGrid(request: BlurRequest): Plan {
  return request.varying ? octaveGrids(request) : uniformGrid(request, request.sigma / 2);
}

function planSkipping(request: BlurRequest): Plan {
  if (request.varying) return planNaively(request, skippedSites(request));
  return uniformGrid(request, Math.floor(request.sigma / 2));
}

function planQuadtree(request: BlurRequest): Plan {
  if (request.varying) return planNaively(request, planSites(request));
  // Under one σ all leaves are alike, so they are a grid.
  return uniformGrid(request, uniformSide(request.sigma));
}

function planPolynomial(request: BlurRequest): Plan {
  const sites = planSites(request);
  const density = sites.side ** -2;
  const gather = gatherByBoxes(request, sites.gathering, {
    spline: TENT,
    target: GATHERED,
    density,
  });
  const spread = spreadBoxes(request, sites.spreading, TENT, { density });
  return joinHalves(sites, gather, spread);
}

function planPyramid(request: BlurRequest): Plan {
  const sites = planSites(request);
  return joinHalves(
    sites,
    gatherByPyramid(request, sites),
    spreadByPyramid(request, sites.spreading),
  );
}

function tensor(id: string, plan: Filter["plan"], summary: string): Filter {
  return {
    family: "tensor",
    source: `${KOSLOFF}, chapter 7`,
    takes: ["blurMap"],
    id,
    summary,
    plan: withMargin(plan),
    borders: FOLDED_BORDERS,
  };
}

/** The grid, level skipping, the quadtree and its two accelerated forms. */
export const tensors: Filter[] = [
  tensor(
    "tensor-grid",
    planGrid,
    "Gathers a Gaussian at sites σ/2 apart, then spreads a Gaussian from each.",
  ),
  tensor(
    "tensor-skip",
    planSkipping,
    "Gathers and spreads Gaussians at every nth pixel, where n is half of that pixel's σ.",
  ),
  tensor(
    "tensor-quadtree",
    planQuadtree,
    "Gathers and spreads Gaussians at sites that a quadtree of the blur map lays out.",
  ),
  tensor(
    "tensor-polynomial",
    planPolynomial,
    "The quadtree's sites, with a tent gathered and a tent spread by repeated integration.",
  ),
  tensor(
    "tensor-pyramid",
    planPyramid,
    "The quadtree's sites, gathered from one pyramid and spread through another.",
  ),
];
