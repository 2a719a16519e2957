/**
 * Declares a stage's inputs and outputs. GL links two stages by name, and Vulkan by location.
 *
 * @module
 */
import { shapeOf } from "./constants.ts";
import { Locations, MAX_LOCATIONS } from "./locations.ts";
import { escaped } from "./names.ts";
import type { ParsedStage } from "./stage.ts";
import { refusal } from "./syntax.ts";
import { declaratorOf, storageOf, type Variable } from "./variables.ts";

/** How a stage's inputs and outputs are written in Vulkan GLSL. */
export interface Wiring {
  /** Declarations that go before the author's code. */
  head: string[];
  /** What stands for a variable. Any other input or output becomes a plain global. */
  declarations: Map<Variable, string>;
  /** Statements that run after the author's `main`. */
  ending: string[];
}

/** A value that passes between the stages: a variable, or a member of a block. */
interface Varying {
  variable: Variable;
  /** The variable itself, or its block. */
  owner: Variable;
  /** What GL links it by. */
  key: string;
  location?: number;
  /** The type of each location that it fills, and how the value there is selected. */
  slots: { type: string; selector: string }[];
}

/** The longest array of varyings: 32 locations of four floats, the most that GPUs have. */
const MAX_ELEMENTS = 128;
const INTERPOLATIONS = ["flat", "noperspective", "centroid", "sample"];
/** In clip space, depth starts at -1 in GL and at 0 in WebGPU. */
const TO_WEBGPU_DEPTH = "gl_Position.z = 0.5 * (gl_Position.z + gl_Position.w);";

/** Whether a variable is an input or an output in some stage. */
export function isInterface(variable: Variable): boolean {
  return ["attribute", "varying", "in", "out"].includes(storageOf(variable) ?? "");
}

/** An input or output as a plain global. A named block becomes a struct. */
export function asGlobal(variable: Variable): string {
  const members = variable.members?.map((member) => `${declaratorOf(member)};`).join(" ");
  if (!members) return `${declaratorOf(variable)};`;
  if (!variable.name) return members;
  return `struct ${variable.type} { ${members} }; ${declaratorOf(variable)};`;
}

/** Wires a pass's main stage, and its vertex stage if it has one. */
export function link(main: ParsedStage, vertex?: ParsedStage): { main: Wiring; vertex: Wiring } {
  const blank = (): Wiring => ({ head: [], declarations: new Map(), ending: [] });
  const wirings = { main: blank(), vertex: blank() };
  const foreign = main.stage === "compute" ? ["attribute", "varying", "in", "out"] : ["attribute"];
  const [stray] = usedWith(main, foreign);
  if (stray) {
    throw refusal(
      main.unit,
      stray.node,
      `a ${main.stage} shader cannot have the ${storageOf(stray)} "${stray.name}".`,
    );
  }
  if (main.stage === "compute") return wirings;
  wireColor(main, wirings.main);
  if (vertex) {
    wireAttributes(vertex, wirings.vertex);
    wireVaryings(main, vertex, wirings);
    wirings.vertex.ending.push(TO_WEBGPU_DEPTH);
  } else {
    wireUv(main, wirings.main);
  }
  return wirings;
}

/** Whether a declaration only says again what GLSL declares. */
export function isBuiltIn({ name, type }: Variable): boolean {
  return name.startsWith("gl_") || type.startsWith("gl_");
}

function declaredWith({ variables }: ParsedStage, storages: string[]): Variable[] {
  return variables.filter((one) => storages.includes(storageOf(one) ?? "") && !isBuiltIn(one));
}

function usedWith(parsed: ParsedStage, storages: string[]): Variable[] {
  return declaredWith(parsed, storages).filter((variable) => parsed.uses(variable));
}

