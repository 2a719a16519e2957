/**
 * The fixed-point grid that deltas are scattered into and integrated on. Channels take turns in
 * it, so that a 4K frame fits in one 128 MiB binding.
 *
 * @module
 */
import { type ComputePass, OUTPUT, type Pass, type Plan } from "../../gpu/plan.ts";
import type { Size } from "../../image/image.ts";
import { UnsupportedError } from "../../support/errors.ts";
import type { BlurRequest } from "../filter.ts";
import { type Emitters, emitterShader, type Snippet } from "./emitters.ts";
import deposit from "./shaders/deposit.wgsl" with { type: "text" };
import integrate from "./shaders/integrate.wgsl" with { type: "text" };
import resolve from "./shaders/resolve.wgsl" with { type: "text" };
import wide from "./shaders/wide.wgsl" with { type: "text" };

/** Colour is held to 2⁻²⁰, which is 0.01% of a value of 0.01. */
export const FRACTION_BITS = 20;
/** What a colour of 1 is in a cell. */
export const SCALE = 2 ** FRACTION_BITS;
/** The brightest value held: all of float16's range. */
export const MAX_VALUE = 65504;
/** A sign, the whole part and the fraction. */
export const VALUE_BITS = 1 + 16 + FRACTION_BITS;
/** Where sizes vary, the weights on one pixel can sum to 2 ln(radius), which stays under 16. */
export const OVERLAP_BITS = 4;

/** The buffer of cells. */
export const CELLS = "cells";

const LINES_PER_WORKGROUP = 16;
/** The parts that a line is cut into, where they are summed side by side. */
const DOMAINS_PER_LINE = 16;

const CHANNELS = ["red", "green", "blue", "alpha", "weight"] as const;

/** Rows of integer cells: the image's, and a lead above and to the left of it. */
export interface Grid extends Size {
  /** Cells before the image's first column and row. */
  lead: number;
  /** How many running sums are taken along each axis. */
  order: number;
  /** 32-bit words in a cell. */
  words: number;
  /** 32-bit words in a running sum. */
  sumWords: number;
  /** What 1 in the last sum is worth as colour. */
  unit: number;
}

/** How many 32-bit words hold an integer of `bits`. */
export function wordsFor(bits: number): number {
  if (bits > 128) {
    throw new UnsupportedError(`its sums need ${Math.ceil(bits)} bits, and at most 128 are kept`);
  }
  return Math.max(2, Math.ceil(bits / 32));
}

/** A grid of two-word cells, one for each pixel, that is summed once along its rows. */
export function rowGrid({ width, height }: Size, unit: number): Grid {
  return { width, height, lead: 0, order: 1, words: 2, sumWords: 2, unit };
}

/** A dispatch that reads emitters and works on the cells, whose shader has `uniform` as `grid`. */
export interface CellPass extends Omit<ComputePass, "kind" | "bindings"> {
  bindings?: Snippet["bindings"];
  uniform: { i32: Record<string, number>; f32: { scale: number } };
}

/** Completes a pass. One that scatters adds to cells atomically, and the others hold them as sums. */
export function cellPass(access: "scatter" | "sums", emitters: Emitters, partial: CellPass): Pass {
  const source = emitterShader(emitters);
  const { uniform, ...pass } = partial;
  const library = access === "scatter" ? deposit : wide;
  const element = access === "scatter" ? "atomic<i32>" : "i32";
  const cells = { buffer: CELLS, element, writable: true };
  const bindings = { ...source.bindings, ...pass.bindings, cells, grid: { uniform } };
  return { ...pass, kind: "compute", code: pass.code + library + source.code, bindings };
}

/** One sweep of running sums. With `plane`, it writes the image's part there as floats. */
export function integration(
  request: BlurRequest,
  grid: Grid,
  axis: "rows" | "columns",
  plane?: string,
  // Domains read each cell twice. That fills a GPU, and only slows a CPU.
  sums: "lines" | "domains" = request.capabilities.software ? "lines" : "domains",
): ComputePass {
  const { width, height, lead, order, words } = grid;
  const sweep = axis === "rows"
    ? { lines: height, length: width, firstCell: 0, lineStride: width, stride: 1 }
    : { lines: width - lead, length: height, firstCell: lead, lineStride: 1, stride: width };
  const planeLineStride = axis === "rows" ? request.width : 1;
  const planeStride = axis === "rows" ? 1 : request.width;
  const domains = sums === "lines" ? 1 : DOMAINS_PER_LINE;
  return {
    kind: "compute",
    label: `integrate ${axis}`,
    code: integrate + wide,
    integers: { ORDER: order, WORDS: words, SUM_WORDS: plane ? grid.sumWords : words },
    constants: { FINAL: plane !== undefined },
    bindings: {
      cells: { buffer: CELLS, element: "i32", writable: true },
      plane: { buffer: plane ?? CHANNELS[0], element: "f32", writable: true },
      sweep: {
        uniform: {
          i32: { ...sweep, lead, planeLineStride, planeStride },
          f32: { unit: grid.unit },
        },
      },
    },
    workgroups: [Math.ceil(sweep.lines / LINES_PER_WORKGROUP), 1],
    workgroupSize: [LINES_PER_WORKGROUP, domains],
    samples: sweep.lines * sweep.length * words * Math.min(domains, 2),
    writes: sweep.lines * (sweep.length - lead) * (plane ? 1 : words),
  };
}

interface ChannelOptions {
  grid: Grid;
  /** Adds the weight channel, which under a uniform blur is 1 everywhere. */
  weighted: boolean;
  /** The cells need no clearing, and the alpha plane holds alpha, where scattering leaves 1 − alpha. */
  gathered?: boolean;
  /** How many grids the cells' buffer holds. */
  copies?: number;
  target?: string;
  tables?: Plan["buffers"];
}

/** A plan that fills one plane of floats for each channel with `passesFor`, then joins them. */
export function planByChannel(
  request: BlurRequest,
  options: ChannelOptions,
  passesFor: (channel: number, plane: string) => Pass[],
): Plan {
  const { width, height, format } = request;
  const { grid, weighted, gathered, copies = 1, target = OUTPUT, tables } = options;
  const planes = CHANNELS.slice(0, weighted ? 5 : 4);
  const clear: Pass = { kind: "clear", label: "clear the cells", buffer: CELLS };
  const fill = planes.flatMap((plane, channel) => {
    const passes = passesFor(channel, plane);
    return gathered ? passes : [clear, ...passes];
  });
  const join: Pass = {
    kind: "fragment",
    label: "join the channels",
    targets: [target],
    code: resolve,
    constants: { WEIGHTED: weighted, SCATTERED: !gathered },
    bindings: {
      ...Object.fromEntries(
        CHANNELS.map((name, index) => [name, { buffer: planes[index] ?? "alpha", element: "f32" }]),
      ),
      image: { uniform: { i32: { width } } },
    },
    samples: width * height * planes.length,
  };
  return {
    width,
    height,
    format,
    maxValue: MAX_VALUE,
    buffers: {
      ...tables,
      [CELLS]: { bytes: 4 * copies * grid.words * grid.width * grid.height },
      ...Object.fromEntries(planes.map((name) => [name, { bytes: 4 * width * height }])),
    },
    passes: [...fill, join],
  };
}
