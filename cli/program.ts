import { Command, CommanderError } from "commander";
import { VERSION } from "../bench/context.ts";
import { EXIT } from "../host/process.ts";
import { GpuError, InputError, messageOf, UnsupportedError } from "../support/errors.ts";
import { applyCommand } from "./commands/apply.ts";
import { compareCommand } from "./commands/compare.ts";
import { doctorCommand } from "./commands/doctor.ts";
import { exportCommand } from "./commands/export.ts";
import { fitCommand } from "./commands/fit.ts";
import { gateCommand } from "./commands/gate.ts";
import { historyCommand } from "./commands/history.ts";
import { initCommand } from "./commands/init.ts";
import { inspectCommand } from "./commands/inspect.ts";
import { listCommand } from "./commands/list.ts";
import { mergeCommand } from "./commands/merge.ts";
import { pageCommand } from "./commands/page.ts";
import { paperCommand } from "./commands/paper.ts";
import { recommendCommand } from "./commands/recommend.ts";
import { reportCommand } from "./commands/report.ts";
import { runCommand } from "./commands/run.ts";
import { scoreCommand } from "./commands/score.ts";
import { oneLine } from "./output/terminal.ts";

const COMMANDS = [
  runCommand,
  applyCommand,
  scoreCommand,
  recommendCommand,
  gateCommand,
  pageCommand,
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

function inherit(command: Command, parent: Command): Command {
  command.copyInheritedSettings(parent);
  for (const child of command.commands) inherit(child, command);
  return command;
}

/** Every command, ready to parse arguments. */
export const program: Command = new Command("blurbench")
  .description("Measures GPU blurs for time, and for quality against the exact Gaussian.")
  .version(VERSION)
  .configureOutput({ outputError: (text) => console.error(oneLine(text)) })
  .exitOverride();
for (const command of COMMANDS) program.addCommand(inherit(command, program));

/** Runs the command that the arguments name, and sets the exit code. */
export async function runArguments(): Promise<void> {
  try {
    await program.parseAsync(Deno.args, { from: "user" });
  } catch (error) {
    Deno.exitCode = exitCodeOf(error);
  }
}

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
