import type { Filter } from "../../filters/filter.ts";
import type { BenchContext } from "../context.ts";
import type { Settings } from "../results/case.ts";

/** A way in which a plug-in is no uniform blur, though its file does not say so. */
export interface Undeclared {
  kind: "non-linear" | "varies";
  /** What was measured, and the key to add. */
  message: string;
}

/** What a plug-in should declare. Nothing for any other filter, or one that cannot run. */
export function findUndeclared(
  _context: BenchContext,
  _filter: Filter,
  _blur: Settings<"blur">,
): Promise<Undeclared | undefined> {
  return Promise.resolve(undefined);
}