function wireColor(fragment: ParsedStage, wiring: Wiring): void {
  const { unit, constants } = fragment;
  const outputs = usedWith(fragment, ["out"]);
  const extra =
    outputs.find(({ layout, sizes }) =>
      constants.scalar(layout.get("location")) || constants.scalar(layout.get("index")) ||
      sizes.some((size) => constants.scalar(size) !== 1)
    ) ?? outputs[1];
  if (extra) {
    throw refusal(
      unit,
      extra.node,
      `multiple render targets are not supported, and "${extra.name}" writes past the first. Give each result a pass of its own.`,
    );
  }
  const [color] = outputs;
  if (!color) return;
  const padding =
    { float: ", 0.0, 0.0, 1.0", vec2: ", 0.0, 1.0", vec3: ", 1.0", vec4: "" }[color.type];
  if (padding === undefined) {
    throw refusal(
      unit,
      color.node,
      `"${color.name}" is a ${color.type}, and only float targets are supported.`,
    );
  }
  wiring.head.push("layout(location = 0) out vec4 blurbench_output;");
  wiring.ending.push(
    `blurbench_output = vec4(${color.name}${"[0]".repeat(color.sizes.length)}${padding});`,
  );
}

/** With no vertex shader, a pipeline file takes a varying with such a name to be white. */
const VERTEX_COLOR = /colou?r|tint/i;

/** Gives the UV to the one varying of a fragment shader that has no vertex shader, colours aside. */
function wireUv(fragment: ParsedStage, wiring: Wiring): void {
  const varyings = varyingsOf(fragment, usedWith(fragment, ["in", "varying"]))
    .filter(({ owner, variable }) => owner.name || fragment.uses(variable));
  const coordinates = varyings.filter(({ variable }) => !VERTEX_COLOR.test(variable.name));
  const unknown =
    varyings.find(({ slots }) => slots.length > 1 || !/^vec\d$/.test(slots[0]!.type)) ??
      coordinates[1];
  if (unknown) {
    const { name, node } = unknown.variable;
    throw refusal(
      fragment.unit,
      node,
      `only a vertex shader can say what "${name}" holds. Name it in "vertex".`,
    );
  }
  wiring.head.push("layout(location = 0) in vec2 blurbench_uv;");
  for (const varying of varyings) {
    const value = coordinates.includes(varying) ? "vec4(blurbench_uv, 0.0, 1.0)" : "1.0";
    fill(wiring, varying, [`${varying.slots[0]!.type}(${value})`]);
  }
}

function wireAttributes(vertex: ParsedStage, wiring: Wiring): void {
  let location = 0;
  const inputs = usedWith(vertex, ["in", "attribute"]);
  const stated = inputs.map(({ layout }) => vertex.constants.scalar(layout.get("location")));
  const keepsLocations = !stated.includes(undefined);
  for (const [n, input] of inputs.entries()) {
    wiring.declarations.set(
      input,
      `layout(location = ${keepsLocations ? stated[n] : location}) in ${declaratorOf(input)};`,
    );
    location += slotsOf(vertex, input).length;
  }
}

/** Passes each value through locations, piece by piece, since WGSL's are scalars and vectors alone. */
function wireVaryings(
  fragment: ParsedStage,
  vertex: ParsedStage,
  wirings: { main: Wiring; vertex: Wiring },
): void {
  const outputs = varyingsOf(vertex, declaredWith(vertex, ["out", "varying"]));
  const inputs = varyingsOf(fragment, usedWith(fragment, ["in", "varying"]))
    .filter(({ owner, variable }) => owner.name || fragment.uses(variable));
  const locations = new Locations(inputs.flatMap(({ slots }) => slots).length > MAX_LOCATIONS);
  for (const input of inputs) {
    const { variable, owner } = input;
    const output = outputs.find((one) =>
      one.location !== undefined && one.location === input.location
    ) ??
      outputs.find((one) =>
        one.key === input.key && (one.location === undefined || input.location === undefined)
      );
    if (!output) {
      throw refusal(
        fragment.unit,
        variable.node,
        `the vertex shader does not write "${variable.name}".`,
      );
    }
    const typesOf = ({ slots }: Varying): string => slots.map(({ type }) => type).join();
    if (typesOf(input) !== typesOf(output)) {
      throw refusal(
        fragment.unit,
        variable.node,
        `"${variable.name}" has another type in the vertex shader: ${
          declaratorOf(output.variable)
        }.`,
      );
    }
    const stated = INTERPOLATIONS.filter((word) =>
      [...owner.qualifiers, ...variable.qualifiers].includes(word)
    );
    const names = input.slots.map(({ type }, n) => {
      const name = locations.take(type, /^[iu]/.test(type) ? "flat" : stated.join(" "));
      wirings.vertex.ending.push(`${name} = ${pathOf(output)}${output.slots[n]!.selector};`);
      return name;
    });
    if (locations.count > MAX_LOCATIONS) {
      throw refusal(
        fragment.unit,
        variable.node,
        `with "${variable.name}", the varyings need over ${MAX_LOCATIONS} vectors, the most that every WebGPU adapter has. Compute some in the fragment shader.`,
      );
    }
    fill(wirings.main, input, names);
  }
  wirings.main.head.push(...locations.declarations("in"));
  wirings.vertex.head.push(...locations.declarations("out"));
}

