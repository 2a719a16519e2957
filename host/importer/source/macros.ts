/**
 * Macros, expanded by the rules of C (ISO C99, §6.10.3), which GLSL takes over.
 *
 * @module
 */
import { errorAt, type SourceLine } from "./lines.ts";
import { isName, isOneToken, spelling, type Token, tokensAt } from "./tokens.ts";

interface Macro {
  /** Absent from a macro that is used without brackets. */
  parameters?: string[];
  body: Token[];
}

/** Far beyond any shader, and soon reached by macros that double one another. */
const MAX_EXPANDED_TOKENS = 2_000_000;
const MAX_ARGUMENT_DEPTH = 200;

/** The macros that are defined at one point of a shader. */
export class Macros {
  readonly #macros = new Map<string, Macro>();
  #expandedTokens = 0;

  has(name: string): boolean {
    return this.#macros.has(name) || name === "__LINE__" || name === "__FILE__";
  }

  delete(name: string): void {
    this.#macros.delete(name);
  }

  /** Defines each name as its text. `place` says where they come from. */
  setAll(values: Readonly<Record<string, string | number>>, place: string): void {
    for (const [name, value] of Object.entries(values)) {
      this.#macros.set(name, { body: tokensAt(`${value}`, { text: "", place }) });
    }
  }

  /** Obeys a `#define`, given the tokens after that word. */
  define([name, ...rest]: Token[], line: SourceLine): void {
    if (!name || !isName(name)) throw errorAt(line, "#define needs a name.");
    const macro: Macro = { body: rest };
    if (rest[0]?.text === "(" && rest[0].space === "") {
      const close = rest.findIndex(({ text }) => text === ")");
      const list = rest.slice(1, close);
      const isList = list.every((token, n) => n % 2 === 0 ? isName(token) : token.text === ",");
      if (close < 0 || !isList || list.at(-1)?.text === ",") {
        throw errorAt(line, `the parameters of ${name.text} must be names, with commas between.`);
      }
      macro.parameters = list.filter(isName).map(({ text }) => text);
      macro.body = rest.slice(close + 1);
    }
    if (macro.body[0]?.text === "##" || macro.body.at(-1)?.text === "##") {
      throw errorAt(line, "## needs a token on each side.");
    }
    const earlier = this.#macros.get(name.text);
    if (earlier && signatureOf(earlier) !== signatureOf(macro)) {
      const where = earlier.body[0] ? ` (${earlier.body[0].line.place})` : "";
      throw errorAt(
        line,
        `${name.text} is already defined as "${spelling(earlier.body)}"${where}. ` +
          "Remove one of the two, or put this one under #ifndef.",
      );
    }
    this.#macros.set(name.text, macro);
  }

  /** Some tokens with every macro in them replaced. */
  expand(tokens: readonly Token[], depth = 0): Token[] {
    const expanded: Token[] = [];
    // The next token is the last, so that a macro's result is cheap to put back and read again.
    const unread = tokens.toReversed();
    while (unread.length > 0) {
      const token = unread.pop()!;
      const macro = token.expandedFrom?.has(token.text) ? undefined : this.#macros.get(token.text);
      if (!macro || (macro.parameters && unread.at(-1)?.text !== "(")) {
        expanded.push(withBuiltInValue(token));
        continue;
      }
      const values = macro.parameters ? takeArguments(token, macro.parameters, unread) : [];
      const result = this.#substituted(macro, values, depth);
      this.#expandedTokens += result.length + 1;
      if (this.#expandedTokens > MAX_EXPANDED_TOKENS || depth > MAX_ARGUMENT_DEPTH) {
        throw errorAt(token.line, `the macro ${token.text} grows too large to expand.`);
      }
      const callers = new Set(token.expandedFrom).add(token.text);
      for (let n = result.length - 1; n >= 0; n--) {
        const { text, space, expandedFrom } = result[n]!;
        unread.push({
          text,
          space: n === 0 ? token.space : space,
          line: token.line,
          expandedFrom: expandedFrom && this.#macros.has(text)
            ? callers.union(expandedFrom)
            : callers,
        });
      }
    }
    return expanded;
  }

  /** A macro's body with its arguments in place, and each `##` pasted. */
  #substituted({ parameters = [], body }: Macro, values: Token[][], depth: number): Token[] {
    const pieces: Token[][] = [];
    for (const [n, token] of body.entries()) {
      if (token.text === "##") continue;
      const joinsLeft = body[n - 1]?.text === "##";
      const isPasted = joinsLeft || body[n + 1]?.text === "##";
      const value = values[parameters.indexOf(token.text)];
      const replaced = value && !isPasted ? this.expand(value, depth + 1) : value;
      const piece = replaced?.map((part, at) => at === 0 ? { ...part, space: token.space } : part);
      pieces.push(joinsLeft ? pasted(pieces.pop()!, piece ?? [token]) : piece ?? [token]);
    }
    return pieces.flat();
  }
}

function signatureOf({ parameters, body }: Macro): string {
  return JSON.stringify([parameters, body.map(({ text }) => text)]);
}

function withBuiltInValue(token: Token): Token {
  if (token.text === "__FILE__") return { ...token, text: "0" };
  if (token.text !== "__LINE__") return token;
  return { ...token, text: /\d+(?=\D*$)/.exec(token.line.place)?.[0] ?? "0" };
}

function pasted(left: Token[], right: Token[]): Token[] {
  const last = left.at(-1);
  if (!last || !right[0]) return [...left, ...right];
  const text = last.text + right[0].text;
  if (!isOneToken(text)) throw errorAt(last.line, `## makes "${text}", which is not one token.`);
  return [...left.slice(0, -1), { text, space: last.space, line: last.line }, ...right.slice(1)];
}

/** Takes a call's bracketed arguments off the end of `unread`. */
function takeArguments(name: Token, parameters: string[], unread: Token[]): Token[][] {
  const values: Token[][] = [[]];
  unread.pop();
  let depth = 1;
  while (true) {
    const token = unread.pop();
    if (!token) throw errorAt(name.line, `the call of the macro ${name.text} is never closed.`);
    if (token.text === "(") depth++;
    if (token.text === ")") depth--;
    if (depth === 0) break;
    if (token.text === "," && depth === 1) values.push([]);
    else values.at(-1)!.push(token);
  }
  if (parameters.length === 0 && values.length === 1 && values[0]!.length === 0) return [];
  if (values.length !== parameters.length) {
    throw errorAt(
      name.line,
      `the macro ${name.text} takes (${parameters.join(", ")}), but is given ${values.length}.`,
    );
  }
  return values;
}
