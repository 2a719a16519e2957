import type { Environment, Results } from "../../bench/results.ts";
import { html, type Markup } from "../markup.ts";

/** The most readable name that the adapter gave. */
export function adapterName({ adapter }: Environment): string {
  return adapter.description ||
    [adapter.vendor, adapter.architecture, adapter.device].filter(Boolean).join(" ") ||
    "an unnamed adapter";
}

/** The machine, the timer and the command behind the numbers. */
export function environmentSection({ environment, command }: Results): Markup {
  const { software, timer, timerNote, commit, dirty } = environment;
  const timerName = timer === "timestamp" ? "GPU timestamps" : "Wall clock";
  const facts = Object.entries({
    Adapter: `${adapterName(environment)} (${software ? "software" : "hardware"})`,
    Features: environment.features.join(", "),
    Timer: [timerName, timerNote].filter(Boolean).join(". "),
    CPU: environment.cpu,
    System: environment.os,
    Versions: `blurbench ${environment.blurbench}, Deno ${environment.deno}`,
    Commit: commit && html`<code>${commit}</code>${dirty && ", with uncommitted changes"}`,
    Date: environment.date,
    Arguments: command.length > 0 && html`<code>${command.map(shellWord).join(" ")}</code>`,
  }).filter(([, value]) => value);
  return html`
    <section id="environment">
      <h2>Environment</h2>
      <dl>${facts.map(([name, value]) =>
        html`
          <dt>${name}</dt>
          <dd>${value}</dd>
        `
      )}</dl>
    </section>
  `;
}

function shellWord(word: string): string {
  return /^[\w.,/=:@+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
