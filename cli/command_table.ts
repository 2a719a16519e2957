/**
 * Every command, in the order of the help. A command's code loads only when it is asked for, so a
 * supervisor can read this table and still start in milliseconds.
 *
 * @module
 */
import type { Command } from "commander";

/** What is known of a command before its code is loaded. */
export interface CommandEntry {
  name: string;
  /** Whether it may open a device, and so runs under a supervisor. */
  usesGpu: boolean;
  load(): Promise<Command>;
}

/** The commands of `blurbench`. */
export const COMMANDS: readonly CommandEntry[] = [
  {
    name: "run",
    usesGpu: true,
    load: async () => (await import("./commands/run.ts")).runCommand,
  },
  {
    name: "apply",
    usesGpu: true,
    load: async () => (await import("./commands/apply.ts")).applyCommand,
  },
  {
    name: "score",
    usesGpu: false,
    load: async () => (await import("./commands/score.ts")).scoreCommand,
  },
  {
    name: "recommend",
    usesGpu: true,
    load: async () => (await import("./commands/recommend.ts")).recommendCommand,
  },
  {
    name: "predict",
    usesGpu: true,
    load: async () => (await import("./commands/predict.ts")).predictCommand,
  },
  {
    name: "profile",
    usesGpu: true,
    load: async () => (await import("./commands/profile.ts")).profileCommand,
  },
  {
    name: "gate",
    usesGpu: true,
    load: async () => (await import("./commands/gate.ts")).gateCommand,
  },
  {
    name: "page",
    usesGpu: false,
    load: async () => (await import("./commands/page.ts")).pageCommand,
  },
  {
    name: "fit",
    usesGpu: true,
    load: async () => (await import("./commands/fit.ts")).fitCommand,
  },
  {
    name: "inspect",
    usesGpu: true,
    load: async () => (await import("./commands/inspect.ts")).inspectCommand,
  },
  {
    name: "compare",
    usesGpu: false,
    load: async () => (await import("./commands/compare.ts")).compareCommand,
  },
  {
    name: "init",
    usesGpu: true,
    load: async () => (await import("./commands/init.ts")).initCommand,
  },
  {
    name: "list",
    usesGpu: false,
    load: async () => (await import("./commands/list.ts")).listCommand,
  },
  {
    name: "doctor",
    usesGpu: true,
    load: async () => (await import("./commands/doctor.ts")).doctorCommand,
  },
  {
    name: "report",
    usesGpu: false,
    load: async () => (await import("./commands/report.ts")).reportCommand,
  },
  {
    name: "merge",
    usesGpu: false,
    load: async () => (await import("./commands/merge.ts")).mergeCommand,
  },
  {
    name: "history",
    usesGpu: false,
    load: async () => (await import("./commands/history.ts")).historyCommand,
  },
  {
    name: "paper",
    usesGpu: true,
    load: async () => (await import("./commands/paper.ts")).paperCommand,
  },
  {
    name: "export",
    usesGpu: false,
    load: async () => (await import("./commands/export.ts")).exportCommand,
  },
];

/** The command that a command line begins with, if it begins with one. */
export function commandOf(args: readonly string[]): CommandEntry | undefined {
  return COMMANDS.find(({ name }) => name === args[0]);
}
