import type { Filter } from "../filter.ts";
import { planStages } from "../taps/chain.ts";
import { centre } from "../taps/patterns.ts";

/** The floor for time. */
export const copy: Filter = {
  id: "copy",
  family: "baseline",
  summary: "One tap and no blur: the least time that any full-screen filter can take.",
  ranked: false,
  plan: (request) => planStages(request, [{ label: "copy", taps: centre() }]),
};
