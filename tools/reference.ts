/**
 * Rewrites the last section of `docs/reference.md` from the commands themselves: `./task reference`.
 *
 * @module
 */
import type { Command } from "commander";
import { fileURLToPath } from "node:url";
import { program } from "../cli/program.ts";
import { writeAtomically } from "../host/files.ts";

/** The page that is partly generated. */
export const REFERENCE_PATH: string = fileURLToPath(
  new URL("../docs/reference.md", import.meta.url),
);
const HEADING = "## Commands\n";

function sectionsOf(command: Command, parents: string[] = []): string[] {
  const words = [...parents, command.name()];
  if (command.commands.length > 0) {
    return command.commands.flatMap((child) => sectionsOf(child, words));
  }
  const help = command.configureHelp({ helpWidth: 100 }).helpInformation()
    .replace(/^ +-h, --help.*\n/m, "").replace(/\nOptions:\n(\n|$)/, "$1").trim();
  return [`### ${words.slice(1).join(" ")}\n\n\`\`\`text\n${help}\n\`\`\`\n`];
}

/** The page, with its commands as they are now. */
export function freshReference(): string {
  const [written] = Deno.readTextFileSync(REFERENCE_PATH).split(HEADING);
  return [written + HEADING, ...sectionsOf(program)].join("\n");
}

if (import.meta.main) writeAtomically(REFERENCE_PATH, freshReference());
