import { encode } from "fast-png";
import type { Environment } from "../bench/results/results.ts";
import { PHOTOGRAPH_FILES } from "../fixtures/photographs.ts";
import type { Platform } from "../support/platform.ts";

/** What a page gives its platform, since it can fetch nothing. */
export interface PageAssets {
  /** The scripts of the scoring workers, of the report and of its charts. */
  scripts: { scoring: string; report: string; charts: string };
  /** The standard photographs that it needs, as PNG in base64. */
  photographs: Record<string, string>;
  /** The commit that the page was built at and, where a command drives it, the machine. */
  about:
    & Pick<Environment, "commit" | "dirty">
    & Partial<Pick<Environment, "os" | "cpu" | "browser">>;
}

/** The browser that a user agent string stands for, such as `Chrome 141`. */
export function browserName(agent: string): string {
  // Most claim to be Chrome and Safari too, so those are tried last.
  const names = {
    Edg: "Edge",
    OPR: "Opera",
    SamsungBrowser: "Samsung Internet",
    Firefox: "Firefox",
    FxiOS: "Firefox",
    CriOS: "Chrome",
    Chrome: "Chrome",
    Version: "Safari",
  };
  for (const [token, name] of Object.entries(names)) {
    const version = new RegExp(`${token}/(\\d+)`).exec(agent)?.[1];
    if (version) return `${name} ${version}`;
  }
  return "an unknown browser";
}

function systemName(agent: string): string {
  // Android's user agent names Linux first.
  const tokens = agent.replace("Linux; Android", "Android");
  return /Android|iPhone|iPad|Windows|Mac OS|CrOS|Linux/.exec(tokens)?.[0] ?? "unknown";
}

/** A browser's page or worker. */
export function browserPlatform(
  { scripts, photographs, about }: PageAssets,
  whenVisible?: Platform["whenVisible"],
): Platform {
  for (const [name, png] of Object.entries(photographs)) {
    PHOTOGRAPH_FILES.set(name, Uint8Array.fromBase64(png));
  }
  const { gpu, hardwareConcurrency, userAgent } = navigator;
  return {
    gpu,
    now: () => performance.now(),
    whenVisible,
    waitsBlock: false,
    threads: hardwareConcurrency,
    // Scoring is the only work that a run hands out, and the report's the only script that it inlines.
    startWorker: () => startScript(scripts.scoring),
    bundle: () => Promise.resolve(scripts.report),
    chartLibrary: () => Promise.resolve(scripts.charts),
    cached: (_, compute) => compute(),
    pictureUrl: (data, { width, height }) =>
      Promise.resolve(
        `data:image/png;base64,${encode({ width, height, channels: 4, data }).toBase64()}`,
      ),
    describe: () => ({
      deno: "",
      browser: browserName(userAgent),
      os: systemName(userAgent),
      cpu: `${hardwareConcurrency} threads`,
      ...about,
    }),
  };
}

/** Starts a worker from the text of its script. */
export function startScript(script: string): Worker {
  return new Worker(URL.createObjectURL(new Blob([script], { type: "text/javascript" })));
}
