/**
 * A cascade that takes σ and size at run time: one shader in each language, a planner in JavaScript
 * and in C, a demo and a guide.
 *
 * @module
 */
import type { Preset } from "../../filters/cascade/cascade.ts";
import { addressModeOf } from "../../gpu/plan.ts";
import { type DynamicBorder, PROGRESSIVE_FILTER } from "../command.ts";
import { demoPage } from "../demo/demo.ts";
import { progressiveExport } from "../progressive/export.ts";
import { LANGUAGES } from "../shaders/languages.ts";
import cTemplate from "./planner.h" with { type: "text" };
import javaScriptTemplate from "./planner.js" with { type: "text" };
import { dynamicShader } from "./shader.ts";
import { type PlannerTables, plannerTables } from "./tables.ts";
import guideTemplate from "./usage.md" with { type: "text" };

/** Ends a list of steps in the C planner. */
const END_OF_STEPS = -1;

/** The id of a filter that has a dynamic export. */
export type DynamicFilter = Preset | typeof PROGRESSIVE_FILTER;

/** The files of a dynamic export, by name. */
export function dynamicExport(
  filter: DynamicFilter,
  border: DynamicBorder,
): Record<string, string> {
  const kind = filter === PROGRESSIVE_FILTER ? "progressive" : "uniform";
  const blurs = {
    uniform: uniformExport(filter === PROGRESSIVE_FILTER ? "cascade" : filter, border),
    progressive: progressiveExport(border),
  };
  const { "blur.md": guide, ...code } = blurs[kind];
  return { ...code, "demo.html": demoPage(blurs, kind), "blur.md": guide! };
}

/** The files for a cascade that has one σ for every pixel, but for the demo. */
function uniformExport(preset: Preset, border: DynamicBorder): Record<string, string> {
  const tables = plannerTables(preset);
  const shaders = LANGUAGES.map((language) => [language.dynamic.file, dynamicShader(language)]);
  return {
    ...Object.fromEntries(shaders),
    "planner.js": javaScriptPlanner(tables, border),
    "planner.h": cPlanner(tables, border),
    "blur.md": guideTemplate
      .replaceAll("PRESET", preset)
      .replace("ADDRESS", addressModeOf(border))
      .replace("SHADERS", shaderTable()),
  };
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
  const stepRows = steps.map(({ step, taps, reads }) =>
    struct(step, taps.length / 2, array(taps), reads)
  );
  const chainRows = chains.map(({ from, below, down, up, factor, length, isSeparable, cubics }) =>
    struct(
      from,
      below,
      array([...down, END_OF_STEPS]),
      array([...up, END_OF_STEPS]),
      factor,
      length,
      isSeparable ? 1 : 0,
      array(cubics.flat()),
    )
  );
  return cTemplate
    .replace("CLAMPS 0", border === "clamp" ? "CLAMPS 1" : "CLAMPS 0")
    .replace("steps[] = {0}", `steps[] = {${elementLines(stepRows)}}`)
    .replace("chains[] = {0}", `chains[] = {${elementLines(chainRows)}}`);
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