/** Sets a varying where it is declared, so that a global's initialiser may read it. */
function fill({ declarations }: Wiring, varying: Varying, values: string[]): void {
  const { owner, variable, slots } = varying;
  const steps = slots.map(({ selector }, n) => `${pathOf(varying)}${selector} = ${values[n]}`);
  const filled = `bool ${escaped(`${owner.name}_${variable.name}_filled`)} = (${
    steps.join(", ")
  }, true);`;
  declarations.set(owner, `${declarations.get(owner) ?? asGlobal(owner)} ${filled}`);
}

function pathOf({ owner, variable }: Varying): string {
  return owner.members && owner.name ? `${owner.name}.${variable.name}` : variable.name;
}

function varyingsOf(parsed: ParsedStage, variables: Variable[]): Varying[] {
  return variables.flatMap((owner) => {
    if (owner.members && owner.sizes.length > 0) {
      throw refusal(
        parsed.unit,
        owner.node,
        `"${owner.name}" is an array of blocks, which is not supported. Make its members arrays.`,
      );
    }
    let next = parsed.constants.scalar(owner.layout.get("location"));
    return (owner.members ?? [owner]).map((variable) => {
      const location = parsed.constants.scalar(variable.layout.get("location")) ?? next;
      const component = parsed.constants.scalar(variable.layout.get("component")) ?? 0;
      const slots = slotsOf(parsed, variable);
      next = location === undefined ? undefined : location + slots.length;
      const key = owner.members ? `${owner.type}.${variable.name}` : variable.name;
      return {
        variable,
        owner,
        key,
        location: location === undefined ? undefined : location + component / 4,
        slots,
      };
    });
  });
}

function slotsOf(parsed: ParsedStage, variable: Variable): Varying["slots"] {
  const { name, type, node, sizes } = variable;
  const repeated = (count: number, inner: Varying["slots"]): Varying["slots"] =>
    Array.from(
      { length: count },
      (_, n) => inner.map((slot) => ({ ...slot, selector: `[${n}]${slot.selector}` })),
    ).flat();
  if (sizes.length > 0) {
    const count = parsed.constants.scalar(sizes[0]);
    if (count === undefined || !(count >= 1 && count <= MAX_ELEMENTS)) {
      throw refusal(
        parsed.unit,
        node,
        `the size of "${name}" must be a constant from 1 to ${MAX_ELEMENTS}.`,
      );
    }
    return repeated(count, slotsOf(parsed, { ...variable, sizes: sizes.slice(1) }));
  }
  const shape = shapeOf(type);
  if (shape && shape.columns > 1) {
    return repeated(shape.columns, [{ type: `vec${shape.rows}`, selector: "" }]);
  }
  const members = parsed.constants.structs.get(type);
  if (!members) return [{ type, selector: "" }];
  return members.flatMap((member) =>
    slotsOf(parsed, member).map((slot) => ({
      ...slot,
      selector: `.${member.name}${slot.selector}`,
    }))
  );
}
