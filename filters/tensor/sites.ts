/**
 * Lays out a tensor filter's sites with a quadtree over the blur map (Kosloff 2010, figure 7.5) or
 * by level skipping. Both run on the GPU, since a new frame has a new map.
 *
 * @module
 */
import { BLUR_MAP, type FragmentPass, INPUT, type Plan, type TextureSpec } from "../../gpu/plan.ts";
import type { Size } from "../../image/image.ts";
import { clamp, range } from "../../support/numbers.ts";
import type { BlurRequest } from "../filter.ts";
import { type Emitters, emitterShader, emittersOf, type Snippet } from "../spreading/emitters.ts";
import extremes from "./extremes.wgsl" with { type: "text" };
import leaves from "./leaves.wgsl" with { type: "text" };
import sites from "./sites.wgsl" with { type: "text" };
import skipSites from "./skip_sites.wgsl" with { type: "text" };

const SITES = "sites";
/** The texture that the gathering half writes and the spreading half reads. */
export const GATHERED = "gathered";
/** Below this σ, a Gaussian of σ/√2 is too narrow for the pixel grid, so spreading does it all. */
export const MIN_SPLIT_SIGMA = 1.2;
/** A leaf is at most 32 pixels wide, so that one invocation can gather it. */
const MAX_DEPTH = 5;
/**
 * Under a blur map a site gathers only this many leaf sides, the least that covers the gaps. At
 * σ/√2 it would mix in pixels across a depth edge, and a small object's colour would be lost.
 */
const GATHER_SIDES = 0.6;

/** The passes that make the sites, and the sites as each half of the filter sees them. */
export interface Sites extends Required<Pick<Plan, "textures" | "passes">> {
  gathering: Emitters;
  spreading: Emitters;
  /** The side of the largest leaf. */
  side: number;
}

/** The side of every leaf under one σ. */
export function uniformSide(sigma: number): number {
  return 2 ** Math.max(0, Math.floor(Math.log2(sigma / 2)));
}

/** The passes that place the sites, and the maps that they leave. */
export function planSites(request: BlurRequest): Sites {
  return request.varying ? quadtreeSites(request) : uniformSites(request);
}

/** A site in each leaf of a quadtree over the blur map. */
function quadtreeSites(request: BlurRequest): Sites {
  const { sigma } = request;
  const depth = clamp(Math.floor(Math.log2(sigma)), 1, MAX_DEPTH);
  const side = 2 ** depth;
  const code = `${sites}fn leafSide(at: vec2i) -> f32 { return textureLoad(leaves, at / 2, 0).r; }
fn gatherSigma(sigma: f32, side: f32) -> f32 { return ${GATHER_SIDES} * sqrt(side * side - 1.0); }\n`;
  const bindings = { leaves: { texture: "leaves 2" } };
  const largest = { side, gathered: Math.min(sigma, GATHER_SIDES * side), spread: sigma };
  return sitesBy(request, { code, bindings }, largest, quadtree(request, depth));
}

/** Under one σ every leaf has the same side, so no tree is built. */
function uniformSites(request: BlurRequest): Sites {
  const { sigma } = request;
  const side = uniformSide(sigma);
  const gathered = sigma < MIN_SPLIT_SIGMA ? 0 : sigma / Math.SQRT2;
  const spread = Math.sqrt(sigma ** 2 - gathered ** 2);
  const code = `${sites}fn leafSide(at: vec2i) -> f32 { return leaf.side; }
fn gatherSigma(sigma: f32, side: f32) -> f32 { return leaf.gathered; }\n`;
  const bindings = { leaf: { uniform: { f32: { side, gathered } } } };
  return sitesBy(request, { code, bindings }, { side, gathered, spread });
}

/** The sites that level skipping places under a blur map. */
export function skippedSites(request: BlurRequest): Sites {
  const side = clamp(Math.floor(request.sigma / 2), 1, 2 ** MAX_DEPTH);
  const code = `${skipSites}const MAX_SIDE = ${side};\nconst GATHER_SIDES = ${GATHER_SIDES};\n`;
  return sitesBy(request, { code, bindings: {} }, {
    side,
    gathered: GATHER_SIDES * side,
    spread: request.sigma,
  });
}

/** The sites that a shader places, after the passes that it needs. `largest` bounds each site's side and two σ. */
function sitesBy(
  request: BlurRequest,
  placing: Snippet,
  largest: { side: number; gathered: number; spread: number },
  before: Pick<Sites, "textures" | "passes"> = { textures: {}, passes: [] },
): Sites {
  const { width, height, varying } = request;
  const source = emitterShader(emittersOf(request));
  const full = { width, height, format: "rgba32float" } as const;
  const emittersIn = (image: string, sigma: number): Emitters => (
    { image, map: SITES, minSigma: varying ? 0 : sigma, maxSigma: sigma }
  );
  return {
    textures: { ...before.textures, [SITES]: { ...full, isData: true }, [GATHERED]: full },
    passes: [...before.passes, {
      kind: "fragment",
      label: "place the sites",
      targets: [SITES],
      code: placing.code + source.code,
      bindings: { ...source.bindings, ...placing.bindings },
      samples: varying ? width * height : 0,
    }],
    gathering: { ...emittersIn(INPUT, largest.gathered), green: true },
    spreading: emittersIn(GATHERED, largest.spread),
    side: largest.side,
  };
}

/** Extremes from the pixels up, then leaves from the root down. */
function quadtree({ width, height }: Size, depth: number): Pick<Sites, "textures" | "passes"> {
  const textures: Record<string, TextureSpec> = {};
  const up: FragmentPass[] = [];
  const down: FragmentPass[] = [];
  for (const side of range(depth).map((level) => 2 << level)) {
    const size = { width: Math.ceil(width / side), height: Math.ceil(height / side) };
    const extremesName = `extremes ${side}`;
    const leavesName = `leaves ${side}`;
    const isRoot = side === 2 ** depth;
    textures[extremesName] = { ...size, format: "rg32float" };
    textures[leavesName] = { ...size, format: "r32float" };
    up.push({
      kind: "fragment",
      label: extremesName,
      targets: [extremesName],
      code: extremes,
      constants: { OF_PIXELS: side === 2 },
      bindings: { children: { texture: side === 2 ? BLUR_MAP : `extremes ${side / 2}` } },
      samples: 4 * size.width * size.height,
    });
    down.unshift({
      kind: "fragment",
      label: leavesName,
      targets: [leavesName],
      code: leaves,
      constants: { IS_ROOT: isRoot },
      bindings: {
        extremes: { texture: extremesName },
        parents: { texture: isRoot ? extremesName : `leaves ${2 * side}` },
        level: { uniform: { f32: { side } } },
      },
      samples: 10 * size.width * size.height,
    });
  }
  return { textures, passes: [...up, ...down] };
}
