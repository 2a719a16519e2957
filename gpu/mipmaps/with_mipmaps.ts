/**
 * Builds the mip levels that a plan's shaders read, as `glGenerateMipmap` does: each texel is one
 * bilinear sample of the level before, at the same UV. That is a 2×2 box where sizes are even.
 *
 * @module
 */
import { range, unique } from "../../support/numbers.ts";
import { checkPlan, texturesUsed } from "../check_plan.ts";
import { completeShader } from "../declarations.ts";
import {
  type Pass,
  type Plan,
  type ShaderPass,
  type TapPass,
  textureOf,
  type TextureSpec,
} from "../plan.ts";
import { lastLevel, levelSize } from "./chains.ts";
import { type LevelRead, levelReads } from "./level_reads.ts";

/** A plan is made for many sizes and σ, so the reads of this many shaders are kept. */
const CACHE_SIZE = 256;
const cache = new Map<string, LevelRead[]>();

/**
 * A plan in which each texture that is read beyond level 0 has its levels, built before the pass
 * that reads them. A binding that lists its own `mips` is left alone, as is a plan that needs none.
 */
export function withMipmaps(plan: Plan): Plan {
  try {
    checkPlan(plan);
  } catch {
    // A plug-in's plan may be anything. The executor names its fault.
    return plan;
  }
  const textures = { ...plan.textures };
  const passes: Pass[] = [];
  /** How many levels of each texture were built since it was last written. */
  const builtLevels = new Map<string, number>();

  /** Adds the passes for those levels down to `depth` that are stale, and names all the levels. */
  function build(texture: string, depth: number): string[] {
    const mips = range(depth).map((index) => `${texture}, mip level ${index + 1}`);
    for (let index = builtLevels.get(texture) ?? 0; index < depth; index++) {
      textures[mips[index]!] = levelSpec(textureOf(plan, texture), index + 1);
      passes.push(halvingPass(mips[index - 1] ?? texture, mips[index]!));
      builtLevels.set(texture, index + 1);
    }
    return mips;
  }

  function withLevelsBound(pass: ShaderPass): ShaderPass {
    const reads = readsOf(plan, pass);
    const bindings = { ...pass.bindings };
    for (const [slot, [name, bound]] of Object.entries(bindings).entries()) {
      if (!("texture" in bound) || bound.mips) continue;
      const { depth, levelsRead } = levelsNeeded(
        reads.filter(({ binding }) => binding === slot),
        { last: lastLevel(textureOf(plan, bound.texture)), isForced: pass.mipmaps === true },
      );
      if (depth > 0) bindings[name] = { ...bound, mips: build(bound.texture, depth), levelsRead };
    }
    return { ...pass, bindings };
  }

  for (const pass of plan.passes) {
    const mayNeedLevels = "code" in pass && pass.mipmaps !== false;
    passes.push(mayNeedLevels ? withLevelsBound(pass) : pass);
    for (const name of texturesUsed(pass).writes) builtLevels.delete(name);
  }
  return passes.length === plan.passes.length ? plan : { ...plan, textures, passes };
}

/** The deepest level that a texture needs, and the levels that are fetched from if they are known. */
function levelsNeeded(
  reads: readonly LevelRead[],
  { last, isForced }: { last: number; isForced: boolean },
): { depth: number; levelsRead?: number[] } {
  const wholeLevels = ({ levels }: LevelRead): number[] =>
    typeof levels === "string" ? [] : levels
      .flatMap((level) => [Math.floor(level), Math.ceil(level)])
      .map((level) => Math.max(0, Math.min(level, last)));
  const deepestNamed = Math.max(0, ...reads.flatMap(wholeLevels));
  const namesAny = reads.some(({ levels }) => levels === "any");
  if (!isForced && !namesAny && deepestNamed === 0) return { depth: 0 };

  const isKnown = ({ levels }: LevelRead): boolean => typeof levels !== "string";
  const fetches = reads.filter(({ isQuery }) => !isQuery);
  return {
    depth: reads.every(isKnown) && deepestNamed > 0 ? deepestNamed : last,
    levelsRead: fetches.every(isKnown) ? unique(fetches.flatMap(wholeLevels)) : undefined,
  };
}

/** The reads of both of a pass's stages. */
function readsOf(plan: Plan, pass: ShaderPass): LevelRead[] {
  const vertex = pass.kind === "fragment" ? pass.vertex : undefined;
  return [
    ...cachedReads(completeShader(plan, pass), pass.kind, pass.entryPoint),
    ...vertex ? cachedReads(vertex.code, "vertex", vertex.entryPoint) : [],
  ];
}

function cachedReads(code: string, stage: string, entryPoint?: string): LevelRead[] {
  if (cache.size > CACHE_SIZE) cache.clear();
  return cache.getOrInsertComputed(`${stage} ${entryPoint} ${code}`, () => {
    try {
      return levelReads(code, stage, entryPoint);
    } catch {
      // Its brackets do not match, or the like. The compiler will say where.
      return [];
    }
  });
}

/** A level covers the same part of the image as level 0, whatever its size was rounded to. */
function levelSpec({ data, ...base }: TextureSpec & { scale: number }, level: number): TextureSpec {
  const size = levelSize(base, level);
  return {
    ...base,
    ...size,
    ...data ? { isData: true } : {},
    scale: base.scale * base.width / size.width,
    scaleY: (base.scaleY ?? base.scale) * base.height / size.height,
  };
}

function halvingPass(source: string, target: string): TapPass {
  return { kind: "taps", label: target, target, taps: [{ source, dx: 0, dy: 0, weight: 1 }] };
}
