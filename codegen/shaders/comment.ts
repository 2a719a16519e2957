const WIDTH = 96;
const SPELLINGS: Record<string, string> = {
  "σ": "sigma",
  "×": "x",
  "−": "-",
  "–": "-",
  "⁄": "/",
  "§": "section ",
};
/** A backslash, or a character that is not printable ASCII. */
const NOT_PLAIN_ASCII = /[^ -~]|\\/gu;
/** The first character of a trigraph, or of either end of a block comment. */
const FIRST_OF_A_MARK = /\?(?=\?)|\*(?=\/)|\/(?=\*)/g;
/** As many whole words as fit in a line, or else one word that is too long for it. */
const WRAPPED_LINE = new RegExp(`\\S.{0,${WIDTH - 1}}(?= |$)|\\S+`, "g");

/**
 * Any text as one line of ASCII that no compiler can read as more than a comment: it holds no line
 * break, backslash, trigraph or block comment mark.
 */
export function inert(text: string): string {
  const unaccented = text.normalize("NFKD").replace(/\p{M}/gu, "");
  const line = unaccented.replace(/[\s\p{Cc}]+/gu, " ").trim();
  // "3σ" is to read "3 sigma".
  const spaced = line.replace(/(?<=\d)σ/g, " σ");
  const ascii = spaced.replace(NOT_PLAIN_ASCII, spellOut);
  return ascii.replace(FIRST_OF_A_MARK, "$& ");
}

function spellOut(character: string): string {
  const hex = character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
  return SPELLINGS[character] ?? `<U+${hex}>`;
}

/** A paragraph as wrapped `//` lines. */
export function comment(text: string): string[] {
  const lines = inert(text).match(WRAPPED_LINE) ?? [];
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
