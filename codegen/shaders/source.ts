import { type CubicAxes, needsFade, type Tap, type TapPlan } from "../../gpu/plan.ts";
import { floatLiteral, sourceTexelsPerTexel } from "../../gpu/tap_shader.ts";
import { unique } from "../../support/numbers.ts";
import { comment } from "./comment.ts";
import { cubicFunction, cubicSample, roundingFunction, roundingStatement } from "./functions.ts";
import { headerOf } from "./header.ts";
import type { Language } from "./language.ts";
import { type BoundSource, type Manifest, stageName, VERTEX_STAGE } from "./manifest.ts";

/** Beyond this many taps of one source, a table reads better than a line for each. */
const MAX_LISTED_TAPS = 32;

/** How a fragment stage samples one of its sources. */
interface Sampling extends BoundSource {
  /** The variable that holds the size of one of its texels. */
  texel: string;
  /** The variable that holds where the target texel's centre lies in it. */
  uv: string;
  /** The name of its table of taps, should it need one. */
  table: string;
  /** Whether the code must fade its samples at a transparent border. */
  fades: boolean;
  /** The axes along which its taps are cubic. */
  cubic?: CubicAxes;
}

/** One self-contained source file that holds every stage of a plan. */
export function sourceOf(plan: TapPlan, manifest: Manifest, language: Language): string {
  const sourcesByPass = manifest.passes.map((pass) => pass.sources);
  // Passes share their variables, so the pass with the most sources declares them for all.
  const mostSources = sourcesByPass.toSorted((a, b) => b.length - a.length)[0]!;
  const sections = [
    [...language.preamble, ...headerOf(manifest, language)],
    language.resources(mostSources),
    ["// One triangle that covers the target.", ...language.vertexStage(VERTEX_STAGE)],
  ];
  if (plan.border === "transparent") {
    sections.push([
      "// The share of a bilinear sample that lies inside its texture.",
      ...language.inside,
    ]);
  }
  if (plan.passes.some(({ cubic }) => cubic)) sections.push(cubicFunction(language));
  for (const format of unique(plan.passes.flatMap(({ roundsTo }) => roundsTo ?? []))) {
    sections.push(roundingFunction(language, format));
  }
  for (const [index, sources] of sourcesByPass.entries()) {
    sections.push(fragmentStage(language, plan, index, sources));
  }
  return sections.map((lines) => `${lines.join("\n")}\n`).join("\n");
}

/** The stage that draws one pass, under a comment that names its textures. */
function fragmentStage(
  language: Language,
  plan: TapPlan,
  passIndex: number,
  sources: BoundSource[],
): string[] {
  const pass = plan.passes[passIndex]!;
  const body = [language.zeroSum];
  const tables: string[] = [];
  for (const [slot, source] of sources.entries()) {
    const suffix = sources.length > 1 ? `${slot}` : "";
    const sampling: Sampling = {
      ...source,
      texel: `texel${suffix}`,
      uv: `uv${suffix}`,
      table: `pass${passIndex + 1}_taps${suffix}`,
      fades: needsFade(plan, source.texture),
      cubic: pass.cubic,
    };
    body.push(...coordinates(language, sampling, sourceTexelsPerTexel(plan, pass, source.texture)));
    const taps = pass.taps.filter((tap) => tap.source === source.texture);
    if (pass.cubic) {
      body.push(
        ...taps.flatMap((tap) => cubicTapLines(language, sampling, tap, pass.taps.indexOf(tap))),
      );
    } else if (language.table && taps.length > MAX_LISTED_TAPS) {
      const declaration = language.table(sampling.table, tableRows(language, taps));
      tables.push("// (dx, dy, weight), in source texels.", ...declaration, "");
      body.push(...tableLoop(language, sampling, taps.length));
    } else {
      body.push(...taps.map((tap) => tapLine(language, sampling, tap)));
    }
  }
  if (pass.roundsTo) body.push(roundingStatement(pass.roundsTo));
  const textureNames = sources.map(({ texture }) => texture).join(" and ");
  return [
    ...comment(`${pass.label}: from ${textureNames} to ${pass.target}.`),
    ...language.fragmentStage(stageName(pass, passIndex), body, tables),
  ];
}

/** Declares a source's `texel` and `uv`. A step is the source texels to one of the target. */
function coordinates(
  language: Language,
  { texel, uv, variable }: Sampling,
  [stepX, stepY]: readonly [number, number],
): string[] {
  const step = stepX === stepY ? floatLiteral(stepX) : vectorLiteral(language, [stepX, stepY]);
  const targetTexel = step === "1.0" ? texel : `(${step} * ${texel})`;
  return [
    language.texelSize(texel, variable),
    language.constant(uv, `${language.position} * ${targetTexel}`),
  ];
}

/** The statement that adds one tap to the sum. */
function tapLine(language: Language, sampling: Sampling, { dx, dy, weight }: Tap): string {
  const operator = weight < 0 ? "-=" : "+=";
  const factor = Math.abs(weight) === 1 ? "" : `${floatLiteral(Math.abs(weight))} * `;
  const offset = dx === 0 && dy === 0 ? undefined : vectorLiteral(language, [dx, dy]);
  return `sum ${operator} ${factor}${sample(language, sampling, offset)};`;
}

/** The statements that add one cubic tap to the sum. `index` is its place among the pass's taps. */
function cubicTapLines(language: Language, sampling: Sampling, tap: Tap, index: number): string[] {
  const { uv, texel, cubic } = sampling;
  const suffix = index > 0 ? `${index}` : "";
  const isOffset = tap.dx !== 0 || tap.dy !== 0;
  const centre = isOffset ? `centre${suffix}` : uv;
  const offset = vectorLiteral(language, [tap.dx, tap.dy]);
  const factor = tap.weight === 1 ? "" : `${floatLiteral(tap.weight)} * `;
  const { declarations, reads } = cubicSample(language, cubic!, { uv: centre, texel, suffix });
  return [
    ...isOffset ? [language.constant(centre, `${uv} + ${offset} * ${texel}`)] : [],
    ...declarations,
    ...reads.map(({ weight, place }) =>
      `sum += ${factor}${weight} * ${sample(language, { ...sampling, uv: place })};`
    ),
  ];
}

function tableRows(language: Language, taps: Tap[]): string[] {
  return taps.map(({ dx, dy, weight }, index) => {
    const separator = index < taps.length - 1 ? "," : "";
    return vectorLiteral(language, [dx, dy, weight]) + separator;
  });
}

/** The loop that adds a table's taps to the sum. */
function tableLoop(language: Language, sampling: Sampling, tapCount: number): string[] {
  const row = `${sampling.table}[i]`;
  return [
    `for (int i = 0; i < ${tapCount}; i++) {`,
    `  sum += ${row}.z * ${sample(language, sampling, `${row}.xy`)};`,
    "}",
  ];
}

/** The expression for one sample. `offset` is an expression in source texels. */
function sample(
  language: Language,
  { variable, uv, texel, fades }: Sampling,
  offset?: string,
): string {
  const place = offset ? `${uv} + ${offset} * ${texel}` : uv;
  const color = language.sample(variable, place);
  return fades ? `inside(${place}, ${texel}) * ${color}` : color;
}

function vectorLiteral(language: Language, values: number[]): string {
  return `${language.vector(values.length)}(${values.map(floatLiteral).join(", ")})`;
}
