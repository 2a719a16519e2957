import { parseResults } from "../bench/results/parse.ts";
import type { Results } from "../bench/results/results.ts";
import { InputError } from "../support/errors.ts";

/** Checks the argument `name` of `caller`, which should be the results of any release. */
export function resultsArgument(caller: string, name: string, value: unknown): Results {
  if (value instanceof Promise) {
    throw new InputError(`${caller}(): "${name}" is a promise. Await it first.`);
  }
  if (typeof value === "string" || value instanceof URL) {
    throw new InputError(
      `${caller}(): "${name}" must be results, not a path or text. ` +
        "Pass JSON.parse(await Deno.readTextFile(path)).",
    );
  }
  return parseResults(value, name);
}
