/**
 * Finds attributes among a module's tokens, so that comments and spacing never count.
 *
 * @module
 */
import type { Tokens } from "../../gpu/counting/tokens.ts";

/** An attribute such as `@binding(2)`: the tokens from `from` up to `to`, which is left out. */
export interface Attribute {
  name: string;
  from: number;
  to: number;
  /** The first token after it and any attributes that follow it. */
  subject: number;
}

/** Every attribute, in order. */
export function attributesOf(tokens: Tokens): Attribute[] {
  const endOf = (at: number): number =>
    tokens.text(at + 2) === "(" ? tokens.closing(at + 2) + 1 : at + 2;
  return tokens.indicesOf("@").map((from) => {
    let subject = from;
    while (tokens.text(subject) === "@") subject = endOf(subject);
    return { name: tokens.text(from + 1), from, to: endOf(from), subject };
  });
}
