/**
 * Checks that a pipeline's own vertex stages fill their targets, by drawing each in white and
 * counting the texels that stay black.
 *
 * @module
 */
import type { Filter } from "../../filters/filter.ts";
import type { Gpu } from "../../gpu/device.ts";
import { drawnRect, intersection } from "../../gpu/drawn_area.ts";
import {
  type Binding,
  dispatchCovering,
  type FragmentPass,
  INPUT,
  OUTPUT,
  type Pass,
  type Plan,
  type Rect,
  textureOf,
  type TextureSpec,
} from "../../gpu/plan.ts";
import { compile } from "../../gpu/program.ts";
import { Workspace } from "../../gpu/workspace.ts";
import type { Size } from "../../image/image.ts";
import { InputError } from "../../support/errors.ts";

/** A pass leaves texels undrawn. The file is at fault and not one case, so the command ends. */
export class UndrawnError extends InputError {}

const FORMAT = "rgba8unorm";
const ONE_TEXEL = { width: 1, height: 1 };

const WHITE = "@fragment fn main() -> @location(0) vec4f { return vec4f(1.0); }";

const COUNT_BLACK = `@compute @workgroup_size(WORKGROUP_X, WORKGROUP_Y)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let texel = vec2i(id.xy);
  if (any(texel >= vec2i(needed.width, needed.height))) { return; }
  if (textureLoad(mask, texel + vec2i(needed.x, needed.y), 0).r == 0.0) {
    atomicAdd(&undrawn[0], 1u);
  }
}`;

/** Throws `UndrawnError` if a pass of a pipeline file's plan does not draw all that it must. */
export async function requireCoverage(gpu: Gpu, filter: Filter, plan: Plan): Promise<void> {
  const { plugin } = filter;
  if (plugin?.kind !== "pipeline") return;
  const drawn = plan.passes.filter((pass): pass is FragmentPass =>
    pass.kind === "fragment" && pass.vertex !== undefined
  );
  if (drawn.length === 0) return;

  const region = filter.region?.(plan);
  const needed = drawn.map((pass) => neededRect(plan, pass, region));
  const counting = countingPlan(plan, drawn, needed);
  using workspace = await Workspace.open(gpu, { image: ONE_TEXEL, format: FORMAT });
  const program = await compile(workspace, counting);
  const counts = await program.compute(Object.keys(counting.buffers!));
  for (const [index, { label, vertex }] of drawn.entries()) {
    const [undrawn] = new Uint32Array(counts[index]!);
    if (undrawn === 0) continue;
    const { width, height } = needed[index]!;
    throw new UndrawnError(
      `${plugin.path}: the vertex shader of "${label}" leaves ${undrawn} of ${width}×${height} ` +
        `texels undrawn, with ${vertex!.count} vertices. Set the pass's "attributes", "vertices" ` +
        'and "topology", and any projection in "uniforms", as your engine does. If it is meant to ' +
        'draw only a part, give that as its "scissor".',
    );
  }
}

/** The texels that a pass must draw: those in its scissor and viewport, and of the output, its region. */
function neededRect(plan: Plan, pass: FragmentPass, region?: Rect): Rect {
  const rect = drawnRect(plan, pass);
  return region && pass.targets.includes(OUTPUT) ? intersection(rect, region) : rect;
}

/** A plan with a buffer for each of the `drawn` passes, which gets its count of undrawn texels. */
function countingPlan(plan: Plan, drawn: readonly FragmentPass[], needed: readonly Rect[]): Plan {
  const textures: Record<string, TextureSpec> = {};
  const buffers: Plan["buffers"] = {};
  const passes: Pass[] = [copyOfInput(OUTPUT)];
  const nameOf = (role: string, { width, height }: Size): string => {
    const name = `${role} ${width}x${height}`;
    textures[name] = { width, height, format: FORMAT };
    return name;
  };
  // A vertex stage may ask for a source's size, so each has a blank of that size in its place.
  const standIn = (bound: Binding): Binding => {
    if (!("texture" in bound)) return bound;
    const texture = nameOf("blank", textureOf(plan, bound.texture));
    const isWritten = passes.some((pass) => pass.kind === "taps" && pass.target === texture);
    if (!isWritten) passes.push(copyOfInput(texture));
    return { texture };
  };

  for (const [index, { label, targets, vertex, viewport, bindings }] of drawn.entries()) {
    const size = textureOf(plan, targets[0]!);
    // A pass with a viewport keeps the rest of its target, so it cannot share a mask.
    const mask = nameOf(viewport ? `mask ${index}` : "mask", size);
    const buffer = `undrawn ${index}`;
    buffers[buffer] = { data: new Int32Array(1) };
    const standIns = Object.entries(bindings).map(([name, bound]) => [name, standIn(bound)]);
    passes.push({
      kind: "fragment",
      label,
      code: WHITE,
      vertex,
      viewport,
      targets: [mask],
      bindings: Object.fromEntries(standIns),
      declaresBindings: true,
    }, {
      kind: "compute",
      label: "count undrawn texels",
      code: COUNT_BLACK,
      bindings: {
        mask: { texture: mask },
        needed: { uniform: { i32: { ...needed[index]! } } },
        undrawn: { buffer, element: "atomic<u32>", writable: true },
      },
      ...dispatchCovering(size),
    });
  }
  return { ...ONE_TEXEL, format: FORMAT, textures, buffers, passes };
}

function copyOfInput(target: string): Pass {
  return {
    kind: "taps",
    label: "fill",
    target,
    taps: [{ source: INPUT, dx: 0, dy: 0, weight: 1 }],
  };
}
