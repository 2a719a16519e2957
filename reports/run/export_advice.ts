/**
 * How to get a filter out of blurbench, as it was measured. The page's script runs this too, so it
 * is told what only the catalogue knows.
 *
 * @module
 */
import type { Settings } from "../../bench/results/case.ts";
import { flagValues } from "../../bench/results/command.ts";
import type { Results } from "../../bench/results/results.ts";
import { rivalsKey } from "../../bench/results/summary.ts";
import { exportWords, PROGRESSIVE_FILTER } from "../../codegen/command.ts";
import { shellCommand } from "../page/format.ts";
import { html, type Markup } from "../page/markup.ts";

/** A filter at one blur, such as a row of a summary. Its size is as `1920x1080`. */
export type ExportSubject = Settings<"blur"> & { filter: string; family: string; size?: string };

/** What the catalogue says of a run's filters. */
export interface CatalogueFacts {
  /** The filters that came from the user. */
  ownIds: string[];
  /** Why export refuses a built-in filter: by its id if it always does, or by `subjectKey`. */
  refusals: [key: string, reason: string][];
}

/** The command that exports a filter, if there is one, and what else the reader must know. */
export interface ExportAdvice {
  command?: string;
  note?: string;
}

/** Why a filter that is not made of tap passes has no command. */
export const OWN_SHADERS =
  "No export: it has shaders of its own, and export writes only tap passes.";

const EARLIER_TUNING = "An earlier blurbench measured it, so the export may be tuned differently.";

/** Names a filter at one blur and size. */
export function subjectKey(subject: ExportSubject): string {
  return `${subject.filter}, ${rivalsKey(subject)}`;
}

/** How to export a filter with the settings that a run measured it at. */
export function adviceFor(
  results: Results,
  subject: ExportSubject,
  { ownIds, refusals }: CatalogueFacts,
): ExportAdvice {
  const { settings } = results;
  // A mirror is named only if it was asked for, and then it overrides a filter's own border.
  const border = subject.border ?? settings?.border?.find((asked) => asked === "mirror");
  // An export is for one size, and a software adapter's small frame is nobody's choice.
  const size = settings && !settings.size?.length ? undefined : subject.size;
  const commandWith = (sources: { config?: string; plugins?: string[] }): string | undefined => {
    const words = exportWords({
      ...subject,
      ...sources,
      border,
      size,
      shape: subject.shape && (settings?.shape ?? subject.shape),
      float32Filterable: results.environment.features.includes("float32-filterable"),
      isTapPlan: true,
    });
    return words && shellCommand(words);
  };

  const isOwn = ownIds.includes(subject.filter);
  if (subject.filter === PROGRESSIVE_FILTER && !isOwn) {
    const command = commandWith({});
    if (command) return { command, note: "It takes σ and the size at run time." };
    return { note: `No export: its planner has no ${subject.border} border.` };
  }
  if (subject.varying) {
    return { note: "It has no export for a σ that varies." };
  }
  if (isOwn) {
    const known = [...results.quality, ...results.timing]
      .filter(({ filter, exportable }) => filter === subject.filter && exportable !== undefined);
    const { exportable } = known.find(({ sigma }) => sigma === subject.sigma) ?? known[0] ?? {};
    if (exportable === false) return { note: "It needs no export: it ships as your own shaders." };
    const config = flagValues(results.command, "--config").at(-1);
    // The library records no command for a filter that it was given as an object.
    const plugins = results.command.length > 0
      ? flagValues(results.command, "--plugin")
      : ["YOUR_FILTER.ts"];
    const doubt = exportable ? "" : " It works only for a plug-in that is made of tap passes.";
    return {
      command: commandWith({ config, plugins }),
      note: `Run it in the folder where the run was made.${doubt}`,
    };
  }
  const refusal = refusals.find(([key]) => key === subject.filter || key === subjectKey(subject));
  if (refusal) return { note: refusal[1] };
  const command = commandWith({});
  return predatesDigests(results, subject.filter) ? { command, note: EARLIER_TUNING } : { command };
}

/** Whether a built-in filter was measured by a release that did not record its plans. */
function predatesDigests({ quality, timing }: Results, id: string): boolean {
  const measured = [...quality, ...timing]
    .filter(({ filter, status }) => filter === id && status === "ok");
  return measured.length > 0 && measured.every(({ planDigest }) => planDigest === undefined);
}

/** A command with a button that copies it, and its note. */
export function adviceMarkup(filter: string, { command, note }: ExportAdvice): Markup {
  const label = `Copy the command for ${filter}`;
  // A flag stays on one line with its value, since a break after a hyphen reads as another command.
  const parts = command?.split(/ (?=--)/).map((part, index) =>
    html`${index > 0 && " "}<span>${part}</span>`
  );
  const copyable = parts && html`
    <code>${parts}</code>
    <button type="button" class="controls" data-copy aria-label="${label}">Copy</button>
  `;
  return html`<div class="export">${copyable}${note && html`<small>${note}</small>`}</div>`;
}
