import { Command, CommanderError } from "commander";
import manifest from "../deno.json" with { type: "json" };
import { EXIT } from "../host/process.ts";
import { GpuError, InputError, messageOf, UnsupportedError } from "../support/errors.ts";
import { type CommandEntry, commandOf, COMMANDS } from "./command_table.ts";
import { guardConsole, oneLine } from "./output/terminal.ts";

/** Gives a command and its subcommands their parent's way of reporting errors. */
function inheritSettings(command: Command, parent: Command): void {
  command.copyInheritedSettings(parent);
  for (const child of command.commands) inheritSettings(child, command);
}

/** The program with some commands, or with all, ready to parse arguments. */
export async function loadProgram(entries: readonly CommandEntry[] = COMMANDS): Promise<Command> {
  const program = new Command("blurbench")
    .description("Measures GPU blurs for time, and for quality against the exact Gaussian.")
    .version(manifest.version)
    .configureOutput({ outputError: (text) => console.error(oneLine(text)) })
    .exitOverride();
  for (const entry of entries) {
    const command = await entry.load();
    inheritSettings(command, program);
    program.addCommand(command);
  }
  return program;
}

/** Runs the command that the arguments name, and gives the exit code. */
export async function runArguments(): Promise<number> {
  guardConsole();
  const named = commandOf(Deno.args);
  try {
    // The help, and the suggestion for a mistyped name, need every command.
    const program = await loadProgram(named ? [named] : COMMANDS);
    await program.parseAsync(Deno.args, { from: "user" });
  } catch (error) {
    return reportFailure(error);
  }
  const judges = named?.name === "gate" || named?.name === "compare";
  if (judges || Deno.exitCode !== EXIT.regression) return Deno.exitCode;
  console.error(
    "A module set the exit code to 1, which means a regression. It must throw instead.",
  );
  return EXIT.badInput;
}

/** Prints why a command failed, and gives its exit code. */
function reportFailure(error: unknown): number {
  // Commander has printed its own.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.badInput;
  if (error instanceof UnsupportedError) {
    console.error(`Cannot do that: ${oneLine(error.message)}.`);
  } else if (error instanceof InputError || error instanceof GpuError) {
    console.error(oneLine(error.message));
  } else {
    console.error(error instanceof Error ? error.stack : messageOf(error));
  }
  // Never 1, which means a regression.
  return error instanceof GpuError ? EXIT.gpuFault : EXIT.badInput;
}
