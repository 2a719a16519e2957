/**
 * Gives one texture of a shader a sampler of its own, as each has in GL.
 *
 * @module
 */
import { InputError } from "../../support/errors.ts";
import { attributesOf, edited, indexOfToken, tokensOf } from "./wgsl_tokens.ts";

/** The functions whose second argument may be the texture, after a component. */
const GATHER = "textureGather";

/** WGSL in which the texture at one binding is sampled through a new sampler at another. */
export function withOwnSampler(
  code: string,
  { name, binding }: { name: string; binding: number },
  samplerBinding: number,
): string {
  const tokens = tokensOf(code);
  const lexemeAt = (at: number): string => tokens[at]?.lexeme ?? "";
  const { subject } = attributesOf(tokens).find(({ start, end }) =>
    code.slice(start, end).replace(/\s/g, "") === `@binding(${binding})`
  )!;
  const declaration = indexOfToken(tokens, ":", subject) - 1;
  const sampler = `blurbench_sampler${samplerBinding}`;

  const edits = tokens.flatMap(({ lexeme }, at) => {
    const isUse = lexeme === lexemeAt(declaration) && at !== declaration &&
      lexemeAt(at - 1) !== "." && lexemeAt(at + 1) !== ":";
    if (!isUse) return [];
    const callee = lexemeAt(at - 4) === GATHER ? GATHER : lexemeAt(at - 2);
    if (/^texture(Load|Dimensions|NumLevels)$/.test(callee)) return [];
    if (/^texture(Sample|Gather)/.test(callee)) {
      const { start, end } = tokens[at + 2]!;
      return { start, end, text: sampler };
    }
    throw new InputError(
      `"${name}" is handed to a function, so it cannot have its own "wrap" or "filter". ` +
        "Sample it by its own name, or remove those keys from its image",
    );
  });
  return `${edited(code, edits)}\n@group(0) @binding(${samplerBinding}) var ${sampler}: sampler;`;
}
