/**
 * Runs a vertex stage on the CPU, one vertex at a time, to see what it does with its inputs.
 *
 * @module
 */
// @ts-types="wgsl_reflect"
import { WgslExec, WgslParser } from "wgsl_reflect/wgsl_reflect.module.js";
import { Tokens } from "../../gpu/counting/tokens.ts";
import type { Size } from "../../image/image.ts";
import { range } from "../../support/numbers.ts";
import type { Slot } from "./reflect.ts";
import type { VertexStage } from "./vertex_stage.ts";

/** A point in clip space, after the division by w. */
export type Point = [x: number, y: number];

/** What a stage gives for one vertex. */
export interface Vertex {
  position: Point;
  /** Four numbers for each varying. */
  varyings: number[];
}

/** The uniform buffers and the sizes of the textures that a stage is given, by binding. */
export type ProbeBindings = Record<number, Uint8Array | Size>;

/** Runs one vertex, given four numbers for each input. Nothing comes of code that it cannot follow. */
export type Probe = (index: number, valueOf: (input: Slot) => number[]) => Vertex | undefined;

/** Gives a probe of a stage under some bindings. Only the varyings in `watched` are reported. */
export function probesOf(
  stage: VertexStage,
  watched: readonly Slot[],
): (bindings: ProbeBindings) => Probe {
  const syntax = attempt(() => new WgslParser().parse(probeCode(stage, watched)));
  return (bindings) => {
    const bound = Object.fromEntries(
      Object.entries(bindings).map(([binding, value]) => [
        binding,
        value instanceof Uint8Array ? { uniform: value.slice().buffer } : textureOfSize(value),
      ]),
    );
    return (index, valueOf) =>
      syntax && attempt(() => {
        const given = new Float32Array([index, 0, 0, 0, ...stage.inputs.flatMap(valueOf)]);
        const results = new Float32Array(4 * (1 + watched.length)).fill(NaN);
        const groups = { 0: bound, 1: { 0: given, 1: results } };
        new WgslExec(syntax).dispatchWorkgroups("blurbench_probe", 1, groups);
        const [x, y, , w, ...varyings] = results;
        const position: Point = [x! / w!, y! / w!];
        return position.every(Number.isFinite) ? { position, varyings } : undefined;
      });
  };
}

/** A texture with a size and no texels, as the interpreter takes one. */
function textureOfSize({ width, height }: Size): object {
  const descriptor = { size: [width, height, 1], format: "rgba8unorm" };
  return { texture: [new ArrayBuffer(0)], descriptor };
}

function probeCode(stage: VertexStage, watched: readonly Slot[]): string {
  const call = stage.call(
    "u32(blurbench_given[0].x)",
    (input) => `blurbench_given[${1 + stage.inputs.indexOf(input)}]`,
  );
  const varyings = watched.map(({ name, components }, index) => {
    const parts = [..."xyzw"].map((axis, n) => {
      if (n >= components) return "0.0";
      return components === 1 ? `f32(vertex.${name})` : `f32(vertex.${name}.${axis})`;
    });
    return `blurbench_results[${1 + index}] = vec4f(${parts.join(", ")});`;
  });
  return `${withElementAssignments(stage.code)}
@group(1) @binding(0) var<storage> blurbench_given: array<vec4f>;
@group(1) @binding(1) var<storage, read_write> blurbench_results: array<vec4f>;
@compute @workgroup_size(1) fn blurbench_probe() {
  let vertex = ${call};
  blurbench_results[0] = ${stage.positionMember ? `vertex.${stage.positionMember}` : "vertex"};
  ${varyings.join("\n")}
}`;
}

/** The interpreter cannot assign a whole array, which is how Tint indexes a table of constants. */
function withElementAssignments(code: string): string {
  const tokens = new Tokens(code);
  const replacements = tokens.indicesOf("array").flatMap((array) => {
    const from = array - 2;
    const startsStatement = [";", "{", "}"].includes(tokens.text(from - 1));
    if (!startsStatement || tokens.text(from + 1) !== "=") return [];
    const length = parseInt(tokens.text(tokens.next("(", array) - 2));
    if (!length) return [];
    const table = `blurbench_table${from}`;
    const copies = range(length).map((n) => `${tokens.text(from)}[${n}] = ${table}[${n}];`);
    const semicolon = tokens.next(";", array);
    return [
      { from, to: from + 1, text: `var ${table}` },
      { from: semicolon, to: semicolon + 1, text: `; ${copies.join(" ")}` },
    ];
  });
  return tokens.replaced(replacements);
}

/** A result, unless the interpreter fails. It logs its errors and carries on, so the log throws. */
function attempt<Result>(interpret: () => Result): Result | undefined {
  const log = globalThis.console;
  const { error } = log;
  log.error = (message) => {
    throw new Error(message);
  };
  try {
    return interpret();
  } catch {
    return undefined;
  } finally {
    log.error = error;
  }
}
