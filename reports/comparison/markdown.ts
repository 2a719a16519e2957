/**
 * A comparison as GitHub Markdown, short enough for a pull request comment.
 *
 * @module
 */
import type { Comparison } from "../../bench/results/comparison.ts";
import { headline, sectionsOf, verdictTable } from "./outline.ts";

/** A summary is always shorter than this. */
export const MAX_SUMMARY_CHARACTERS = 60_000;
/** Kept back for the sentence that says what was left out. */
const RESERVED_CHARACTERS = 500;
const MAX_TEXT_CHARACTERS = 1000;

interface Block {
  title: string;
  /** Lines that are written only if one of `lines` is. */
  lead?: string[];
  lines: string[];
}

/** The summary. When it cannot hold everything, what matters least goes, and it says so. */
export function renderMarkdown(comparison: Comparison): string {
  const { passed, base, head } = comparison;
  let summary = `## ${passed ? "✅" : "❌"} blurbench · ${headline(comparison)}\n\n` +
    `Compared ${text(head.label)} with ${text(base.label)}.\n`;
  const omitted: string[] = [];
  for (const { title, lead = [], lines } of blocksOf(comparison)) {
    let opening = ["", `### ${title}`, "", ...lead, ""].join("\n");
    let shown = 0;
    for (const line of omitted.length === 0 ? lines : []) {
      const next = `${opening}${line}\n`;
      if (summary.length + next.length > MAX_SUMMARY_CHARACTERS - RESERVED_CHARACTERS) break;
      summary += next;
      opening = "";
      shown++;
    }
    if (shown < lines.length) omitted.push(`${title}, ${lines.length - shown} of ${lines.length}`);
  }
  if (omitted.length === 0) return summary;
  return `${summary}\n**Left out for length:** ${omitted.join("; ")}. ` +
    "They are all in `comparison.html` and `comparison.json`.\n";
}

function blocksOf(comparison: Comparison): Block[] {
  const { header, rows } = verdictTable(comparison);
  const tableLine = (cells: string[]): string => `| ${cells.join(" | ")} |`;
  return [
    ...sectionsOf(comparison).map(({ title, remarks }) => ({
      title,
      lines: remarks.map((remark) => `- **${text(remark.caseName)}** · ${text(remark.text)}`),
    })),
    { title: "Notes", lines: comparison.notes.map((note) => `- Note: ${text(note)}`) },
    {
      title: "Cases",
      lead: [tableLine(header), tableLine(header.map(() => "---"))],
      lines: rows.toSorted((a, b) => Number(b.fails) - Number(a.fails)).map(({ name, cells }) =>
        tableLine([text(name), ...cells.map((cell) => cell.fails ? `**${cell.text}**` : cell.text)])
      ),
    },
  ];
}

/**
 * A user's text, to go inside a line. GitHub finds mentions, issue numbers, addresses and emoji
 * after it has undone escapes, so those are broken with an invisible word joiner.
 */
function text(raw: string): string {
  const line = raw.replace(/[\s\p{Cc}]+/gu, " ").trim();
  const cut = line.length > MAX_TEXT_CHARACTERS ? `${line.slice(0, MAX_TEXT_CHARACTERS)}…` : line;
  return cut.toWellFormed()
    .replace(/[\\`*_[\]<>|~&$]/g, "\\$&")
    .replace(/[@#]|:(?=[a-z/+-])|www(?=\.)|GH(?=-\d)/gi, "$&\u2060");
}
