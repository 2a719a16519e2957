/**
 * Finds the functions of an HLSL file that a stage can start at, by their attributes and semantics.
 *
 * @module
 */
import type { SourceLine } from "../source/lines.ts";
import type { StageName } from "../source/preprocess.ts";
import { closingIndex, nestingOf, tokenRows } from "../source/tokens.ts";

/** A function that no other calls, and whose outputs are those of a stage. */
export interface HlslEntryPoint {
  name: string;
  stage: StageName;
}

interface HlslFunction {
  name: string;
  /** Its attributes and its result's type. */
  head: string[];
  /** Its result's type and semantic, and its `out` parameters. */
  outputs: string[];
  body: string[];
}

/** The entry points in preprocessed HLSL. */
export function hlslEntryPoints(lines: readonly SourceLine[]): HlslEntryPoint[] {
  const { functions, structs } = declarationsOf(lines);
  const semanticsIn = (words: string[], outer: string[] = []): string[] =>
    words.flatMap((word, at) => {
      if (words[at - 1] === ":") return [word.toUpperCase()];
      const members = outer.includes(word) ? undefined : structs.get(word);
      return members ? semanticsIn(members, [...outer, word]) : [];
    });
  const isCalled = (name: string): boolean =>
    functions.some(({ body }) => body.some((word, at) => word === name && body[at + 1] === "("));
  return functions.flatMap(({ name, head, outputs }): HlslEntryPoint[] => {
    if (head.some((word) => word.toLowerCase() === "numthreads")) {
      return [{ name, stage: "compute" }];
    }
    const stage = stageWriting(semanticsIn(outputs));
    // A stage may be called by another, which `"entry"` can then still name.
    return stage && (stage === "fragment" || !isCalled(name)) ? [{ name, stage }] : [];
  });
}

function stageWriting(semantics: string[]): StageName | undefined {
  if (semantics.some((semantic) => /^(SV_)?POSITION0?$/.test(semantic))) return "vertex";
  return semantics.some((semantic) => /^(SV_TARGET|COLOR)0?$/.test(semantic))
    ? "fragment"
    : undefined;
}

/** The functions and structs at file scope. */
function declarationsOf(
  lines: readonly SourceLine[],
): { functions: HlslFunction[]; structs: Map<string, string[]> } {
  const tokens = tokenRows(lines.filter(({ text }) => !text.startsWith("#")), "glsl").flat();
  const words = tokens.map(({ text }) => text);
  const functions: HlslFunction[] = [];
  const structs = new Map<string, string[]>();
  let start = 0;
  let parameters: { open: number; close: number } | undefined;
  for (let at = 0; at < tokens.length; at++) {
    const close = nestingOf(tokens[at]!) > 0 ? closingIndex(tokens, at) : at;
    if (close < 0) break;
    if (words[at] === "(") parameters ??= { open: at, close };
    if (words[at] === "{") {
      const body = words.slice(at + 1, close);
      if (words[start] === "struct") structs.set(words[start + 1]!, body);
      else if (parameters) {
        const head = words.slice(start, parameters.open - 1);
        const written = words.slice(parameters.open + 1, parameters.close).join(" ").split(" , ")
          .map((parameter) => parameter.split(" "))
          .filter((parameter) => parameter.includes("out") || parameter.includes("inout"));
        const outputs = [...head, ...written.flat(), ...words.slice(parameters.close + 1, at)];
        functions.push({ name: words[parameters.open - 1]!, head, outputs, body });
      }
    }
    if (words[at] === "{" || words[at] === ";") {
      start = close + 1;
      parameters = undefined;
    }
    at = close;
  }
  return { functions, structs };
}
