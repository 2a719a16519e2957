/**
 * The progressive cascade for any σ, mask and size: one shader in each language, a planner in
 * JavaScript and in C, and a guide.
 *
 * @module
 */
import { reachOf } from "../../filters/cascade/progressive_levels.ts";
import { addressModeOf } from "../../gpu/plan.ts";
import { range } from "../../support/numbers.ts";
import type { DynamicBorder } from "../command.ts";
import { LANGUAGES } from "../shaders/languages.ts";
import cTemplate from "./planner.h" with { type: "text" };
import javaScriptTemplate from "./planner.js" with { type: "text" };
import { MAX_LEVELS, progressiveShader } from "./shaders.ts";
import guideTemplate from "./usage.md" with { type: "text" };

/** The files of the progressive export by name, but for the demo. */
export function progressiveExport(border: DynamicBorder): Record<string, string> {
  const shaders = LANGUAGES.map((language) => [language.dynamic.file, progressiveShader(language)]);
  const reaches = range(MAX_LEVELS + 1).map((count) => `\n  ${reachOf(count)},`).join("") + "\n";
  return {
    ...Object.fromEntries(shaders),
    "planner.js": javaScriptTemplate
      .replace('BORDER = "mirror";', `BORDER = "${border}";`)
      .replace("REACHES = []", `REACHES = [${reaches}]`),
    "planner.h": cTemplate
      .replace("CLAMPS 0", border === "clamp" ? "CLAMPS 1" : "CLAMPS 0")
      .replace("MAX_LEVELS 0", `MAX_LEVELS ${MAX_LEVELS}`)
      .replace("reaches[] = {0}", `reaches[] = {${reaches}}`),
    "blur.md": guideTemplate.replace("ADDRESS", addressModeOf(border)),
  };
}
