/**
 * What textures hold before a frame's first pass. An engine would have them so already, so filling
 * them is no part of a frame's time or work.
 *
 * @module
 */
import { texturesUsed } from "./check_plan.ts";
import { OUTPUT, type Plan } from "./plan.ts";

/**
 * The textures that start as transparent black, since the first pass to write them draws only a
 * part. Each has that pass's index.
 */
export function blankTextures(plan: Plan): Map<string, number> {
  const written = new Set(plan.drawsOverInput ? [OUTPUT] : []);
  const blank = new Map<string, number>();
  for (const [index, pass] of plan.passes.entries()) {
    if (pass.kind === "fragment" && (pass.scissor || pass.viewport || pass.keepsTarget)) {
      for (const name of pass.targets) {
        if (!written.has(name)) blank.set(name, index);
      }
    }
    for (const name of texturesUsed(pass).writes) written.add(name);
  }
  return blank;
}
