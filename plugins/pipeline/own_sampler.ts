/**
 * Gives one texture of a shader a sampler of its own, as each has in GL.
 *
 * @module
 */
import { Tokens } from "../../gpu/counting/tokens.ts";
import { InputError } from "../../support/errors.ts";
import { attributesOf } from "./wgsl_attributes.ts";

/** The functions whose second argument may be the texture, after a component. */
const GATHER = "textureGather";

/** WGSL in which the texture at one binding is sampled through a new sampler at another. */
export function withOwnSampler(
  code: string,
  { name, binding }: { name: string; binding: number },
  samplerBinding: number,
): string {
  const tokens = new Tokens(code);
  const { subject } = attributesOf(tokens).find(({ from, to }) =>
    tokens.textBetween(from, to) === `@binding(${binding})`
  )!;
  const declaration = tokens.next(":", subject) - 1;
  const sampler = `blurbench_sampler${samplerBinding}`;

  const replacements = tokens.indicesOf(tokens.text(declaration)).flatMap((at) => {
    const isUse = tokens.text(at - 1) !== "." && tokens.text(at + 1) !== ":";
    if (!isUse) return [];
    const callee = tokens.text(at - 4) === GATHER ? GATHER : tokens.text(at - 2);
    if (/^texture(Load|Dimensions|NumLevels)$/.test(callee)) return [];
    if (/^texture(Sample|Gather)/.test(callee)) return { from: at + 2, to: at + 3, text: sampler };
    throw new InputError(
      `"${name}" is handed to a function, so it cannot have its own "wrap" or "filter". ` +
        "Sample it by its own name, or remove those keys from its image",
    );
  });
  const declared = `@group(0) @binding(${samplerBinding}) var ${sampler}: sampler;`;
  return `${tokens.replaced(replacements)}\n${declared}`;
}
