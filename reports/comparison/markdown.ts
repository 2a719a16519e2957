/**
 * A comparison as GitHub Markdown, short enough for a pull request comment.
 *
 * @module
 */
import type { Comparison } from "../../bench/results/comparison.ts";
import { type Advice, ADVICE_TITLE, adviceOn } from "./advice.ts";
import {
  headline,
  type Section,
  sectionsOf,
  type VerdictRow,
  verdictTable,
  warningsOf,
} from "./outline.ts";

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
    `Compared ${escapeText(head.label)} with ${escapeText(base.label)}.\n`;
  const omitted: string[] = [];
  let isCutShort = false;
  for (const block of blocksOf(comparison)) {
    const { title, lines } = block;
    // Once a block is cut short, none after it is begun.
    const room = isCutShort ? 0 : MAX_SUMMARY_CHARACTERS - RESERVED_CHARACTERS - summary.length;
    const { markdown, shown } = fitBlock(block, room);
    summary += markdown;
    isCutShort ||= shown > 0 && shown < lines.length;
    if (shown < lines.length) omitted.push(`${title}, ${lines.length - shown} of ${lines.length}`);
  }
  if (omitted.length === 0) return summary;
  return `${summary}\n**Left out for length:** ${omitted.join("; ")}. ` +
    "They are all in `comparison.html` and `comparison.json`.\n";
}

/** As many of a block's lines as fit in `room` characters, under its title, and how many those are. */
function fitBlock(
  { title, lead = [], lines }: Block,
  room: number,
): { markdown: string; shown: number } {
  let markdown = ["", `### ${title}`, "", ...lead, ""].join("\n");
  let shown = 0;
  for (const line of lines) {
    const longer = `${markdown}${line}\n`;
    if (longer.length > room) break;
    markdown = longer;
    shown++;
  }
  return { markdown: shown > 0 ? markdown : "", shown };
}

function tableLine(cells: readonly string[]): string {
  return `| ${cells.join(" | ")} |`;
}

function caseLine({ name, cells }: VerdictRow): string {
  const verdicts = cells.map((cell) => cell.fails ? `**${cell.text}**` : cell.text);
  return tableLine([escapeText(name), ...verdicts]);
}

function remarksBlock({ title, remarks }: Section): Block {
  const lines = remarks.map(({ caseName, text }) =>
    `- **${escapeText(caseName)}** · ${escapeText(text)}`
  );
  return { title, lines };
}

/** Each line of the JSON starts with a bracket, so no text in it can close the fence. */
function adviceParagraph({ text, json }: Advice): string {
  const code = json ? ["```json", json, "```", ""] : [];
  return [escapeText(text), "", ...code].join("\n");
}

/** The parts of a summary, with what matters most first. */
function blocksOf(comparison: Comparison): Block[] {
  const { header, rows } = verdictTable(comparison);
  const failingFirst = [
    ...rows.filter(({ fails }) => fails),
    ...rows.filter(({ fails }) => !fails),
  ];
  const sections = sectionsOf(comparison);
  return [
    ...sections.filter(({ fails }) => fails).map(remarksBlock),
    { title: ADVICE_TITLE, lines: adviceOn(comparison).map(adviceParagraph) },
    {
      title: "Warnings",
      lines: warningsOf(comparison).map((text) => `- Warning: ${escapeText(text)}`),
    },
    ...sections.filter(({ fails }) => !fails).map(remarksBlock),
    { title: "Notes", lines: comparison.notes.map((note) => `- Note: ${escapeText(note)}`) },
    {
      title: "Cases",
      lead: [tableLine(header), tableLine(header.map(() => "---"))],
      lines: failingFirst.map(caseLine),
    },
  ];
}

/**
 * A user's text, to go inside a line. GitHub finds mentions, issue numbers, addresses and emoji
 * after it has undone escapes, so those are broken with an invisible word joiner.
 */
function escapeText(raw: string): string {
  const line = raw.replace(/[\s\p{Cc}]+/gu, " ").trim();
  const cut = line.length > MAX_TEXT_CHARACTERS ? `${line.slice(0, MAX_TEXT_CHARACTERS)}…` : line;
  return cut.toWellFormed()
    .replace(/[\\`*_[\]<>|~&$]/g, "\\$&")
    .replace(/[@#]|:(?=[a-z/+-])|www(?=\.)|GH(?=-\d)/gi, "$&\u2060");
}
