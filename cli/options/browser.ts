import type { PerformOptions } from "../../host/perform.ts";
import { InputError } from "../../support/errors.ts";
import { oneLine } from "../output/terminal.ts";

/** The flags of a command that can measure in a browser. */
export interface BrowserFlags {
  browser?: string | true;
  browserArg?: string[];
}

/** Where those flags say to measure, with a warning if the browser reaches no GPU. */
export function browserOptions({ browser, browserArg }: BrowserFlags): PerformOptions {
  if (browserArg && !browser) throw new InputError("--browser-arg needs --browser.");
  return { browser, browserArgs: browserArg, onSoftwareAdapter: warnOfSoftware };
}

function warnOfSoftware(name: string): void {
  console.error(oneLine(
    `Warning: the browser reached no GPU, so it uses a software adapter, ${name}. ` +
      "If this machine has a GPU, give the browser the flags that it needs with --browser-arg.",
  ));
}
