import { dirname } from "node:path";
import type { Policy } from "../../bench/gate/policy.ts";
import { runProgram } from "../../host/programs.ts";
import { InputError } from "../../support/errors.ts";

/** Runs a config's `gate.prepare` in the config's folder. */
export async function prepareSide(
  config: string | undefined,
  command: Policy["prepare"],
  side: string,
): Promise<void> {
  if (command === undefined || config === undefined) return;
  const shell = Deno.build.os === "windows" ? ["cmd", "/d", "/s", "/c"] : ["sh", "-c"];
  const words = typeof command === "string" ? [...shell, command] : command;
  const failure = await runProgram(words, { cwd: dirname(config) });
  if (failure) throw new InputError(`Cannot build the ${side}: gate.prepare ${failure}`);
}
