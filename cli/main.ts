/**
 * The `blurbench` command.
 *
 * @module
 */
import { Command, CommanderError } from "commander";
import { tmpdir } from "node:os";
import { VERSION } from "../bench/environment.ts";
import { GpuError, InputError, messageOf, UnsupportedError } from "../support/errors.ts";
import { applyCommand } from "./apply.ts";
import { compareCommand } from "./compare.ts";
import { doctorCommand } from "./doctor.ts";
import { exportCommand } from "./export.ts";
import { fitCommand } from "./fit.ts";
import { gateCommand } from "./gate.ts";
import { historyCommand } from "./history.ts";
import { initCommand } from "./init.ts";
import { inspectCommand } from "./inspect.ts";
import { listCommand } from "./list.ts";
import { mergeCommand } from "./merge.ts";
import { paperCommand } from "./paper.ts";
import { recommendCommand } from "./recommend.ts";
import { reportCommand } from "./report.ts";
import { runCommand } from "./run.ts";
import { EXIT, oneLine } from "./terminal.ts";

const COMMANDS = [
  runCommand,
  applyCommand,
  recommendCommand,
  gateCommand,
  fitCommand,
  inspectCommand,
  compareCommand,
  initCommand,
  listCommand,
  doctorCommand,
  reportCommand,
  mergeCommand,
  historyCommand,
  paperCommand,
  exportCommand,
];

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

function inherit(command: Command, parent: Command): Command {
  command.copyInheritedSettings(parent);
  for (const child of command.commands) inherit(child, command);
  return command;
}

// Without it, Mesa prints harmless lines that begin with "error:".
if (Deno.build.os === "linux" && !Deno.env.has("XDG_RUNTIME_DIR")) {
  Deno.env.set("XDG_RUNTIME_DIR", tmpdir());
}

const program = new Command("blurbench")
  .description("Measures GPU blurs for time, and for quality against the exact Gaussian.")
  .version(VERSION)
  .configureOutput({ outputError: (text) => console.error(oneLine(text)) })
  .exitOverride();
for (const command of COMMANDS) program.addCommand(inherit(command, program));

try {
  await program.parseAsync(Deno.args, { from: "user" });
} catch (error) {
  Deno.exitCode = exitCodeOf(error);
}
