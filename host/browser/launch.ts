/**
 * Opens a page in a headless Chromium, Chrome or Edge. It is a file, and is driven through a pipe,
 * so nothing listens on the network.
 *
 * @module
 */
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import type { BrowserContext, Page } from "playwright-core";
import { ADAPTER_TRIES } from "../../gpu/adapter.ts";
import { InputError, messageOf } from "../../support/errors.ts";
import { statOf } from "../files.ts";
import { TemporaryFolder } from "../temporary.ts";
import { browserArgsOf, flagSetsFor } from "./flags.ts";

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

/** How long flags that are on trial have to start the browser, and then to give a device. */
const TRIAL_MS = 20_000;

/** The adapter that a browser's pages get. */
export interface BrowserAdapter {
  name: string;
  /** It is a CPU rasteriser, such as SwiftShader. */
  isSoftware: boolean;
}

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

/**
 * Opens a document, and gives what `use` makes of it. The browser has the first of `flagSets` that
 * reaches a GPU, or else the last.
 */
export async function inBrowser<T>(
  executablePath: string,
  document: string,
  use: (page: Page, adapter?: BrowserAdapter) => Promise<T>,
  flagSets: readonly string[][] = flagSetsFor(browserArgsOf()),
): Promise<T> {
  const { chromium } = await import("playwright-core").catch((error) => {
    if (!(error instanceof Deno.errors.NotCapable)) throw error;
    throw new InputError("To drive a browser, run Deno with --allow-all.");
  });
  using folder = new TemporaryFolder("page");
  const url = pathToFileURL(folder.write("bench.html", new TextEncoder().encode(document))).href;
  // Its files go in our folder, to be removed with it. Chromium ends when its pipe to us closes.
  const launch = (args: string[], timeout?: number): Promise<BrowserContext> =>
    chromium.launchPersistentContext(join(folder.path, crypto.randomUUID()), {
      executablePath,
      args,
      timeout,
      artifactsDir: folder.path,
      offline: true,
      handleSIGINT: false,
      handleSIGTERM: false,
    });
  try {
    for (const args of flagSets.slice(0, -1)) {
      // Flags that do not suit a driver can stop the browser from starting, or crash its page.
      await using browser = await launch(args, TRIAL_MS).catch(() => undefined);
      const page = browser && await openPage(browser, url).catch(() => undefined);
      const adapter = page && await workingAdapter(page);
      if (page && adapter && !adapter.isSoftware) return await use(page, adapter);
    }

    await using browser = await launch(flagSets.at(-1)!).catch((error) => {
      throw new InputError(
        `Cannot start "${executablePath}" as Chromium: ${messageOf(error).split("\n")[0]}`,
      );
    });
    const page = await openPage(browser, url);
    return await use(page, await workingAdapter(page));
  } catch (error) {
    // A full disk crashes a browser, or keeps it from starting.
    folder.requireRoom();
    throw error;
  }
}

async function openPage(browser: BrowserContext, url: string): Promise<Page> {
  const page = browser.pages()[0] ?? await browser.newPage();
  await page.goto(url);
  return page;
}

/** The adapter that a page gets, unless it gets none, crashes or hangs on a first submission. */
async function workingAdapter(page: Page): Promise<BrowserAdapter | undefined> {
  const tried = page.evaluate(async (maxTries) => {
    // This runs in the page, where `requestAdapter` of gpu/adapter.ts cannot be imported.
    let adapter: GPUAdapter | null = null;
    for (let tries = 0; !adapter && tries < maxTries; tries++) {
      adapter = await navigator.gpu.requestAdapter({ powerPreference: "high-performance" });
    }
    const device = await adapter!.requestDevice();
    device.queue.submit([device.createCommandEncoder().finish()]);
    await device.queue.onSubmittedWorkDone();
    device.destroy();
    const { description, architecture, isFallbackAdapter } = adapter!.info;
    return { description, architecture, isFallbackAdapter };
  }, ADAPTER_TRIES).catch(() => undefined);
  const overdue = Promise.withResolvers<undefined>();
  const timer = setTimeout(() => overdue.resolve(undefined), TRIAL_MS);
  const info = await Promise.race([tried, overdue.promise]);
  clearTimeout(timer);
  if (!info) return undefined;
  const name = info.description || info.architecture;
  const isSoftware = info.isFallbackAdapter || /llvmpipe|swiftshader|basic render/i.test(name);
  return { name, isSoftware };
}
