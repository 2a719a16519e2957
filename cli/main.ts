/**
 * The `blurbench` command.
 *
 * @module
 */
import { tmpdir } from "node:os";
import { EXIT } from "../host/process.ts";
import { messageOf } from "../support/errors.ts";
import { exitCodeForParent } from "./journal.ts";
import { oneLine } from "./output/terminal.ts";
import { needsSupervisor, supervise } from "./supervisor.ts";

// Without it, Mesa prints harmless lines that begin with "error:".
if (Deno.build.os === "linux" && !Deno.env.has("XDG_RUNTIME_DIR")) {
  Deno.env.set("XDG_RUNTIME_DIR", tmpdir());
}

try {
  if (import.meta.main && needsSupervisor()) {
    Deno.exitCode = exitCodeForParent(await supervise());
  } else {
    // Loaded here, so that a supervisor starts in milliseconds.
    const { runGuarded } = await import("./exit_guard.ts");
    const { runArguments } = await import("./program.ts");
    runGuarded(runArguments);
  }
} catch (error) {
  console.error(oneLine(messageOf(error)));
  Deno.exitCode = EXIT.badInput;
}
