/**
 * `#if` and its family: which lines of a file are active.
 *
 * @module
 */
import { errorAt, type SourceLine } from "./lines.ts";
import type { Macros } from "./macros.ts";
import { isName, spelling, type Token } from "./tokens.ts";

/** A line that starts with `#`. */
export interface Directive {
  name: string;
  /** The tokens after its name. */
  rest: Token[];
  line: SourceLine;
}

/** The directive on a row of tokens, if it is one. */
export function directiveOf([hash, name, ...rest]: readonly Token[]): Directive | undefined {
  return hash?.text === "#" ? { name: name?.text ?? "", rest, line: hash.line } : undefined;
}

interface Block {
  line: SourceLine;
  isActive: boolean;
  /** Whether no later branch can be taken. */
  isSettled: boolean;
  hasElse: boolean;
}

const TESTS = ["if", "ifdef", "ifndef"];

/** The `#if` blocks that are open at one point of a file. */
export class Conditions {
  readonly #blocks: Block[] = [];
  readonly #macros: Macros;

  constructor(macros: Macros) {
    this.#macros = macros;
  }

  get isActive(): boolean {
    return this.#blocks.at(-1)?.isActive ?? true;
  }

  /** Obeys a directive if it is a conditional one, and says whether it was. */
  obey(directive: Directive): boolean {
    const { name, line } = directive;
    if (TESTS.includes(name)) {
      const isActive = this.isActive && this.#holds(directive);
      this.#blocks.push({ line, isActive, isSettled: isActive || !this.isActive, hasElse: false });
      return true;
    }
    if (!["elif", "else", "endif"].includes(name)) return false;
    const block = this.#blocks.at(-1);
    if (!block) throw errorAt(line, `this #${name} has no #if.`);
    if (name === "endif") {
      this.#blocks.pop();
      return true;
    }
    if (block.hasElse) throw errorAt(line, `this #${name} comes after its block's #else.`);
    const test = testOfBranch(directive);
    block.hasElse = !test;
    block.isActive = !block.isSettled && (!test || this.#holds(test));
    block.isSettled ||= block.isActive;
    return true;
  }

  /** Throws if a block is still open, as none may be at the end of a file. */
  requireClosed(): void {
    const block = this.#blocks.at(-1);
    if (block) throw errorAt(block.line, "this #if has no #endif.");
  }

  #holds({ name, rest, line }: Directive): boolean {
    if (name !== "ifdef" && name !== "ifndef") {
      const tokens = this.#macros.expand(this.#withDefinedAnswered(rest, line));
      return valueOf(tokens, line) !== 0;
    }
    if (!isName(rest[0])) throw errorAt(line, `#${name} needs a name.`);
    return this.#macros.has(rest[0]!.text) === (name === "ifdef");
  }

  #withDefinedAnswered(tokens: Token[], line: SourceLine): Token[] {
    const answered: Token[] = [];
    for (let at = 0; at < tokens.length; at++) {
      const token = tokens[at]!;
      if (token.text !== "defined") {
        answered.push(token);
        continue;
      }
      const isBracketed = tokens[at + 1]?.text === "(";
      const name = tokens[at + (isBracketed ? 2 : 1)];
      at += isBracketed ? 3 : 1;
      if (!isName(name) || (isBracketed && tokens[at]?.text !== ")")) {
        throw errorAt(line, "defined needs a name, as in defined(NAME).");
      }
      answered.push({ ...token, text: this.#macros.has(name!.text) ? "1" : "0" });
    }
    return answered;
  }
}

/** What an `#elif`, or Bevy's `#else ifdef`, asks. A plain `#else` asks nothing. */
function testOfBranch(directive: Directive): Directive | undefined {
  if (directive.name === "elif") return directive;
  const [first, ...rest] = directive.rest;
  return first && TESTS.includes(first.text) ? { ...directive, name: first.text, rest } : undefined;
}

type Operation = (left: number, right: number) => number | boolean;

/** The binary operators, from the loosest binding to the tightest. */
const OPERATORS: Record<string, Operation>[] = [
  { "||": (a, b) => a !== 0 || b !== 0 },
  { "&&": (a, b) => a !== 0 && b !== 0 },
  { "|": (a, b) => a | b },
  { "^": (a, b) => a ^ b },
  { "&": (a, b) => a & b },
  { "==": (a, b) => a === b, "!=": (a, b) => a !== b },
  { "<": (a, b) => a < b, ">": (a, b) => a > b, "<=": (a, b) => a <= b, ">=": (a, b) => a >= b },
  { "<<": (a, b) => a << b, ">>": (a, b) => a >> b },
  { "+": (a, b) => a + b, "-": (a, b) => a - b },
  { "*": Math.imul, "/": (a, b) => a / b, "%": (a, b) => a % b },
];

/** The value of a condition, in 32-bit integers. A name that is no macro is 0, but for `true`. */
function valueOf(tokens: readonly Token[], line: SourceLine): number {
  let at = 0;
  const malformed = (): Error =>
    errorAt(line, `#if needs arithmetic on whole numbers, and "${spelling(tokens)}" is not.`);

  function operand(isNeeded: boolean): number {
    const token = tokens[at++];
    const text = token?.text ?? "";
    if (text === "+") return operand(isNeeded);
    if (text === "-") return -operand(isNeeded) | 0;
    if (text === "~") return ~operand(isNeeded);
    if (text === "!") return operand(isNeeded) === 0 ? 1 : 0;
    if (text === "(") {
      const value = expression(0, isNeeded);
      if (tokens[at++]?.text !== ")") throw malformed();
      return value;
    }
    if (isName(token) && text !== "defined") return text === "true" ? 1 : 0;
    const digits = /^(0x[\da-f]+|0[0-7]*|[1-9]\d*)u?$/i.exec(text)?.[1];
    if (!digits) throw malformed();
    return (/^0\d/.test(digits) ? parseInt(digits, 8) : Number(digits)) | 0;
  }

  function expression(level: number, isNeeded: boolean): number {
    const operators = OPERATORS[level];
    if (!operators) return operand(isNeeded);
    let left = expression(level + 1, isNeeded);
    while (Object.hasOwn(operators, tokens[at]?.text ?? "")) {
      const { text } = tokens[at++]!;
      const isDecided = (text === "||" && left !== 0) || (text === "&&" && left === 0);
      const right = expression(level + 1, isNeeded && !isDecided);
      if (isNeeded && right === 0 && (text === "/" || text === "%")) {
        throw errorAt(line, "this #if divides by zero.");
      }
      left = Number(operators[text]!(left, right)) | 0;
    }
    return left;
  }

  const value = expression(0, true);
  if (at < tokens.length) throw malformed();
  return value;
}
