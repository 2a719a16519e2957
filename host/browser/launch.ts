/**
 * Opens a page in a headless Chromium, Chrome or Edge. It is a file, and is driven through a pipe,
 * so nothing listens on the network.
 *
 * @module
 */
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { InputError, messageOf } from "../../support/errors.ts";
import { statOf } from "../files.ts";

const COMMANDS = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "microsoft-edge",
];
const INSTALLED = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
];
const ON_WINDOWS = [
  "Google/Chrome/Application/chrome.exe",
  "Microsoft/Edge/Application/msedge.exe",
];

/** WebGPU on the real GPU where there is one, and on SwiftShader where there is none. */
export const WEBGPU_FLAGS: string[] = ["--enable-unsafe-webgpu", "--enable-gpu"];

/** The browser that a path or a command names, or else the first that is installed. */
export function findBrowser(named?: string): string {
  const onPath = (name: string): string[] =>
    (Deno.env.get("PATH") ?? "").split(delimiter).map((folder) => join(folder, name));
  const roots = ["PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA"].flatMap((name) =>
    Deno.env.get(name) ?? []
  );
  const places = named ? [named, ...onPath(named)] : [
    ...COMMANDS.flatMap(onPath),
    ...INSTALLED,
    ...ON_WINDOWS.flatMap((path) => roots.map((root) => join(root, path))),
  ];
  const found = places.find((path) => statOf(path)?.isFile);
  if (found) return found;
  throw new InputError(
    named
      ? `There is no browser at "${named}".`
      : "No Chromium, Chrome or Edge was found. Install one, or give --browser its path.",
  );
}

/** Opens a document, and gives what `use` makes of it. */
export async function inBrowser<T>(
  executablePath: string,
  document: string,
  use: (page: Page) => Promise<T>,
): Promise<T> {
  const { chromium } = await import("playwright-core").catch((error) => {
    if (!(error instanceof Deno.errors.NotCapable)) throw error;
    throw new InputError("To drive a browser, run Deno with --allow-all.");
  });
  const folder = Deno.makeTempDirSync({ prefix: "blurbench-page-" });
  try {
    Deno.writeTextFileSync(join(folder, "bench.html"), document);
    const args = [...WEBGPU_FLAGS, "--enable-webgpu-developer-features"];
    await using browser = await chromium.launch({
      executablePath,
      args,
      handleSIGINT: false,
      handleSIGTERM: false,
    }).catch((error) => {
      throw new InputError(
        `Cannot start "${executablePath}" as Chromium: ${messageOf(error).split("\n")[0]}`,
      );
    });
    const page = await browser.newPage({ offline: true });
    await page.goto(pathToFileURL(join(folder, "bench.html")).href);
    return await use(page);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}
