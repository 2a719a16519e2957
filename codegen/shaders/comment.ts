const WIDTH = 96;
const SPELLINGS: Record<string, string> = {
  "σ": "sigma",
  "×": "x",
  "−": "-",
  "–": "-",
  "⁄": "/",
  "§": "section ",
};

/**
 * Any text as one line of ASCII that no compiler can read as more than a comment: it holds no line
 * break, backslash, trigraph or block comment mark.
 */
export function inert(text: string): string {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").replace(/[\s\p{Cc}]+/gu, " ").trim()
    .replace(/(?<=\d)σ/g, " σ")
    .replace(/[^ -~]|\\/gu, (char) => SPELLINGS[char] ?? `<U+${hex(char.codePointAt(0)!)}>`)
    .replace(/\?(?=\?)|\*(?=\/)|\/(?=\*)/g, "$& ");
}

function hex(codePoint: number): string {
  return codePoint.toString(16).toUpperCase().padStart(4, "0");
}

/** A paragraph as wrapped `//` lines. */
export function comment(text: string): string[] {
  const lines = inert(text).match(new RegExp(`\\S.{0,${WIDTH - 1}}(?= |$)|\\S+`, "g")) ?? [];
  return lines.map((line) => `// ${line}`);
}

/** Rows as `//` lines, with their columns aligned. */
export function commentTable(rows: readonly string[][]): string[] {
  const cells = rows.map((row) => row.map(inert));
  const widths = cells[0]!.map((_, column) => Math.max(...cells.map((row) => row[column]!.length)));
  return cells.map((row) =>
    `//   ${row.map((cell, column) => cell.padEnd(widths[column]!)).join("  ")}`.trimEnd()
  );
}
