import { styleText } from "node:util";
import type { OnProgress } from "../../bench/run/batch.ts";
import { recordProgress } from "../journal.ts";

type Style = Parameters<typeof styleText>[0];

/** Styles text for standard output, unless that is not a terminal or `NO_COLOR` is set. */
export function styled(style: Style, text: string): string {
  const plain = Deno.noColor || !Deno.stdout.isTerminal();
  return plain ? text : styleText(style, text, { validateStream: false });
}

/** Text on one line, with no control characters for a terminal to act on. */
export function oneLine(text: string): string {
  return text.replace(/\s*\p{Cc}[\s\p{Cc}]*/gu, " ").trim();
}

/** One line of a table. */
export interface Row {
  cells: string[];
  style?: Style;
}

/** Lays out a table. `align` has an `l` or `r` for each column. */
export function table(header: string[], align: string, rows: Row[]): string {
  const lines = [{ cells: header, style: "dim" as Style }, ...rows]
    .map((row) => ({ ...row, cells: row.cells.map(oneLine) }));
  const widths = header.map((_, at) => Math.max(...lines.map((row) => row.cells[at]?.length ?? 0)));
  return lines.map(({ cells, style }) => {
    const text = cells
      .map((cell, at) => align[at] === "r" ? cell.padStart(widths[at]!) : cell.padEnd(widths[at]!))
      .join("  ").trimEnd();
    return style ? styled(style, text) : text;
  }).join("\n");
}

/** Progress on standard error: one redrawn line in a terminal, a line now and then in a log. */
class Progress implements Disposable {
  readonly #live = Deno.stderr.isTerminal();
  readonly #start = performance.now();
  #shownAt = -Infinity;

  /** `done` is the share of the work that is finished. */
  readonly update = (label: string, done: number): void => {
    const now = performance.now();
    if (now - this.#shownAt < (this.#live ? 100 : 5000)) return;
    this.#shownAt = now;
    const seconds = Math.ceil((now - this.#start) * (1 - done) / done / 1000);
    const clock = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
    const left = done > 0.02 && now - this.#start > 1000 ? `${clock} left` : "estimating";
    const line = `${String(Math.floor(100 * done)).padStart(3)}%  ${left}  ${oneLine(label)}`;
    if (!this.#live) return console.error(line);
    this.#write(`\r\x1b[K${line.slice(0, (Deno.consoleSize().columns || 80) - 1)}`);
  };

  #write(text: string): void {
    Deno.stderr.writeSync(new TextEncoder().encode(text));
  }

  [Symbol.dispose](): void {
    if (this.#live) this.#write("\r\x1b[K");
  }
}

/** Shows the progress of some work while it lasts. */
export async function withProgress<T>(work: (onProgress: OnProgress) => Promise<T>): Promise<T> {
  using progress = new Progress();
  return await work((label, done, entry) => {
    recordProgress(label, entry);
    progress.update(label, done);
  });
}
