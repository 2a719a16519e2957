/**
 * three.js's `#pragma unroll_loop_start`, which it obeys before the GLSL preprocessor runs.
 *
 * @module
 */
import { directiveOf } from "./conditions.ts";
import { errorAt } from "./lines.ts";
import type { Macros } from "./macros.ts";
import type { Token } from "./tokens.ts";

const INDEX = "UNROLLED_LOOP_INDEX";
const LOOP_HEADER = /^for \( int i = (\d+) ; i < (\d+) ; i \+\+ \)$/;
const MAX_REPEATS = 4096;

/**
 * The rows that stand for the marked loop that begins at row `start`, and the index of the row that
 * ends it. A loop of any form but three.js's stays a loop, as it does there.
 */
export function unrolledLoop(
  rows: readonly Token[][],
  start: number,
  macros: Macros,
): { rows: Token[][]; end: number } {
  const { line } = rows[start]![0]!;
  const end = rows.findIndex((row, n) =>
    n > start && directiveOf(row)?.rest[0]?.text === "unroll_loop_end"
  );
  if (end < 0) throw errorAt(line, "this loop has no #pragma unroll_loop_end.");
  const loop = rows.slice(start + 1, end);
  const tokens = loop.flat();
  const written = tokens.slice(0, tokens.findIndex(({ text }) => text === "{"));
  // three.js puts numbers in place of its own counts first, and here those are macros.
  const header = tokens.some(({ text }) => text === INDEX) ? macros.expand(written) : written;
  const [, first, limit] = LOOP_HEADER.exec(header.map(({ text }) => text).join(" ")) ?? [];
  if (!limit || tokens.at(-1)!.text !== "}") return { rows: loop, end };
  if (Number(limit) - Number(first) > MAX_REPEATS) {
    throw errorAt(line, `a loop of over ${MAX_REPEATS} turns is too long to unroll.`);
  }
  const inBody = new Set(tokens.slice(written.length + 1, -1));
  const body = loop.map((row) => row.filter((token) => inBody.has(token)));
  const repeats: Token[][] = [];
  for (let index = Number(first); index < Number(limit); index++) {
    repeats.push(...body.map((row) => withIndex(row, index)));
  }
  return { rows: repeats, end };
}

function withIndex(row: Token[], index: number): Token[] {
  return row.map((token, n) => {
    const isSubscript = token.text === "i" && row[n - 1]?.text === "[" && row[n + 1]?.text === "]";
    return { ...token, text: isSubscript ? `${index}` : token.text.replaceAll(INDEX, `${index}`) };
  });
}
