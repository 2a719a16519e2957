import { suitesOf } from "../bench/jobs.ts";
import { sigmaName, sigmasOf } from "../image/sigma.ts";
import { chartFigure } from "../reports/page/elements.ts";
import { counted, listed } from "../reports/page/format.ts";
import { html } from "../reports/page/markup.ts";
import type { Page } from "../reports/page/page.ts";
import type { PageData } from "./measuring.ts";
import css from "./page.css" with { type: "text" };

/** `bench.html`: a page that measures a suite on its visitor's GPU. */
export function benchPage(data: PageData): Page {
  const { filters, sigmas, shape } = suitesOf(data.job).at(-1) ?? { filters: [], sigmas: [] };
  const sigmaList = listed(sigmas.map(sigmasOf).map(sigmaName));
  const target = shape?.name ?? "Gaussian";
  const body = html`
    <header>
      <p class="kicker">blurbench</p>
      <h1>Which blur suits this GPU?</h1>
      <p class="lede">
        This page times ${counted(filters.length, "filter")} at σ ${sigmaList} on
        your device, and scores each against the exact ${target}. Nothing is sent anywhere.
      </p>
    </header>
    <noscript><p class="notice">The benchmark needs JavaScript.</p></noscript>
    <div id="controls">
      <button type="button" id="run" disabled>Run</button>
      <label>
        Name this device (optional)
        <input id="device-name" maxlength="60" placeholder="such as Pixel 8" autocomplete="off">
      </label>
    </div>
    <p id="status" role="status"></p>
    <progress aria-label="Progress" hidden></progress>
    <p id="step" class="muted"></p>
    <p id="unstored" class="notice" role="alert" hidden>
      This browser's storage is full or turned off, so a reload would lose results.
      Download them before you leave this page.
    </p>
    <div id="live" hidden>${chartFigure("trade-off", "Time against PSNR, so far")}</div>
    <section id="earlier" class="kept" hidden>
      <h2>Also kept in this tab</h2>
      <ul class="entries"></ul>
    </section>
    <div id="outcome" hidden>
      <h2 id="shown" tabindex="-1"></h2>
      <a id="results-file" download="results.json">Download results.json</a>
      <a id="report-file" download="index.html">Download the report</a>
      <iframe title="The report"></iframe>
    </div>
    <section id="other-suites" class="kept" hidden>
      <h2>Kept from another version of this page</h2>
      <p class="muted">These may be of other filters, images or settings than this page has.</p>
      <ul class="entries"></ul>
    </section>
    <section id="profile">
      <h2>Take this GPU's profile</h2>
      <p>
        A profile is a small file with this GPU's rates. With it, blurbench predicts any blur's time
        here from another machine. Measuring one takes under a minute.
      </p>
      <p><button type="button" id="profile-run" disabled>Measure a profile</button></p>
      <progress id="profile-progress" aria-label="Progress of the profile" hidden></progress>
      <p id="profile-status" aria-live="polite"></p>
      <p id="profile-outcome" hidden>
        <a id="profile-file" download="profile.json">Download profile.json</a>
        and run <code>blurbench predict --profile profile.json</code>
      </p>
    </section>
  `;
  return {
    title: "Benchmark this GPU · blurbench",
    body,
    css,
    data,
    charts: true,
    script: new URL("./main.ts", import.meta.url),
  };
}
