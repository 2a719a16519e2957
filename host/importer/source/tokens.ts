/**
 * Splits shader text into tokens that remember their line.
 *
 * @module
 */
import { errorAt, type SourceLine } from "./lines.ts";

/** A name, a number, a quoted string or an operator. */
export interface Token {
  text: string;
  /** The white space before it. */
  space: string;
  /** The line that it stands on. A macro's tokens stand where the macro is used. */
  line: SourceLine;
  /** The macros that it came out of, which it cannot call again. */
  expandedFrom?: ReadonlySet<string>;
}

/** GLSL joins a line that ends in a backslash to the next. WGSL's block comments nest. */
export type Dialect = "glsl" | "wgsl";

const NAME = /[\p{XID_Start}_]\p{XID_Continue}*/u;
const NUMBER = /0[xX]\w*|\.?\d(?:[eE][+-]|[\w.])*/;
const OPERATOR = /\/\/|\/\*|##|::|->|<<=?|>>=?|\+\+|--|&&|\|\||\^\^|[-+*/%&|^<>=!]=/;
const TOKEN = new RegExp(
  `(\\s*)(${NAME.source}|${NUMBER.source}|"[^"]*"|${OPERATOR.source}|\\S)`,
  "uy",
);
const WHOLE_NAME = new RegExp(`^${NAME.source}$`, "u");

/** Whether a token is an identifier or a keyword. */
export function isName(token: Token | undefined): boolean {
  return token !== undefined && WHOLE_NAME.test(token.text);
}

/** Whether some text is exactly one token. */
export function isOneToken(text: string): boolean {
  return firstTokenOf(text) === text;
}

function firstTokenOf(text: string): string | undefined {
  TOKEN.lastIndex = 0;
  return TOKEN.exec(text)?.[2];
}

/** The tokens of each line that has any, without comments. A directive is always one row. */
export function tokenRows(lines: readonly SourceLine[], dialect: Dialect): Token[][] {
  const rows: Token[][] = [];
  const commentMark = dialect === "wgsl" ? /\/\*|\*\//g : /\*\//g;
  let row: Token[] = [];
  let commentDepth = 0;
  let commentStart: SourceLine | undefined;
  for (const line of dialect === "glsl" ? withContinuationsJoined(lines) : lines) {
    let at = 0;
    let followsComment = false;
    while (at < line.text.length) {
      const pattern = commentDepth > 0 ? commentMark : TOKEN;
      pattern.lastIndex = at;
      const match = pattern.exec(line.text);
      if (!match || match[2] === "//") break;
      at = pattern.lastIndex;
      if (commentDepth > 0) {
        commentDepth += match[0] === "/*" ? 1 : -1;
        followsComment = true;
      } else if (match[2] === "/*") {
        commentDepth = 1;
        commentStart = line;
      } else {
        row.push({ text: match[2]!, space: followsComment ? " " : match[1]!, line });
        followsComment = false;
      }
    }
    const directiveGoesOn = commentDepth > 0 && row[0]?.text === "#";
    if (row.length > 0 && !directiveGoesOn) {
      rows.push(row);
      row = [];
    }
  }
  if (commentDepth > 0) throw errorAt(commentStart!, "this comment is never closed with */.");
  return rows;
}

function withContinuationsJoined(lines: readonly SourceLine[]): SourceLine[] {
  const joined: SourceLine[] = [];
  let continues = false;
  for (const line of lines) {
    const text = line.text.endsWith("\\") ? line.text.slice(0, -1) : line.text;
    if (continues) joined.at(-1)!.text += text;
    else joined.push({ ...line, text });
    continues = text !== line.text;
  }
  return joined;
}

/** The tokens of some text, as if it stood on `line`. */
export function tokensAt(text: string, line: SourceLine): Token[] {
  return tokenRows([{ ...line, text: text.replaceAll("\n", " ") }], "glsl").flat()
    .map((token) => ({ ...token, line }));
}

/** Some tokens as they were written, on one line. */
export function spelling(tokens: readonly Token[]): string {
  return tokens.map(({ space, text }) => space + text).join("").trim();
}

/** Writes tokens out as lines. Two that a macro brought together stay two. */
export function linesFrom(tokens: readonly Token[]): SourceLine[] {
  const lines: SourceLine[] = [];
  let previous: Token | undefined;
  for (const token of tokens) {
    const { text, space, line } = token;
    if (previous?.line === line) {
      const wouldMerge = space === "" && firstTokenOf(previous.text + text) !== previous.text;
      lines.at(-1)!.text += (wouldMerge ? " " : space) + text;
    } else {
      lines.push({ text: space + text, place: line.place });
    }
    previous = token;
  }
  return lines;
}

/** The index of the bracket that closes the one at `open`, or -1. */
export function closingIndex(tokens: readonly Token[], open: number): number {
  let depth = 0;
  for (let at = open; at < tokens.length; at++) {
    depth += nestingOf(tokens[at]!);
    if (depth === 0) return at;
  }
  return -1;
}

/** 1 for an opening bracket of any kind, -1 for a closing one, and otherwise 0. */
export function nestingOf({ text }: Token): number {
  if (text === "(" || text === "[" || text === "{") return 1;
  return text === ")" || text === "]" || text === "}" ? -1 : 0;
}
