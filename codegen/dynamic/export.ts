/**
 * A cascade that takes σ and size at run time: one shader, and a planner in JavaScript and in C. The
 * planners hold a cubic for each weight, in place of the fit.
 *
 * @module
 */
import { Matrix, solve } from "ml-matrix";
import { axisChain, chainsOf, type Preset } from "../../filters/cascade/cascade.ts";
import { type PlacedStep, wayDown, wayUp } from "../../filters/cascade/chain.ts";
import { MIN_SIGMA } from "../../filters/filter.ts";
import { addressModeOf } from "../../gpu/plan.ts";
import { range } from "../../support/numbers.ts";
import { glsl, glslEs } from "../shaders/glsl.ts";
import { hlsl } from "../shaders/hlsl.ts";
import type { Language } from "../shaders/language.ts";
import { VERTEX_STAGE } from "../shaders/manifest.ts";
import wgslCode from "./blur.wgsl" with { type: "text" };
import demo from "./demo.html" with { type: "text" };
import header from "./planner.h" with { type: "text" };
import planner from "./planner.js" with { type: "text" };
import usage from "./usage.md" with { type: "text" };

/** Chebyshev's nodes, through which a cubic strays least. */
const NODES = range(4).map((n) => (1 - Math.cos(Math.PI * (n + 0.5) / 4)) / 2);

function tablesOf(
  preset: Preset,
): {
  steps: { step: number; taps: number[] }[];
  chains: { from: number; below: number; down: number[]; up: number[]; cubics: number[][] }[];
} {
  const steps = new Map<string, { step: number; taps: number[] }>();
  const indexOf = ({ row, from, to }: PlacedStep): number => {
    const step = { step: to / from, taps: row.toSorted(([a], [b]) => a - b).flat() };
    return [...steps.set(JSON.stringify(step), step).keys()].indexOf(JSON.stringify(step));
  };
  const powers = new Matrix(NODES.map((t) => range(4).map((power) => t ** power)));
  const chains = chainsOf(preset).map(({ shrink, enlarge, radius, below }, index, all) => {
    const from = all[index - 1]?.below ?? MIN_SIGMA;
    const sides = NODES.map((t) =>
      axisChain(preset, from + t * (below - from)).weights.slice(radius + 1)
    );
    const cubics = solve(powers, new Matrix(sides)).transpose().to2DArray().map((cubic) =>
      cubic.map((part) => Number(part.toFixed(7)))
    );
    return {
      from,
      below,
      down: wayDown(shrink).map(indexOf),
      up: wayUp(enlarge).map(indexOf),
      cubics,
    };
  });
  return { steps: [...steps.values()], chains };
}

/** The shader in a language of C's family. */
function shaderIn(language: Language, uniforms: string): string {
  const vec2 = language.vector(2);
  const vec4 = language.vector(4);
  const body = [
    `${vec2} uv = ${language.position} * uniforms[0].xy;`,
    language.zeroSum,
    "for (int j = 1; j <= int(uniforms[0].w); j++) {",
    "  for (int i = 1; i <= int(uniforms[0].z); i++) {",
    `    sum += uniforms[i].y * uniforms[j].w * ${
      language.sample("source", `uv + ${vec2}(uniforms[i].x, uniforms[j].z)`)
    };`,
    "  }",
    "}",
  ];
  return [
    ...language.preamble,
    wgslCode.split("\n")[0],
    ...language.resources([{ variable: "source", binding: language.firstSourceBinding }]),
    ...language.vertexStage(VERTEX_STAGE),
    ...language.fragmentStage("blur", body, [uniforms.replace("%", `${vec4} uniforms[25];`)]),
    "",
  ].join("\n");
}

/** The files of a dynamic export, by name. */
export function dynamicExport(preset: Preset, border: "mirror" | "clamp"): Record<string, string> {
  const { steps, chains } = tablesOf(preset);
  const rows = (lines: string[]): string => lines.map((line) => `\n  ${line},`).join("") + "\n";
  const literal = (value: object): string => JSON.stringify(value).replaceAll('"', "");
  const module = planner.replace('"mirror";', `"${border}";`)
    .replace("STEPS = []", `STEPS = [${rows(steps.map(literal))}]`).replace(
      "CHAINS = []",
      `CHAINS = [${rows(chains.map(literal))}]`,
    );
  const stepRows = steps.map(({ step, taps }) => `{${step}, ${taps.length / 2}, {${taps}}}`);
  const chainRows = chains.map(({ from, below, down, up, cubics }) =>
    `{${from}, ${below}, {${[...down, -1]}}, {${[...up, -1]}}, ${cubics.length}, {${cubics}}}`
  );
  const es = shaderIn(glslEs, "uniform %");
  return {
    "blur.wgsl": wgslCode,
    "blur.glsl": shaderIn(glsl, "layout(std140, binding = 1) uniform Pass { % };"),
    "blur.es.glsl": es,
    "blur.hlsl": shaderIn(hlsl, "cbuffer Pass : register(b2) { % };"),
    "planner.js": module,
    "planner.h": header.replace("CLAMPS 0", `CLAMPS ${Number(border === "clamp")}`)
      .replace("steps[] = {0}", `steps[] = {${rows(stepRows)}}`).replace(
        "chains[] = {0}",
        `chains[] = {${rows(chainRows)}}`,
      ),
    // A page that is opened from disk cannot import, so the demo holds its own copies.
    "demo.html": demo.replace(
      /\/\/ PLANNER AND SHADER/,
      () => `${module.replaceAll("export ", "")}\nconst SHADER = ${JSON.stringify(es)};`,
    ),
    "blur.md": usage.replaceAll("PRESET", preset).replace("ADDRESS", addressModeOf(border)),
  };
}
