/**
 * The `blurbench` command.
 *
 * @module
 */
import { tmpdir } from "node:os";
import { recordExit } from "./journal.ts";
import { needsSupervisor, supervise } from "./supervisor.ts";

// Without it, Mesa prints harmless lines that begin with "error:".
if (Deno.build.os === "linux" && !Deno.env.has("XDG_RUNTIME_DIR")) {
  Deno.env.set("XDG_RUNTIME_DIR", tmpdir());
}

if (import.meta.main && needsSupervisor()) {
  Deno.exitCode = await supervise();
} else {
  // Loaded here, so that a supervisor starts in milliseconds.
  const { runArguments } = await import("./program.ts");
  await runArguments();
  recordExit();
}
