import { Command } from "commander";
import { VERSION } from "../bench/environment.ts";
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
import { oneLine } from "./terminal.ts";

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
