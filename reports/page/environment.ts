import { reachedPsnr } from "../../bench/results/quality_measures.ts";
import type { Environment, Results } from "../../bench/results/results.ts";
import { sigmaName } from "../../image/sigma.ts";
import { definitions, section } from "./elements.ts";
import { formatDb, listed } from "./format.ts";
import { type Content, html, type Markup } from "./markup.ts";
import { runRounding } from "./rounding.ts";

/** The most readable name that the adapter gave. */
export function adapterName({ adapter }: Pick<Environment, "adapter">): string {
  return adapter.description ||
    [adapter.vendor, adapter.architecture, adapter.device].filter(Boolean).join(" ") ||
    "an unnamed adapter";
}

/** The machine and the timer behind the numbers. */
export function environmentSection(results: Results): Markup {
  const { environment } = results;
  const { software, timer, timerNote, commit, dirty } = environment;
  const timerName = timer === "timestamp" ? "GPU timestamps" : "Wall clock";
  const facts = definitions({
    Device: environment.deviceName,
    Adapter: `${adapterName(environment)} (${software ? "software" : "hardware"})`,
    Features: environment.features.join(", "),
    Rounding: runRounding(results),
    Timer: [timerName, timerNote].filter(Boolean).join(": "),
    CPU: environment.cpu,
    System: environment.os,
    Versions: `blurbench ${environment.blurbench}, ${runtimeName(environment)}`,
    Commit: commit && html`<code>${commit}</code>${dirty && ", with uncommitted changes"}`,
    Date: environment.date,
  });
  return section("environment", "Environment", facts);
}

/** What a reader must know of a software adapter before any of its times. `advice` ends it. */
export function softwareNotice({ software }: Environment, advice?: Content): Content {
  return software && html`
    <p class="notice" id="software-notice">
      <strong>These times come from a software adapter, not a GPU.</strong>
      A CPU ran the shaders, so neither the times nor the order of the filters predicts a real GPU.
      Quality and work counts depend much less on the adapter. ${advice}
    </p>
  `;
}

/** A warning if the machine changed speed while filters were being timed. */
export function driftWarning({ timing }: Pick<Results, "timing">): string | undefined {
  const drifted = timing.filter(({ drift }) => drift !== undefined);
  if (drifted.length === 0) return undefined;
  const where = listed(drifted.map((entry) => `σ ${sigmaName(entry)} (×${entry.drift})`));
  return `A copy's time changed while filters were timed at ${where}: the machine warmed up, ` +
    "throttled or was busy. They took turns, so trust their order more than their times.";
}

/** A warning for each filter whose output another border explains much better. */
export function borderWarnings({ quality }: Pick<Results, "quality">): string[] {
  const suspects = quality.filter(({ betterBorder }) => betterBorder);
  return [...Map.groupBy(suspects, ({ filter }) => filter).values()].map((cases) => {
    const { filter, image, border, betterBorder } = cases[0]!;
    const better = betterBorder!;
    return `${filter} seems to have a ${better.border} border: ` +
      `on ${image} it scores ${formatDb(better.psnr)} dB against that, ` +
      `and ${formatDb(reachedPsnr(cases[0]!)!)} dB against ${border}. ` +
      `Declare its border, or use --border ${better.border}.`;
  });
}

/** What ran the benchmark, with its version. */
export function runtimeName({ deno, browser }: Environment): string {
  return browser ?? `Deno ${deno}`;
}
