/**
 * Keeps the exit code true when something other than the command ends the process. Left alone, Deno
 * exits 1 on an uncaught error, which reads as a regression, and a plug-in may exit with any code.
 *
 * @module
 */
import { writeJson } from "../host/json.ts";
import { cleanUpAll } from "../host/leftovers.ts";
import { EXIT, isInterrupted } from "../host/process.ts";
import { onTemporaryFault } from "../host/temporary.ts";
import { messageOf } from "../support/errors.ts";
import { exitCodeForParent, keptResults } from "./journal.ts";
import { oneLine } from "./output/terminal.ts";

/** Starts a command, and has the process exit with the code that it gives, or else with 2. */
export function runGuarded(command: () => Promise<number>): void {
  let meantCode: number | undefined;
  let isIdle = false;

  function abandon(reason: string): never {
    cleanUpAll();
    const saved = meantCode === undefined ? saveFinished() : "";
    console.error(oneLine(`${reason} ${saved}`));
    meantCode = EXIT.badInput;
    Deno.exit(meantCode);
  }

  onTemporaryFault(({ message }) => abandon(message));
  addEventListener("unhandledrejection", (event) => {
    event.preventDefault();
    abandon(`Stopped by an unhandled rejection: ${described(event.reason)}.`);
  });
  addEventListener("error", (event) => {
    event.preventDefault();
    abandon(`Stopped by an uncaught exception: ${described(event.error ?? event.message)}.`);
  });
  addEventListener("beforeunload", () => {
    isIdle = true;
  });
  addEventListener("unload", () => {
    if (isInterrupted()) return;
    if (meantCode !== undefined) Deno.exit(exitCodeForParent(meantCode));
    abandon(
      isIdle
        ? "Stopped by a promise that never settles. Look at what your plug-in modules await."
        : `Stopped by a module that called exit(${Deno.exitCode}). A plug-in must throw instead.`,
    );
  });

  command().then((code) => {
    meantCode = code;
  });
}

/** An error's message, and the place that it came from if that is known. */
function described(error: unknown): string {
  const stack = error instanceof Error ? error.stack ?? "" : "";
  const place = /^\s+at .*?((?:file|https?):.*:\d+):\d+\)?$/m.exec(stack)?.[1];
  return place ? `${messageOf(error)} (at ${place})` : messageOf(error);
}

/** Saves the run that was under way, if any. Gives a sentence on how that went. */
function saveFinished(): string {
  const kept = keptResults();
  if (!kept) return "";
  try {
    writeJson(kept.path, kept.results);
    return `The finished cases are in ${kept.path}`;
  } catch (error) {
    return messageOf(error);
  }
}
