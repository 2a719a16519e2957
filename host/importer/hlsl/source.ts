/**
 * Preprocesses HLSL, so that includes, preludes and defines work as they do for GLSL.
 *
 * @module
 */
import type { ShaderRequest } from "../../../plugins/pipeline/plan_builder.ts";
import { filesReadBy } from "../digest.ts";
import { directiveOf } from "../source/conditions.ts";
import { errorAt, linesOf, type SourceLine } from "../source/lines.ts";
import { preprocessStage } from "../source/preprocess.ts";
import { readShaderLines } from "../source/shader_text.ts";
import { spelling, tokenRows } from "../source/tokens.ts";

/** One stage's text, with no directive left but `#pragma pack_matrix`. */
export function preprocessHlsl(
  request: ShaderRequest,
  stage: "vertex" | "fragment",
  pipelinePath: string,
): SourceLine[] {
  let lines: SourceLine[] = [];
  const files = filesReadBy(() => {
    lines = preprocessStage(request, stage, pipelinePath, () => ({})).lines;
  });
  for (const file of files.filter((name) => !/\.([cm]?js|m?ts)$/i.test(name))) {
    for (const pragma of packingPragmas(readShaderLines(file))) {
      const next = lines.findIndex((line) => follows(line, pragma));
      if (next < 0) throw misplaced(pragma);
      lines.splice(next, 0, pragma);
    }
  }
  const preludes = (["prelude", `${stage}Prelude`] as const).flatMap((key) =>
    linesOf(request[key] ?? "", `${pipelinePath}, ${key}`)
  );
  return [...packingPragmas(preludes), ...lines];
}

/** Each `#pragma pack_matrix`, which the preprocessor passes over, and the compiler needs. */
function packingPragmas(lines: readonly SourceLine[]): SourceLine[] {
  const pragmas: SourceLine[] = [];
  let depth = 0;
  for (
    const { name, rest, line } of tokenRows(lines, "glsl").flatMap((row) => directiveOf(row) ?? [])
  ) {
    if (name.startsWith("if")) depth++;
    if (name === "endif") depth--;
    if (name !== "pragma" || rest[0]?.text !== "pack_matrix") continue;
    if (depth > 0) throw misplaced(line);
    pragmas.push({ text: `#pragma ${spelling(rest)}`, place: line.place });
  }
  return pragmas;
}

function misplaced(pragma: SourceLine): Error {
  return errorAt(
    pragma,
    "#pragma pack_matrix must be outside any #if, with code after it in its file. Move it, or write row_major on each matrix.",
  );
}

/** Whether a line comes later than another in the same file. */
function follows(line: SourceLine, other: SourceLine): boolean {
  const [, file, number] = /^(.*):(\d+)$/s.exec(line.place) ?? [];
  const [, otherFile, otherNumber] = /^(.*):(\d+)$/s.exec(other.place) ?? [];
  return file === otherFile && Number(number) > Number(otherNumber);
}
