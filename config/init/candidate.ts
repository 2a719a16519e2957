/**
 * One way to run a user's shaders, and the passes of a pipeline file that it comes to.
 *
 * @module
 */
import type { PassSpec } from "../../plugins/pipeline/file.ts";
import type { Uniform } from "../../plugins/pipeline/reflect.ts";
import type { Axis, RankedRole } from "./roles.ts";

/** A pass that compiles, but has no values or size yet. */
export interface Draft {
  spec: PassSpec;
  /** The uniforms that it reads and gives no value itself. */
  uniforms: Uniform[];
  /** For a compute shader whose workgroup is one row of threads, how many it has. */
  threadsInRow?: number;
  /** What was assumed to make it compile. */
  doubts: string[];
}

/** The ways to arrange passes, each with what it is called for people. */
export const LAYOUTS = {
  single: "one pass",
  separable: "separable, across and then down",
  lines: "separable, with workgroups along rows and then along columns",
  kawase: "a Kawase blur of four passes",
  pyramid: "a pyramid, down and then up",
  inPlace: "a pyramid in full-size textures, down and then up",
  sequence: "each shader in turn",
} as const;
/** One of {@linkcode LAYOUTS}. */
export type Layout = keyof typeof LAYOUTS;

/** Passes in a layout, with a role for each uniform by its name. */
export interface Candidate {
  drafts: readonly Draft[];
  layout: Layout;
  roles: ReadonlyMap<string, RankedRole>;
}

/** The names in arithmetic, or the numbers, that size a candidate. */
export interface Sizes {
  size: string;
  levels: string | number;
}

/** A pyramid has three levels, unless its levels are all that sizes it. */
export const USUAL_SIZES: Sizes = { size: "radius", levels: 3 };
const KAWASE_PASSES = 4;

/** The layouts to try for some shaders. Kawase's is tried only on what works as one pass. */
export function layoutsFor(drafts: readonly Draft[]): Layout[] {
  if (drafts.length > 2) return ["sequence"];
  const lines: Layout[] = drafts.every(({ threadsInRow }) => threadsInRow) ? ["lines"] : [];
  if (drafts.length === 1) return ["single", "separable", ...lines];
  return ["pyramid", "separable", ...lines, "inPlace"];
}

/** Whether a layout halves the image. */
export function isPyramid(layout: Layout): boolean {
  return layout === "pyramid" || layout === "inPlace";
}

/** Whether one of a candidate's uniforms takes the blur's size in this way. */
export function hasSizing({ roles }: Candidate, sizing: RankedRole["sizing"]): boolean {
  return roles.values().some((role) => role.sizing === sizing);
}

/** A candidate's passes. */
export function passesOf(candidate: Candidate, { size, levels }: Sizes = USUAL_SIZES): PassSpec[] {
  const { drafts, layout, roles } = candidate;
  const hasOwnNumber = hasSizing(candidate, "number") || hasSizing(candidate, "uv");
  function pass({ spec, uniforms }: Draft, axis: Axis, passSize = size): PassSpec {
    const context = { axis, size: passSize, step: hasOwnNumber ? "1" : passSize };
    const values = uniforms.map(({ name }) => [name, roles.get(name)!.value(context)]);
    return values.length > 0 ? { ...spec, uniforms: Object.fromEntries(values) } : spec;
  }
  const lastLevel = typeof levels === "number" ? levels - 1 : `${levels} - 1`;
  const first = drafts[0]!;
  const last = drafts.at(-1)!;
  switch (layout) {
    case "single":
      return [pass(first, "both")];
    case "separable":
      return [pass(first, "x"), pass(last, "y")];
    case "lines":
      return [
        { ...pass(first, "x"), workgroups: [`ceil(width / ${first.threadsInRow})`, "height"] },
        { ...pass(last, "y"), workgroups: [`ceil(height / ${last.threadsInRow})`, "width"] },
      ];
    case "kawase":
      return [{ ...pass(first, "both", `${size} * (i + 0.5)`), repeat: KAWASE_PASSES }];
    case "pyramid":
      return [
        { ...pass(first, "both"), repeat: levels, scale: "1 / 2 ^ (i + 1)" },
        { ...pass(last, "both"), repeat: levels, scale: `1 / 2 ^ (${lastLevel} - i)` },
      ];
    case "inPlace":
      return drafts.map((draft) => ({ ...pass(draft, "both"), repeat: levels }));
    case "sequence":
      return drafts.map((draft, index) => pass(draft, index % 2 === 0 ? "x" : "y"));
  }
}
