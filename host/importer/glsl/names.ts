/**
 * Keeps an author's names apart from the words that Vulkan GLSL 4.50 has taken.
 *
 * @module
 */

/** What is added to a name that the compiler would take for its own. */
const SUFFIX = "_blurbench";
/** What stands for `gl_`, which no declared name may start with. */
const GL_PREFIX = "blurbench_gl_";

/** A list of words, as a set. */
export function wordSet(list: string): ReadonlySet<string> {
  return new Set(list.trim().split(/\s+/));
}

/** Words that mean nothing in any version, and that some versions leave to authors (§3.6). */
const RESERVED = wordSet(`
  active asm cast class common enum extern external filter fixed fvec2 fvec3 fvec4 goto half hvec2
  hvec3 hvec4 inline input interface long namespace noinline output partition public resource short
  sizeof static superp template this typedef union unsigned using`);

/** Qualifiers that are newer than GLSL 1.10. As a qualifier, each has another word after it. */
const QUALIFIERS = wordSet(`
  buffer centroid coherent flat invariant noperspective patch precise readonly restrict sample
  shared smooth subroutine volatile writeonly`);

/** Vulkan's types for textures and samplers, and the functions that old ones are mapped to. */
const SAMPLING_WORD = /^([iu]?(texture|subpassInput)\w*|sampler|samplerShadow)$/;
/** Types and other keywords that are newer than GLSL ES 1.00. */
const NEWER_KEYWORD =
  /^(uint|double|[ud]vec\d|d?mat\dx\d|dmat\d|[iu]?(image|sampler)(\dD|Cube|Buffer)\w*|layout|switch|case|default)$/;
const BASIC_TYPE = /^(void|float|int|bool|[ib]?vec\d|mat\d|sampler2D|struct)$/;
const WORD = /^[A-Za-z_]/;

/** A name that the compiler has no meaning for. `authorsNames` undoes it. */
export function escaped(name: string): string {
  return name.startsWith("gl_") ? GL_PREFIX + name.slice("gl_".length) : name + SUFFIX;
}

/** Some text, with every escaped name as its author wrote it. */
export function authorsNames(text: string): string {
  return text.replaceAll(SUFFIX, "").replaceAll(GL_PREFIX, "gl_");
}

/** The indices of the tokens that are an author's names here, and keywords in newer GLSL. */
export function takenNames(tokens: readonly string[]): Set<number> {
  const declared = new Set(
    tokens.filter((token, n) => NEWER_KEYWORD.test(token) && BASIC_TYPE.test(tokens[n - 1] ?? "")),
  );
  const taken = new Set<number>();
  let isInLayout = false;
  for (const [n, token] of tokens.entries()) {
    const next = tokens[n + 1] ?? "";
    if (token === "layout" && !declared.has(token)) isInLayout = true;
    if (token === ")") isInLayout = false;
    if (isInLayout || tokens[n - 2] === "precision") continue;
    const isLastWord = !WORD.test(next);
    const isName = RESERVED.has(token) || declared.has(token) ||
      (QUALIFIERS.has(token) && isLastWord) ||
      (SAMPLING_WORD.test(token) && isLastWord && next !== "(");
    if (isName) taken.add(n);
  }
  return taken;
}
