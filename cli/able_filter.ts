import { findFilter } from "../filters/catalogue.ts";
import { drawsShape, type Filter } from "../filters/filter.ts";
import type { Shape } from "../image/shapes.ts";
import { InputError } from "../support/errors.ts";

/** The filter that `id` names, if it can do all that is asked. The error names those that can. */
export function ableFilter(
  id: string,
  known: readonly Filter[],
  { shape, levels, varying }: { shape?: Shape; levels?: number; varying?: boolean },
): Filter {
  const lackOf = (filter: Filter): string | undefined => {
    if (varying && !filter.takes?.includes("blurMap")) return "cannot vary its blur by pixel";
    if (shape && !drawsShape(filter, shape)) return `cannot draw the ${shape.name}`;
    if (levels !== undefined && !filter.takes?.includes("levels")) return "has no levels";
  };
  const filter = findFilter(id, known);
  const lack = lackOf(filter);
  if (!lack) return filter;
  const able = known.filter((other) => !lackOf(other)).map((other) => other.id).join(", ");
  throw new InputError(`"${filter.id}" ${lack}. ${able ? `Use ${able}.` : "No filter does both."}`);
}
