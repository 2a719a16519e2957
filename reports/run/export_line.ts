/**
 * How to get a filter out of blurbench, as it was measured.
 *
 * @module
 */
import type { Settings } from "../../bench/results/case.ts";
import { builtInFilter } from "../../bench/results/own_filters.ts";
import type { Results } from "../../bench/results/results.ts";
import { planCase } from "../../bench/run/blur.ts";
import { exportWords, PROGRESSIVE_FILTER } from "../../codegen/command.ts";
import type { Filter } from "../../filters/filter.ts";
import { DESKTOP_GPU } from "../../gpu/device.ts";
import { isTapPlan } from "../../gpu/plan.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { UnsupportedError } from "../../support/errors.ts";
import { shellCommand } from "../page/format.ts";
import { html, type Markup } from "../page/markup.ts";

/** A filter at one blur, such as a row of a summary. Its size is as `1920x1080`. */
export type ExportSubject = Settings<"blur"> & { filter: string; family: string; size?: string };

/** The command that exports a filter, if there is one, and what else the reader must know. */
export interface ExportAdvice {
  command?: string;
  note?: string;
}

/** The export command with a button that copies it, or the reason why there is none. */
export function exportLine(results: Results, subject: ExportSubject): Markup {
  const { command, note } = exportAdvice(results, subject);
  const copyable = command && html`
    <code>${command}</code>
    <button type="button" class="controls" data-copy
      aria-label="Copy the command for ${subject
        .filter}">Copy</button>
  `;
  return html`<div class="export">${copyable}${note && html`<small>${note}</small>`}</div>`;
}

/** How to export a filter with the settings that a run measured it at. */
export function exportAdvice(results: Results, subject: ExportSubject): ExportAdvice {
  const builtIn = builtInFilter(subject);
  const float32Filterable = results.environment.features.includes("float32-filterable");
  const commandWith = (sources: { config?: string; plugins?: string[] }): string | undefined => {
    const shape = subject.shape && (results.settings?.shape ?? subject.shape);
    const words = exportWords({
      ...subject,
      ...sources,
      shape,
      float32Filterable,
      isTapPlan: true,
    });
    return words && shellCommand(words);
  };

  if (builtIn?.id === PROGRESSIVE_FILTER) {
    const command = commandWith({});
    if (command) return { command, note: "It takes σ and the size at run time." };
    return { note: `It cannot be exported with a ${subject.border} border.` };
  }
  if (subject.varying) {
    return { note: `Only ${PROGRESSIVE_FILTER} can be exported with a σ that varies.` };
  }
  if (!builtIn) {
    const config = flagValues(results.command, "config").at(-1);
    return {
      command: commandWith({ config, plugins: flagValues(results.command, "plugin") }),
      note: "Run it where the run was made. It exports a plug-in that is made of tap passes; " +
        "one with shaders of its own ships as those.",
    };
  }
  const refusal = whyNotExported(builtIn, subject, float32Filterable);
  return refusal ? { note: refusal } : { command: commandWith({}) };
}

/** Why `blurbench export` would refuse a built-in filter, if it would. */
function whyNotExported(
  filter: Filter,
  subject: ExportSubject,
  float32Filterable: boolean,
): string | undefined {
  const [width = DEFAULTS.size.width, height = DEFAULTS.size.height] =
    subject.size?.split("x").map(Number) ?? [];
  const capabilities = { ...DESKTOP_GPU, float32Filterable };
  const asTaps = { ...filter, plan: filter.planTaps ?? filter.plan };
  // Results hold a shape's name and not its mask. Shape has no bearing on the kind of passes.
  const settings = { ...subject, width, height, shape: undefined, rounding: undefined };
  try {
    if (isTapPlan(planCase({ capabilities }, asTaps, settings))) return undefined;
    return "It cannot be exported: it has shaders of its own, and export writes only tap passes.";
  } catch (error) {
    if (!(error instanceof UnsupportedError)) throw error;
    return `It cannot be exported with these settings: ${error.message}`;
  }
}

/** The values that a command line gave a flag, as `--flag value` or `--flag=value`. */
function flagValues(command: readonly string[], name: string): string[] {
  return command.flatMap((word, index) => {
    if (word.startsWith(`--${name}=`)) return word.slice(`--${name}=`.length);
    return command[index - 1] === `--${name}` ? word : [];
  });
}
