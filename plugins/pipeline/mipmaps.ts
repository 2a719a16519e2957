import { withMipmaps } from "../../gpu/mipmaps/with_mipmaps.ts";
import type { Plan } from "../../gpu/plan.ts";
import type { PassSpec } from "./file.ts";

/** A pipeline's plan with the mip levels that it reads. `specs` has one for each shader pass. */
export function withPipelineMipmaps(plan: Plan, specs: readonly PassSpec[]): Plan {
  const remaining = [...specs];
  const passes = plan.passes.map((pass) => {
    const mipmaps = "code" in pass ? remaining.shift()?.mipmaps : undefined;
    return mipmaps === undefined ? pass : { ...pass, mipmaps };
  });
  return withMipmaps({ ...plan, passes });
}
