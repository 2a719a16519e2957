/**
 * The tensor filter (Kosloff 2010, chapter 7): gather a Gaussian at each of a few sites, then
 * spread a Gaussian from each. Each half has σ/√2.
 *
 * @module
 */
import { INPUT, OUTPUT, type Plan } from "../../gpu/plan.ts";
import type { BlurRequest, Filter } from "../filter.ts";
import { KOSLOFF } from "../sources.ts";
import { type Layer, resample } from "../spreading/resample.ts";

/** Below this σ, a Gaussian of σ/√2 is too narrow for the pixel grid, so spreading does it all. */
const MIN_SPLIT_SIGMA = 1.2;

/** With one σ, the sites are a small image and both halves separate by axis (figure 7.4). */
function uniformTensor({ width, height, format, sigma }: BlurRequest, spacing: number): Plan {
  const count = (pixels: number): number => Math.ceil(pixels / Math.max(1, spacing));
  const input: Layer = { name: INPUT, width, height };
  const output: Layer = { name: OUTPUT, width, height };
  const sites: Layer = { name: "sites", width: count(width), height: count(height) };
  const columns: Layer = { name: "columns", width: sites.width, height };
  const half = sigma / Math.SQRT2;
  const passes = sigma < MIN_SPLIT_SIGMA
    ? [resample(input, columns, "height", sigma), resample(columns, output, "width", sigma)]
    : [
      resample(input, columns, "width", half),
      resample(columns, sites, "height", half),
      resample(sites, columns, "height", half * sites.height / height),
      resample(columns, output, "width", half * sites.width / width),
    ];
  const textures = { sites: { ...sites, format }, columns: { ...columns, format } };
  return { width, height, format, textures, passes };
}

export const tensorGrid: Filter = {
  id: "tensor-grid",
  family: "tensor",
  summary: "Gathers a Gaussian at sites σ/2 apart, then spreads a Gaussian from each.",
  source: `${KOSLOFF}, chapter 7`,
  plan: (request) => uniformTensor(request, request.sigma / 2),
};
