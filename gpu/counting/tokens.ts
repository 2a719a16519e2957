import { WgslScanner } from "wgsl_reflect/wgsl_reflect.module.js";

/** A word or a sign of WGSL, and the offsets in the source that it spans. */
interface Token {
  lexeme: string;
  start: number;
  end: number;
}

interface Insertion {
  offset: number;
  text: string;
  /** At one offset, text that ends a token (0) goes before text that leads the next (1). */
  order: 0 | 1;
}

/** New text for the tokens from `from` up to `to`, which is left out. */
interface Replacement {
  from: number;
  to: number;
  text: string;
}

/** The tokens of a shader, by index, and ways to edit its source by them. */
export class Tokens {
  readonly #source: string;
  readonly #tokens: Token[];
  readonly #insertions: Insertion[] = [];
  #indices?: Map<string, number[]>;

  constructor(source: string) {
    this.#source = source;
    this.#tokens = new WgslScanner(source).scanTokens() as Token[];
  }

  /** How many tokens there are. */
  get length(): number {
    return this.#tokens.length;
  }

  /** Every token that is `text`. */
  indicesOf(text: string): readonly number[] {
    this.#indices ??= Map.groupBy(this.#tokens.keys(), (index) => this.text(index));
    return this.#indices.get(text) ?? [];
  }

  /** A token's text, or an empty string beyond either end. */
  text(index: number): string {
    return this.#tokens[index]?.lexeme ?? "";
  }

  /** The text of the tokens from `from` up to `to`, which is left out, with no spaces. */
  textBetween(from: number, to: number): string {
    return this.#tokens.slice(from, to).map(({ lexeme }) => lexeme).join("");
  }

  /** The first token that starts at or after an offset in the source. */
  indexAt(offset: number): number {
    return this.#tokens.findIndex(({ start }) => start >= offset);
  }

  /** The first token, at or after `from`, that is `text`. Throws if there is none. */
  next(text: string, from: number): number {
    let index = from;
    while (this.#tokens[index]!.lexeme !== text) index++;
    return index;
  }

  /** The bracket that closes the one at `open`. Throws if there is none. */
  closing(open: number): number {
    let depth = 0;
    for (let index = open;; index++) {
      const text = this.#tokens[index]!.lexeme;
      if (["(", "[", "{"].includes(text)) depth++;
      if ([")", "]", "}"].includes(text)) {
        depth--;
        if (depth === 0) return index;
      }
    }
  }

  /** The source, with some tokens replaced. Lines stay put, so errors point into the author's file. */
  replaced(replacements: readonly Replacement[]): string {
    let result = this.#source;
    for (const { from, to, text } of replacements.toSorted((a, b) => b.from - a.from)) {
      const { start } = this.#tokens[from]!;
      const { end } = this.#tokens[to - 1]!;
      const lineBreaks = result.slice(start, end).replace(/[^\n]/g, "");
      result = result.slice(0, start) + text + lineBreaks + result.slice(end);
    }
    return result;
  }

  insertBefore(index: number, text: string): void {
    this.#insertions.push({ offset: this.#tokens[index]!.start, text, order: 1 });
  }

  insertAfter(index: number, text: string): void {
    this.#insertions.push({ offset: this.#tokens[index]!.end, text, order: 0 });
  }

  /** `code`, which the scanned source begins with, with every insertion made. */
  applyInsertions(code: string): string {
    const inOrder = this.#insertions.toSorted((a, b) => a.offset - b.offset || a.order - b.order);
    let result = code;
    // From the end, so that the offsets still to come stay true.
    for (const { offset, text } of inOrder.reverse()) {
      result = result.slice(0, offset) + text + result.slice(offset);
    }
    return result;
  }
}
