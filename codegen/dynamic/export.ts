/**
 * A cascade that takes σ and size at run time: one shader in each language, a planner in JavaScript
 * and in C, a demo and a guide.
 *
 * @module
 */
import type { Preset } from "../../filters/cascade/cascade.ts";
import { addressModeOf } from "../../gpu/plan.ts";
import { glslEs } from "../shaders/glsl.ts";
import type { Language } from "../shaders/language.ts";
import { LANGUAGES } from "../shaders/languages.ts";
import { VERTEX_STAGE } from "../shaders/manifest.ts";
import demoTemplate from "./demo.html" with { type: "text" };
import cTemplate from "./planner.h" with { type: "text" };
import javaScriptTemplate from "./planner.js" with { type: "text" };
import { type PlannerTables, plannerTables } from "./tables.ts";
import guideTemplate from "./usage.md" with { type: "text" };

/** The borders that the planners can pad a level for. */
export type DynamicBorder = "mirror" | "clamp";

/** One for the step and the tap counts, and one for each of the planners' `MAX_TAPS`. */
const UNIFORM_VECTORS = 25;
/** Ends a list of steps in the C planner. */
const END_OF_STEPS = -1;

/** The files of a dynamic export, by name. */
export function dynamicExport(preset: Preset, border: DynamicBorder): Record<string, string> {
  const tables = plannerTables(preset);
  const planner = javaScriptPlanner(tables, border);
  const shaders = LANGUAGES.map((language) => [language.dynamic.file, shaderIn(language)]);
  return {
    ...Object.fromEntries(shaders),
    "planner.js": planner,
    "planner.h": cPlanner(tables, border),
    "demo.html": demoPage(planner),
    "blur.md": guideTemplate
      .replaceAll("PRESET", preset)
      .replace("ADDRESS", addressModeOf(border))
      .replace("SHADERS", shaderTable()),
  };
}

function shaderIn(language: Language): string {
  const { source } = language.dynamic;
  if (typeof source === "string") return source;
  const vec2 = language.vector(2);
  const uniforms = source.uniformBlock(`${language.vector(4)} uniforms[${UNIFORM_VECTORS}];`);
  const sample = language.sample("source", `uv + ${vec2}(uniforms[i].x, uniforms[j].z)`);
  const body = [
    `${vec2} uv = ${language.position} * uniforms[0].xy;`,
    language.zeroSum,
    "for (int j = 1; j <= int(uniforms[0].w); j++) {",
    "  for (int i = 1; i <= int(uniforms[0].z); i++) {",
    `    sum += uniforms[i].y * uniforms[j].w * ${sample};`,
    "  }",
    "}",
  ];
  return [
    ...language.preamble,
    "// One pass of a blur whose sigma and size are chosen at run time. blur.md says how to run it.",
    ...language.resources([{ variable: "source", binding: language.firstSourceBinding }]),
    ...language.vertexStage(VERTEX_STAGE),
    ...language.fragmentStage("blur", body, [uniforms]),
    "",
  ].join("\n");
}

/** What goes between the brackets of an array that has one element on each line. */
function elementLines(elements: string[]): string {
  return elements.map((element) => `\n  ${element},`).join("") + "\n";
}

function javaScriptPlanner({ steps, chains }: PlannerTables, border: DynamicBorder): string {
  const literal = (value: object): string => JSON.stringify(value).replaceAll('"', "");
  return javaScriptTemplate
    .replace('"mirror";', `"${border}";`)
    .replace("STEPS = []", `STEPS = [${elementLines(steps.map(literal))}]`)
    .replace("CHAINS = []", `CHAINS = [${elementLines(chains.map(literal))}]`);
}

function cPlanner({ steps, chains }: PlannerTables, border: DynamicBorder): string {
  const array = (values: number[]): string => `{${values.join(",")}}`;
  const struct = (...fields: (string | number)[]): string => `{${fields.join(", ")}}`;
  const stepRows = steps.map(({ step, taps }) => struct(step, taps.length / 2, array(taps)));
  const chainRows = chains.map(({ from, below, down, up, cubics }) =>
    struct(
      from,
      below,
      array([...down, END_OF_STEPS]),
      array([...up, END_OF_STEPS]),
      cubics.length,
      array(cubics.flat()),
    )
  );
  return cTemplate
    .replace("CLAMPS 0", border === "clamp" ? "CLAMPS 1" : "CLAMPS 0")
    .replace("steps[] = {0}", `steps[] = {${elementLines(stepRows)}}`)
    .replace("chains[] = {0}", `chains[] = {${elementLines(chainRows)}}`);
}

/** A page that is opened from disk cannot import, so the demo holds its own planner and shader. */
function demoPage(planner: string): string {
  const script = planner.replaceAll("export ", "");
  const shader = JSON.stringify(shaderIn(glslEs));
  // A function, so that no `$` in the code is read as a pattern.
  return demoTemplate.replace(
    "// PLANNER AND SHADER",
    () => `${script}\nconst SHADER = ${shader};`,
  );
}

/** The Markdown table of each shader's stages and bindings. */
function shaderTable(): string {
  const header = ["File", "Stages", "Sampler", "Texture", "Uniforms"];
  const rows = LANGUAGES.map(({ dynamic: { file, guide } }) => {
    const version = guide.version ? ` (${guide.version})` : "";
    return [`\`${file}\`${version}`, guide.stages, guide.sampler, guide.texture, guide.uniforms];
  });
  const widths = header.map((title, column) =>
    Math.max(title.length, ...rows.map((cells) => cells[column]!.length))
  );
  const rule = widths.map((width) => "-".repeat(width));
  return [header, rule, ...rows]
    .map((cells) => cells.map((cell, column) => cell.padEnd(widths[column]!)))
    .map((cells) => `| ${cells.join(" | ")} |`)
    .join("\n");
}
