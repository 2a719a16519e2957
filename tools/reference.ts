/**
 * Rewrites the last section of `docs/reference.md` from the commands themselves: `./task reference`.
 *
 * @module
 */
import type { Command } from "commander";
import { fileURLToPath } from "node:url";
import { loadProgram } from "../cli/program.ts";
import { writeAtomically } from "../host/files.ts";

/** The page that is partly generated. */
export const REFERENCE_PATH: string = fileURLToPath(
  new URL("../docs/reference.md", import.meta.url),
);
const HEADING = "## Commands\n";
const HELP_FLAG_LINE = /^ +-h, --help.*\n/m;
const EMPTY_OPTIONS_HEADING = /\nOptions:\n(\n|$)/;

const program = await loadProgram();

function sectionsOf(command: Command, parents: string[] = []): string[] {
  const words = [...parents, command.name()];
  if (command.commands.length > 0) {
    return command.commands.flatMap((child) => sectionsOf(child, words));
  }
  const fullHelp = command.configureHelp({ helpWidth: 100 }).helpInformation();
  const help = fullHelp.replace(HELP_FLAG_LINE, "").replace(EMPTY_OPTIONS_HEADING, "$1").trim();
  return [`### ${words.slice(1).join(" ")}\n\n\`\`\`text\n${help}\n\`\`\`\n`];
}

/** The page, with its commands as their help describes them. */
export function freshReference(): string {
  const [handWritten] = Deno.readTextFileSync(REFERENCE_PATH).split(HEADING);
  return [handWritten + HEADING, ...sectionsOf(program)].join("\n");
}

if (import.meta.main) writeAtomically(REFERENCE_PATH, freshReference());
