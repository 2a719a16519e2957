/**
 * Makes plain WGSL of a pass's file, with its preludes, imports and defines.
 *
 * @module
 */
import { linesOf, type SourceLine } from "../lines.ts";
import { Macros } from "../macros.ts";
import type { SourceRequest, StageName } from "../preprocess.ts";
import { readShaderLines } from "../shader_text.ts";
import { linesFrom, type Token, tokensAt } from "../tokens.ts";
import { linked } from "./linker.ts";
import { type Declaration, wgslModule } from "./module.ts";

/** The module that holds one stage. Order means nothing in WGSL, so the preludes come last. */
export function composeWgsl(
  request: SourceRequest & { falseDefines?: string[] },
  stage: StageName,
  pipelinePath: string,
): SourceLine[] {
  const reference = stage === "vertex" ? request.vertex ?? request.shader : request.shader;
  const stageKeys = stage === "vertex" ? ["vertexPrelude"] as const : ["fragmentPrelude"] as const;
  // One file's two stages are each compiled with the other's text, and so with its prelude.
  const keys = request.vertex ? stageKeys : ["vertexPrelude", "fragmentPrelude"] as const;
  const place = `${pipelinePath}, defines`;
  const macros = new Macros();
  macros.setAll(request.defines, place);
  const setting = { macros, options: request, pipelinePath, substituted: new Set<string>() };
  const preludeLines = (["prelude", ...keys] as const).flatMap((key) =>
    request[key] ? linesOf(request[key], `${pipelinePath}, ${key}`) : []
  );
  const prelude = wgslModule(preludeLines, pipelinePath, setting);
  const own = wgslModule(readShaderLines(reference), reference, setting);
  const isDirective = ({ keyword }: Declaration): boolean =>
    ["enable", "requires", "diagnostic"].includes(keyword);
  const declarations = linked({
    reference,
    imports: new Map([...prelude.imports, ...own.imports]),
    declarations: [
      ...prelude.declarations.filter(isDirective),
      ...own.declarations,
      ...prelude.declarations.filter((declaration) => !isDirective(declaration)),
    ],
  }, setting);

  const mentioned = new Set(declarations.flatMap(({ tokens }) => tokens.map(({ text }) => text)));
  const falseValues = (request.falseDefines ?? []).map((name) => [name, "false"] as const);
  for (const [name, value] of [...Object.entries(request.defines), ...falseValues]) {
    const declared = declarations.find((declaration) => declaration.name === name);
    if (!declared && mentioned.has(name)) {
      const tokens = tokensAt(`const ${name} = ${value};`, { text: "", place });
      declarations.push({ keyword: "const", name, tokens });
    } else if (declared && !setting.substituted.has(name)) {
      if (["const", "override"].includes(declared.keyword)) {
        declared.tokens = asConstant(declared, value);
      }
    }
  }
  return linesFrom(declarations.flatMap(({ tokens }) => tokens));
}

/** An `override` or a `const` as a constant of the same type, with another value. */
function asConstant({ keyword, tokens }: Declaration, value: string): Token[] {
  const start = tokens.findIndex(({ text }) => text === keyword);
  const end = tokens.findIndex(({ text }) => text === "=" || text === ";");
  const nameAndType = tokens.slice(start + 1, end);
  return [
    { ...tokens[start]!, text: "const" },
    ...nameAndType,
    ...tokensAt(` = ${value};`, tokens[end - 1]?.line ?? tokens[start]!.line),
  ];
}
