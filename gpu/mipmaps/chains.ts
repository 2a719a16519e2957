/**
 * A mip chain is a texture and the smaller ones that a binding lists as its `mips`. Passes write
 * each level as they would any texture, and the executor keeps them all in one GPU texture.
 *
 * @module
 */
import type { Size } from "../../image/image.ts";
import { BLUR_MAP, INPUT, OUTPUT, type Pass, type Plan, textureOf } from "../plan.ts";

/** The size of a mip level: each side is halved and rounded down, but never below 1. */
export function levelSize({ width, height }: Size, level: number): Size {
  return { width: Math.max(1, width >> level), height: Math.max(1, height >> level) };
}

/** The mip level that is one texel. */
export function lastLevel({ width, height }: Size): number {
  return Math.floor(Math.log2(Math.max(width, height)));
}

/** The textures that a pass binds with mip levels. */
export function chainsBoundBy(pass: Pass): { texture: string; mips: string[] }[] {
  if (!("code" in pass)) return [];
  return Object.values(pass.bindings).flatMap((bound) =>
    "texture" in bound && bound.mips?.length ? { texture: bound.texture, mips: bound.mips } : []
  );
}

/** The names of levels 1 and up, as far as any pass binds them, by the name of level 0. */
export function chainsOf(plan: Plan): Map<string, string[]> {
  const chains = new Map<string, string[]>();
  for (const { texture, mips } of plan.passes.flatMap(chainsBoundBy)) {
    if (mips.length > (chains.get(texture)?.length ?? 0)) chains.set(texture, mips);
  }
  return chains;
}

/** Throws unless each chain's levels could be those of one GPU texture. */
export function checkChains(plan: Plan): void {
  const chains = chainsOf(plan);
  const taken = new Set([INPUT, OUTPUT, BLUR_MAP, ...chains.keys()]);
  for (const [texture, mips] of chains) {
    const base = textureOf(plan, texture);
    if (mips.length > lastLevel(base)) {
      throw new Error(`"${texture}" has ${mips.length} mips, and room for ${lastLevel(base)}`);
    }
    for (const [index, name] of mips.entries()) {
      const role = `"${name}" is mip level ${index + 1} of "${texture}"`;
      if (taken.has(name)) throw new Error(`${role}, so it must be a texture of its own`);
      taken.add(name);
      const { width, height } = levelSize(base, index + 1);
      const spec = textureOf(plan, name);
      if (spec.width !== width || spec.height !== height || spec.format !== base.format) {
        throw new Error(`${role}, so it must be ${width}x${height} and ${base.format}`);
      }
    }
  }
  for (const { texture, mips } of plan.passes.flatMap(chainsBoundBy)) {
    if (mips.some((name, index) => name !== chains.get(texture)![index])) {
      throw new Error(`two bindings give "${texture}" different mips`);
    }
  }
}

/** A plan in which each mip level has the format of its level 0. */
export function withMatchingLevels(plan: Plan): Plan {
  const chains = chainsOf(plan);
  if (chains.size === 0) return plan;
  const textures = { ...plan.textures };
  for (const [texture, mips] of chains) {
    const { format } = textureOf(plan, texture);
    for (const name of mips) textures[name] = { ...textureOf(plan, name), format };
  }
  return { ...plan, textures };
}
