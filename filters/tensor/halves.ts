/**
 * Gathering and spreading at a quadtree's sites: both by brute force, and gathering by a pyramid.
 *
 * @module
 */
import { dispatchCovering, INPUT, type Pass, type Plan } from "../../gpu/plan.ts";
import { floatLiteral } from "../../gpu/tap_shader.ts";
import type { Size } from "../../image/image.ts";
import { range } from "../../support/numbers.ts";
import type { BlurRequest } from "../filter.ts";
import { cellPass, CELLS, planByChannel, rowGrid } from "../spreading/accumulator.ts";
import { emitterShader, type Snippet } from "../spreading/emitters.ts";
import { Layers } from "../spreading/layers.ts";
import { bandOf, topLevel } from "../spreading/pyramid.ts";
import gaussian from "../spreading/shaders/gaussian.wgsl" with { type: "text" };
import gatherLevels from "./gather_levels.wgsl" with { type: "text" };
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

/** What one half adds to a plan. */
export type Half = Pick<Plan, "textures" | "buffers" | "passes">;

/** The pixels in a Gaussian's window, cut at 3σ. */
function windowPixels(sigma: number): number {
  return (2 * Math.round(3 * sigma) + 1) ** 2;
}

/** How many sites an image has when they are `side` pixels apart. */
function siteCount({ width, height }: Size, side: number): number {
  return Math.ceil(width / side) * Math.ceil(height / side);
}

/** The pass that writes each site's colour. */
function gatherPass({ gathering }: Sites, gatherer: Snippet, samples: number): Pass {
  const source = emitterShader(gathering);
  return {
    kind: "fragment",
    label: "gather at the sites",
    targets: [GATHERED],
    code: gatherer.code + gaussian + source.code,
    bindings: { ...source.bindings, ...gatherer.bindings },
    samples,
  };
}

/** The first half by brute force: each site's Gaussian, from the image. */
export function gatherNaively(request: BlurRequest, sites: Sites): Half {
  const windows = windowPixels(sites.gathering.maxSigma) * siteCount(request, sites.side);
  const samples = 2 * request.width * request.height + windows;
  return { passes: [gatherPass(sites, { code: gatherSites, bindings: {} }, samples)] };
}

/** The second half by brute force: each site's Gaussian, into the image. */
export function spreadNaively(request: BlurRequest, { spreading, side }: Sites): Plan {
  const { width, height } = request;
  const window = windowPixels(spreading.maxSigma);
  const windows = window * siteCount(request, side);
  const slices = Math.ceil(window / MAX_SLICE);
  const grid = rowGrid(request, 1 / SCALE);
  return planByChannel(request, { grid, weighted: true }, (channel, plane) => [
    ...range(slices).map((slice) =>
      cellPass("scatter", spreading, {
        label: "spread from the sites",
        code: scatterSites + gaussian,
        integers: { WORDS: grid.words },
        uniform: { i32: { channel, slice, slices }, f32: { scale: SCALE } },
        ...dispatchCovering(request, [8, 8]),
        samples: width * height,
        writes: windows / slices,
      })
    ),
    {
      kind: "compute",
      label: "read the cells",
      code: readCells,
      bindings: {
        cells: { buffer: CELLS, element: "vec2i" },
        plane: { buffer: plane, element: "f32", writable: true },
        grid: { uniform: { i32: { width, height }, f32: { scale: SCALE } } },
      },
      ...dispatchCovering(request),
      samples: 2 * width * height,
      writes: width * height,
    },
  ]);
}

/** Builds a Gaussian pyramid of the image, and gathers from it at the sites. */
export function gatherByPyramid(request: BlurRequest, sites: Sites): Half {
  const { gathering, side } = sites;
  const layers = new Layers(request, { ...gathering, image: INPUT, map: undefined }, "level");
  const levels = [layers.input];
  for (const level of range(topLevel(gathering.maxSigma))) {
    levels.push(layers.keep(layers.blur(levels[level]!, layers.sizeAt(2 << level), 2 ** level)));
  }
  const terms = levels.map((_, level) => {
    const { low, middle, high } = bandOf(level);
    const band = [low, middle, high].map(floatLiteral).join(",");
    return `fromLevel(level${level}, position, ${2 ** level}.0, shareOf(sigma, vec3f(${band})))`;
  });
  const code = `${gatherLevels}
fn fromLevels(position: vec2f, sigma: f32) -> vec4f { return ${terms.join(" + ")}; }\n`;
  const bindings = Object.fromEntries(
    levels.map(({ name }, n) => [`level${n}`, { texture: name }]),
  );
  // A site reads a window of 7×7 texels on each of two levels.
  const samples = request.width * request.height * (2 + 2 * 49 / side ** 2);
  const { textures, passes } = layers.parts;
  return { textures, passes: [...passes, gatherPass(sites, { code, bindings }, samples)] };
}
