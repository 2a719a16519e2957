import { needsFade, type Tap, type TapPass, type TapPlan } from "../../gpu/plan.ts";
import { floatLiteral, stepOf } from "../../gpu/tap_shader.ts";
import { comment } from "./comment.ts";
import { headerOf } from "./header.ts";
import type { Language } from "./language.ts";
import { type Manifest, stageName, VERTEX_STAGE } from "./manifest.ts";

/** Beyond this many taps of one source, a table reads better than a line for each. */
const MAX_LISTED_TAPS = 32;

/** One self-contained source file that holds every stage of a plan. */
export function sourceOf(plan: TapPlan, manifest: Manifest, language: Language): string {
  const sources = manifest.passes.map((pass) => pass.sources);
  return [
    [...language.preamble, ...headerOf(manifest, language)],
    language.resources(sources.reduce((most, next) => next.length > most.length ? next : most)),
    ["// One triangle that covers the target.", ...language.vertexStage(VERTEX_STAGE)],
    ...plan.border === "transparent"
      ? [["// The share of a bilinear sample that lies inside its texture.", ...language.inside]]
      : [],
    ...plan.passes.map(stageOf),
  ].map((lines) => `${lines.join("\n")}\n`).join("\n");

  function stageOf(pass: TapPass, index: number): string[] {
    const name = stageName(pass, index);
    const body = [language.zeroSum];
    const tables: string[] = [];
    const vector = (...values: number[]): string =>
      `${language.vector(values.length)}(${values.map(floatLiteral).join(", ")})`;

    sources[index]!.forEach(({ texture, variable }, n, all) => {
      const [texel, uv] = all.length > 1 ? [`texel${n}`, `uv${n}`] : ["texel", "uv"];
      const [stepX, stepY] = stepOf(plan, pass, texture);
      const step = stepX === stepY ? floatLiteral(stepX) : vector(stepX, stepY);
      const scaled = step === "1.0" ? texel : `(${step} * ${texel})`;
      const sample = (offset?: string): string => {
        const place = offset ? `${uv} + ${offset} * ${texel}` : uv;
        return (needsFade(plan, texture) ? `inside(${place}, ${texel}) * ` : "") +
          language.sample(variable, place);
      };
      const listed = ({ dx, dy, weight }: Tap): string => {
        const factor = Math.abs(weight) === 1 ? "" : `${floatLiteral(Math.abs(weight))} * `;
        const offset = dx || dy ? vector(dx, dy) : undefined;
        return `sum ${weight < 0 ? "-" : "+"}= ${factor}${sample(offset)};`;
      };
      body.push(
        language.texelSize(texel, variable),
        language.constant(uv, `${language.position} * ${scaled}`),
      );
      const taps = pass.taps.filter(({ source }) => source === texture);
      if (!language.table || taps.length <= MAX_LISTED_TAPS) {
        body.push(...taps.map(listed));
        return;
      }
      const table = `pass${index + 1}_taps${all.length > 1 ? n : ""}`;
      const rows = taps.map(({ dx, dy, weight }, row) =>
        vector(dx, dy, weight) + (row < taps.length - 1 ? "," : "")
      );
      tables.push("// (dx, dy, weight), in source texels.", ...language.table(table, rows), "");
      body.push(
        `for (int i = 0; i < ${rows.length}; i++) {`,
        `  sum += ${table}[i].z * ${sample(`${table}[i].xy`)};`,
        "}",
      );
    });
    const reads = sources[index]!.map(({ texture }) => texture).join(" and ");
    return [
      ...comment(`${pass.label}: from ${reads} to ${pass.target}.`),
      ...language.fragmentStage(name, body, tables),
    ];
  }
}
