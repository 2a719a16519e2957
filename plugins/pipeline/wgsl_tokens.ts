/**
 * Finds attributes and constants among a module's tokens, so that comments and spacing never count.
 *
 * @module
 */
// @ts-types="wgsl_reflect"
import { WgslScanner } from "wgsl_reflect/wgsl_reflect.module.js";

/** A word or a sign of WGSL, and the offsets in the source that it spans. */
export interface Token {
  lexeme: string;
  start: number;
  end: number;
}

/** New text for the source between two offsets. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** An attribute such as `@binding(2)`, and the offsets in the source that it spans. */
export interface AttributeSpan {
  name: string;
  start: number;
  end: number;
  /** The index of the first token after it and any attributes that follow it. */
  subject: number;
}

/** A module's tokens. */
export function tokensOf(code: string): Token[] {
  return new WgslScanner(code).scanTokens() as Token[];
}

/** The index of the first token at or after `from` that is `lexeme`, or -1. */
export function indexOfToken(tokens: readonly Token[], lexeme: string, from: number): number {
  return tokens.findIndex((token, index) => index >= from && token.lexeme === lexeme);
}

/** The index of the parenthesis that closes the one at `open`. */
export function closingOf(tokens: readonly Token[], open: number): number {
  let depth = 0;
  for (let index = open; index < tokens.length; index++) {
    if (tokens[index]!.lexeme === "(") depth++;
    if (tokens[index]!.lexeme === ")") depth--;
    if (depth === 0) return index;
  }
  return tokens.length - 1;
}

/** Every attribute, in order. */
export function attributesOf(tokens: readonly Token[]): AttributeSpan[] {
  const lastOf = (at: number): number =>
    tokens[at + 2]?.lexeme === "(" ? closingOf(tokens, at + 2) : at + 1;
  return tokens.flatMap(({ lexeme, start }, at) => {
    if (lexeme !== "@") return [];
    let subject = at;
    while (tokens[subject]?.lexeme === "@") subject = lastOf(subject) + 1;
    return { name: tokens[at + 1]!.lexeme, start, end: tokens[lastOf(at)]!.end, subject };
  });
}

/** A module with some edits made. Lines stay where they were, so errors point into the author's file. */
export function edited(code: string, edits: readonly Edit[]): string {
  let result = code;
  for (const { start, end, text } of edits.toSorted((a, b) => b.start - a.start)) {
    const lineBreaks = "\n".repeat(code.slice(start, end).split("\n").length - 1);
    result = result.slice(0, start) + text + lineBreaks + result.slice(end);
  }
  return result;
}
