import { parseArgs } from "node:util";
import { Command, type ParseOptionsResult } from "commander";
import { removeLastOutputs } from "../../ci/gate/last_outputs.ts";

/** A command that writes a comparison. It clears the last one first, since even a flag can be wrong. */
export class ComparingCommand extends Command {
  override parseOptions(args: string[]): ParseOptionsResult {
    const { values } = parseArgs({
      args,
      strict: false,
      options: {
        out: { type: "string" },
        config: { type: "string" },
        help: { type: "boolean", short: "h" },
      },
    });
    const pathOf = (value: unknown): string | undefined =>
      typeof value === "string" ? value : undefined;
    if (!values.help) removeLastOutputs({ out: pathOf(values.out), config: pathOf(values.config) });
    return super.parseOptions(args);
  }
}
