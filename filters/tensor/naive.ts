/**
 * Both halves of the tensor filter by brute force, at sites laid out by a quadtree.
 *
 * @module
 */
import { type ComputePass, covering, type FragmentPass, type Plan } from "../../gpu/plan.ts";
import { range } from "../../support/numbers.ts";
import type { BlurRequest } from "../filter.ts";
import { CELLS, planByChannel, rowGrid } from "../spreading/accumulator.ts";
import { emitterShader } from "../spreading/emitters.ts";
import deposit from "../spreading/shaders/deposit.wgsl" with { type: "text" };
import gaussian from "../spreading/shaders/gaussian.wgsl" with { type: "text" };
import gatherSites from "./gather_sites.wgsl" with { type: "text" };
import readCells from "./read_cells.wgsl" with { type: "text" };
import scatterSites from "./scatter_sites.wgsl" with { type: "text" };
import { GATHERED, type Sites } from "./sites.ts";

/** Fine enough for the tail of one dim pixel that is spread alone at σ 64. */
const SCALE = 2 ** 32;
/**
 * A tile that is all sites gives each invocation one slice of a window. Each pixel takes up to
 * three turns of a loop, and lavapipe stops an invocation at 65,535.
 */
const MAX_SLICE = 16_000;

/** Pixels in a window cut at 3σ, and in the windows of all sites at the largest σ. */
function windowsOf(request: BlurRequest, sigma: number, side: number): [one: number, all: number] {
  const one = (2 * Math.round(3 * sigma) + 1) ** 2;
  return [one, one * Math.ceil(request.width / side) * Math.ceil(request.height / side)];
}

/** The first half: each site's Gaussian, from the image. */
export function gatherNaively(request: BlurRequest, { gathering, side }: Sites): FragmentPass {
  const { code, bindings } = emitterShader(gathering);
  return {
    kind: "fragment",
    label: "gather at the sites",
    targets: [GATHERED],
    code: gatherSites + gaussian + code,
    bindings,
    samples: 2 * request.width * request.height + windowsOf(request, gathering.maxSigma, side)[1],
  };
}

/** The second half: each site's Gaussian, into the image. */
export function spreadNaively(request: BlurRequest, { spreading, side }: Sites): Plan {
  const { width, height } = request;
  const [window, windows] = windowsOf(request, spreading.maxSigma, side);
  const [source, slices] = [emitterShader(spreading), Math.ceil(window / MAX_SLICE)];
  const grid = rowGrid(request, 1 / SCALE);
  return planByChannel(request, { grid, weighted: true }, (channel, plane) => [
    { kind: "clear", label: "clear the cells", buffer: CELLS },
    ...range(slices).map((slice): ComputePass => ({
      kind: "compute",
      label: "spread from the sites",
      code: scatterSites + gaussian + deposit + source.code,
      constants: { WORDS: grid.words },
      bindings: {
        ...source.bindings,
        cells: { buffer: CELLS, element: "atomic<i32>", writable: true },
        grid: { uniform: { i32: { channel, slice, slices }, f32: { scale: SCALE } } },
      },
      ...covering(request, [8, 8]),
      samples: width * height,
      writes: windows / slices,
    })),
    {
      kind: "compute",
      label: "read the cells",
      code: readCells,
      bindings: {
        cells: { buffer: CELLS, element: "vec2i" },
        plane: { buffer: plane, element: "f32", writable: true },
        grid: { uniform: { i32: { width, height }, f32: { scale: SCALE } } },
      },
      ...covering(request),
      samples: 2 * width * height,
      writes: width * height,
    },
  ]);
}
