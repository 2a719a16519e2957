/**
 * `demo.html`, which shows the uniform blur, a region of it, and the progressive blur.
 *
 * @module
 */
import { glslEs } from "../shaders/glsl.ts";
import template from "./demo.html" with { type: "text" };
import host from "./host.js" with { type: "text" };
import page from "./page.js" with { type: "text" };
import picture from "./picture.js" with { type: "text" };

/** The files of each kind of dynamic export, by name. */
export interface DemoBlurs {
  uniform: Record<string, string>;
  progressive: Record<string, string>;
}

/** A page that is opened from disk cannot import, so it holds both planners and both shaders. */
export function demoPage(blurs: DemoBlurs, firstView: keyof DemoBlurs): string {
  const script = [
    inlined(host),
    `const UNIFORM = ${blurExpression(blurs.uniform)};\n`,
    `const PROGRESSIVE = ${blurExpression(blurs.progressive)};\n`,
    `const FIRST_VIEW = "${firstView}";\n`,
    inlined(picture),
    inlined(page),
  ].join("\n");
  // A function, so that no `$` in the code is read as a pattern.
  return template.replace("// SCRIPT", () => script);
}

/** A module's code without its imports and the word `export`. */
function inlined(module: string): string {
  return module.replace(/^import .*\n|^export /gm, "");
}

/** JavaScript for an export's planner and shader. The planner's names stay in a scope of their own. */
function blurExpression(files: Record<string, string>): string {
  const shader = JSON.stringify(files[glslEs.dynamic.file]);
  const planner = inlined(files["planner.js"]!);
  return `(() => {\n${planner}\nreturn { BORDER, plan, shader: ${shader} };\n})()`;
}
