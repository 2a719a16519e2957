import { fileURLToPath } from "node:url";

const MAIN = fileURLToPath(new URL("../cli/main.ts", import.meta.url));

/** What a program prints. It throws if the program fails. */
export function outputOf(program: string, args: string[], options?: Deno.CommandOptions): string {
  const output = new Deno.Command(program, { ...options, args }).outputSync();
  const text = new TextDecoder();
  if (output.success) return text.decode(output.stdout);
  // Standard error that was sent elsewhere cannot be read here.
  throw new Error(options?.stderr ? `failed: ${args.join(" ")}` : text.decode(output.stderr));
}

/** What `blurbench` prints, given words with spaces between them. `flags` are for Deno itself. */
export function runCli(words: string, options: Deno.CommandOptions, flags: string[] = []): string {
  return outputOf(Deno.execPath(), ["run", "-A", ...flags, MAIN, ...words.split(" ")], options);
}
