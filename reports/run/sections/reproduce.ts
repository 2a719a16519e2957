import type { Results } from "../../../bench/results/results.ts";
import { shellCommand } from "../../page/format.ts";
import { html, type Markup } from "../../page/markup.ts";

/** The command behind the numbers, and the numbers as files. `browser/downloads.ts` saves them. */
export function reproduceSection({ command, environment }: Results): Markup {
  const { blurbench, commit, dirty } = environment;
  const changes = dirty ? " with uncommitted changes" : "";
  const checkout = commit
    ? html`, in a checkout of <code>${commit.slice(0, 12)}</code>${changes}`
    : "";
  const invocation = html`
    <p>This run was made with blurbench ${blurbench}${checkout}:</p>
    <pre><code>blurbench ${shellCommand(command)}</code></pre>
    <p class="muted">
      It also reads <code>blurbench.json</code>, if the working folder has one. Expect other times
      on another machine.
    </p>
  `;
  return html`
    <section id="reproduce">
      <h2>Reproduce it</h2>
      ${command.length > 0 ? invocation : html`<p>This run did not record its command.</p>`}
      <div class="controls">
        <p>
          Both files hold the whole run, whatever the menus select. The JSON is a results file, with
          every time sample, that <code>blurbench report</code> and <code>compare</code> read.
        </p>
        <button type="button" id="download-csv">Download CSV</button>
        <button type="button" id="download-json">Download JSON</button>
      </div>
    </section>
  `;
}
