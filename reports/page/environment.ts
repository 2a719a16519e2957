import type { Environment, Results } from "../../bench/results/results.ts";
import { html, type Markup } from "./markup.ts";

/** The most readable name that the adapter gave. */
export function adapterName({ adapter }: Environment): string {
  return adapter.description ||
    [adapter.vendor, adapter.architecture, adapter.device].filter(Boolean).join(" ") ||
    "an unnamed adapter";
}

/** The machine and the timer behind the numbers. */
export function environmentSection({ environment }: Results): Markup {
  const { software, timer, timerNote, commit, dirty } = environment;
  const timerName = timer === "timestamp" ? "GPU timestamps" : "Wall clock";
  const facts = Object.entries({
    Adapter: `${adapterName(environment)} (${software ? "software" : "hardware"})`,
    Features: environment.features.join(", "),
    Timer: [timerName, timerNote].filter(Boolean).join(": "),
    CPU: environment.cpu,
    System: environment.os,
    Versions: `blurbench ${environment.blurbench}, Deno ${environment.deno}`,
    Commit: commit && html`<code>${commit}</code>${dirty && ", with uncommitted changes"}`,
    Date: environment.date,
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
