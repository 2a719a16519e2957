import { format, styleText } from "node:util";
import type { OnProgress } from "../../bench/run/batch.ts";
import { recordProgress } from "../journal.ts";

type Style = Parameters<typeof styleText>[0];

/** Styles text for standard output, unless that is not a terminal or `NO_COLOR` is set. */
export function styled(style: Style, text: string): string {
  const plain = Deno.noColor || !Deno.stdout.isTerminal();
  return plain ? text : styleText(style, text, { validateStream: false });
}

/**
 * Text in which GitHub Actions finds no command. It obeys a line that starts with `::`, even after
 * white space, and `##[` anywhere. JSON keeps its value, since that bracket becomes a JSON escape.
 */
export function inertInLogs(text: string): string {
  return text
    .replace(/^((?:[^\S\r\n]|[\x85\p{Cf}])*)::/gmu, "$1\\::")
    .replaceAll("##[", "##\\u005b");
}

/** Passes all that the console prints through {@linkcode inertInLogs}, whichever command prints it. */
export function guardConsole(target: Pick<Console, "log" | "warn" | "error"> = console): void {
  for (const method of ["log", "warn", "error"] as const) {
    const print = target[method].bind(target);
    target[method] = (...values: unknown[]): void => print(inertInLogs(format(...values)));
  }
}

/** Text on one line, with nothing for a terminal or a CI runner to act on. */
export function oneLine(text: string): string {
  return inertInLogs(text.replace(/\s*\p{Cc}[\s\p{Cc}]*/gu, " ").trim());
}

/** One line of a table. */
export interface Row {
  cells: string[];
  style?: Style;
}

/** Lays out a table. `align` has an `l` or `r` for each column. */
export function table(header: string[], align: string, rows: Row[]): string {
  const headerRow: Row = { cells: header, style: "dim" };
  const lines = [headerRow, ...rows].map((row) => ({ ...row, cells: row.cells.map(oneLine) }));
  const widths = header.map((_, column) =>
    Math.max(...lines.map(({ cells }) => cells[column]?.length ?? 0))
  );
  const pad = (cell: string, column: number): string =>
    align[column] === "r" ? cell.padStart(widths[column]!) : cell.padEnd(widths[column]!);
  return lines.map(({ cells, style }) => {
    const text = cells.map(pad).join("  ").trimEnd();
    return style ? styled(style, text) : text;
  }).join("\n");
}

/** How long progress waits before it shows again. */
const PROGRESS_INTERVAL_MS = { terminal: 100, log: 5000 };
/** The time left is estimated only after this share of the work, and this long. */
const ESTIMATE_AFTER = { share: 0.02, ms: 1000 };
const CLEAR_LINE = "\r\x1b[K";

/** The time left, such as `1:05 left`, if the rest of the work goes as fast as the share done. */
export function timeLeft(elapsedMs: number, shareDone: number): string {
  const canEstimate = shareDone > ESTIMATE_AFTER.share && elapsedMs > ESTIMATE_AFTER.ms;
  if (!canEstimate) return "estimating";
  const seconds = Math.ceil(elapsedMs * (1 - shareDone) / shareDone / 1000);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")} left`;
}

/** Progress on standard error: one redrawn line in a terminal, a line now and then in a log. */
class Progress implements Disposable {
  readonly #inTerminal = Deno.stderr.isTerminal();
  /** When the first step began. What came before is no guide to the time left. */
  #startMs?: number;
  #shownAtMs = -Infinity;

  update(label: string, shareDone: number): void {
    const nowMs = performance.now();
    this.#startMs ??= nowMs;
    const intervalMs = this.#inTerminal ? PROGRESS_INTERVAL_MS.terminal : PROGRESS_INTERVAL_MS.log;
    if (nowMs - this.#shownAtMs < intervalMs) return;
    this.#shownAtMs = nowMs;
    const percent = String(Math.floor(100 * shareDone)).padStart(3);
    const line = `${percent}%  ${timeLeft(nowMs - this.#startMs, shareDone)}  ${oneLine(label)}`;
    if (this.#inTerminal) {
      const columns = Deno.consoleSize().columns || 80;
      this.#redraw(line.slice(0, columns - 1));
    } else {
      console.error(line);
    }
  }

  #redraw(line: string): void {
    Deno.stderr.writeSync(new TextEncoder().encode(CLEAR_LINE + line));
  }

  [Symbol.dispose](): void {
    if (this.#inTerminal) this.#redraw("");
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
