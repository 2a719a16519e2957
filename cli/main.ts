/**
 * The `blurbench` command.
 *
 * @module
 */
import { CommanderError } from "commander";
import { tmpdir } from "node:os";
import { EXIT } from "../host/process.ts";
import { GpuError, InputError, messageOf, UnsupportedError } from "../support/errors.ts";
import { oneLine } from "./output/terminal.ts";
import { program } from "./program.ts";

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.badInput;
  if (error instanceof UnsupportedError) {
    console.error(`Cannot do that: ${oneLine(error.message)}.`);
  } else if (error instanceof InputError || error instanceof GpuError) {
    console.error(oneLine(error.message));
  } else console.error(error instanceof Error ? error.stack : messageOf(error));
  // Never 1, which means a regression.
  return error instanceof GpuError ? EXIT.gpuFault : EXIT.badInput;
}

// Without it, Mesa prints harmless lines that begin with "error:".
if (Deno.build.os === "linux" && !Deno.env.has("XDG_RUNTIME_DIR")) {
  Deno.env.set("XDG_RUNTIME_DIR", tmpdir());
}

try {
  await program.parseAsync(Deno.args, { from: "user" });
} catch (error) {
  Deno.exitCode = exitCodeOf(error);
}
