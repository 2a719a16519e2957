import { extent, mean, sum } from "simple-statistics";
import { cubicOperations, cubicWgsl } from "./cubic.ts";
import {
  type Binding,
  type FragmentPass,
  needsFade,
  type Plan,
  sourcesOf,
  type Tap,
  type TapPass,
  textureOf,
} from "./plan.ts";
import { roundedWgsl, ROUNDING_OPERATIONS } from "./self_rounding.ts";

/** Beyond this many taps a shader loops over a table, since unrolled it compiles for many seconds. */
const MAX_UNROLLED_TAPS = 400;

/** A number as a float32 literal that WGSL, GLSL and HLSL all read. */
export function floatLiteral(value: number): string {
  const single = Math.fround(value);
  const survives = (digits: number): boolean =>
    Math.fround(Number(single.toPrecision(digits))) === single;
  // Nine digits tell any two float32 values apart.
  const digits = [6, 7, 8].find(survives) ?? 9;
  const text = String(Number(single.toPrecision(digits)));
  return /[.e]/.test(text) ? text : `${text}.0`;
}

/** Source texels per target texel, across and down. */
export function sourceTexelsPerTexel(plan: Plan, pass: TapPass, source: string): [number, number] {
  const to = textureOf(plan, pass.target);
  const from = textureOf(plan, source);
  return [to.scale / from.scale, (to.scaleY ?? to.scale) / (from.scaleY ?? from.scale)];
}

/** A clamped sample, times the share of its four texels that are inside the texture. */
const FADED = `
fn faded(source: texture_2d<f32>, uv: vec2f) -> vec4f {
  let inside = saturate(min(uv, 1.0 - uv) * vec2f(textureDimensions(source)) + 0.5);
  return inside.x * inside.y * textureSampleLevel(source, bilinear, uv, 0.0);
}`;

/** The simple operations in `FADED`. */
const FADE_OPERATIONS = 15;

/** The taps of a pass that sample one texture. */
interface SourceTaps {
  name: string;
  /** Ends the names of this source's variables in the shader. */
  index: number;
  /**
   * The middle of the taps in source texels, unless it is 0. Where a level begins depends on the
   * image's size, so this is a uniform and is not baked in.
   */
  start?: { x: number; y: number };
  /** With offsets from `start`. */
  taps: Tap[];
  /** Its samples fade at the edge, to stand for a transparent border. */
  isFaded: boolean;
  isCubic: boolean;
}

/**
 * A tap pass as a fragment pass, with the table that it needs if it loops. Offsets and weights are
 * baked in; sizes are not, so one pipeline serves every level of a pyramid and every image. With
 * `tabled` nothing is baked in, and one pipeline serves every pass with as many sources.
 */
export function lowerTapPass(
  plan: Plan,
  pass: TapPass,
  tableName: string,
  tabled = false,
): { pass: FragmentPass; table?: Float32Array } {
  const sources = tapsBySource(plan, pass, tabled);
  const looped = tabled || pass.taps.length > MAX_UNROLLED_TAPS;

  const bindings: Record<string, Binding> = { bilinear: { sampler: "linear" } };
  for (const { name, index } of sources) bindings[`source${index}`] = { texture: name };
  const f32 = sizesOf(plan, pass, sources);
  bindings.sizes = { uniform: looped ? { i32: tableEndsOf(sources), f32 } : { f32 } };
  if (looped) bindings.taps = { buffer: tableName, element: "vec4f" };

  const lines = sources.flatMap((source) => [
    ...positionLines(source),
    ...(looped ? loopLines(source) : unrolledLines(source)),
  ]);
  const code = `@fragment
fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  var sum = vec4f();
  ${lines.join("\n  ")}
  return ${pass.roundsTo ? roundedWgsl("sum", pass.roundsTo) : "sum"};
}${plan.border === "transparent" ? FADED : ""}${pass.cubic ? cubicWgsl(pass.cubic) : ""}`;
  return {
    pass: { kind: "fragment", label: pass.label, targets: [pass.target], code, bindings },
    table: looped ? tableOf(sources) : undefined,
  };
}

/** The simple operations of one invocation of a tap pass's shader, as running it would count them. */
export function tapOperations(plan: Plan, pass: TapPass): number {
  const looped = pass.taps.length > MAX_UNROLLED_TAPS;
  const operationsOf = ({ start, taps, isFaded }: SourceTaps): number => {
    const position = start ? 4 : 2;
    // Each is a multiplication and an addition: of two coordinates, and of four channels.
    const offsets = 4 * taps.filter(({ dx, dy }) => looped || dx !== 0 || dy !== 0).length;
    const weights = 8 * taps.length;
    const fades = isFaded ? FADE_OPERATIONS * taps.length : 0;
    const loop = looped ? 2 * taps.length + 1 : 0;
    const cubics = pass.cubic ? cubicOperations(pass.cubic) * taps.length : 0;
    return position + offsets + weights + fades + cubics + loop;
  };
  const rounding = pass.roundsTo ? ROUNDING_OPERATIONS : 0;
  return sum(tapsBySource(plan, pass, false).map(operationsOf)) + rounding;
}

function tapsBySource(plan: Plan, pass: TapPass, tabled: boolean): SourceTaps[] {
  return sourcesOf(pass.taps).map((name, index): SourceTaps => {
    const { middle, taps } = centred(pass.taps.filter((tap) => tap.source === name));
    // Reading a start of 0 would make a copy a tenth slower on lavapipe.
    const hasStart = tabled || middle.x !== 0 || middle.y !== 0;
    const start = hasStart ? middle : undefined;
    return { name, index, start, taps, isFaded: needsFade(plan, name), isCubic: !!pass.cubic };
  });
}

/** The middle of the box around some taps, and the taps with their offsets from it. */
function centred(taps: readonly Tap[]): { middle: { x: number; y: number }; taps: Tap[] } {
  // Rounding error must not give equal patterns different code.
  const round = (offset: number): number => Number(offset.toFixed(9));
  const x = round(mean(extent(taps.map(({ dx }) => dx))));
  const y = round(mean(extent(taps.map(({ dy }) => dy))));
  return {
    middle: { x, y },
    taps: taps.map((tap) => ({ ...tap, dx: round(tap.dx - x), dy: round(tap.dy - y) })),
  };
}

/** The uniform's floats: each source's texel, step and start, in texture coordinates. */
function sizesOf(plan: Plan, pass: TapPass, sources: SourceTaps[]): Record<string, number> {
  const sizes: Record<string, number> = {};
  for (const { name, index, start } of sources) {
    const { width, height } = textureOf(plan, name);
    const [stepX, stepY] = sourceTexelsPerTexel(plan, pass, name);
    sizes[`texelX${index}`] = 1 / width;
    sizes[`texelY${index}`] = 1 / height;
    sizes[`stepX${index}`] = stepX / width;
    sizes[`stepY${index}`] = stepY / height;
    if (start) {
      sizes[`startX${index}`] = start.x / width;
      sizes[`startY${index}`] = start.y / height;
    }
  }
  return sizes;
}

/** One `vec4f` for each tap, source by source: its offset, its weight and a 0. */
function tableOf(sources: SourceTaps[]): Float32Array {
  const taps = sources.flatMap((source) => source.taps);
  return Float32Array.from(taps.flatMap(({ dx, dy, weight }) => [dx, dy, weight, 0]));
}

/** The uniform's integers: where each source's taps end in the table. */
function tableEndsOf(sources: SourceTaps[]): Record<string, number> {
  const ends: Record<string, number> = {};
  let end = 0;
  for (const { index, taps } of sources) {
    end += taps.length;
    ends[`end${index}`] = end;
  }
  return ends;
}

/** WGSL that declares a source's texel size, and the coordinates that its taps are offset from. */
function positionLines({ index, start }: SourceTaps): string[] {
  const plusStart = start ? ` + vec2f(sizes.startX${index}, sizes.startY${index})` : "";
  return [
    `let texel${index} = vec2f(sizes.texelX${index}, sizes.texelY${index});`,
    `let uv${index} = position.xy * vec2f(sizes.stepX${index}, sizes.stepY${index})${plusStart};`,
  ];
}

/** WGSL that sums a source's part of the table. */
function loopLines(source: SourceTaps): string[] {
  const first = source.index > 0 ? `sizes.end${source.index - 1}` : "0";
  return [
    `for (var i = ${first}; i < sizes.end${source.index}; i++) {`,
    `  sum += taps[i].z * ${sampleCall(source, "taps[i].xy")};`,
    "}",
  ];
}

/** WGSL that sums a source's taps, one a line. */
function unrolledLines(source: SourceTaps): string[] {
  return source.taps.map(({ dx, dy, weight }) => {
    const isCentre = dx === 0 && dy === 0;
    const offset = isCentre ? undefined : `vec2f(${floatLiteral(dx)}, ${floatLiteral(dy)})`;
    return `sum += ${floatLiteral(weight)} * ${sampleCall(source, offset)};`;
  });
}

/** WGSL that samples a source. `offset` is an expression in texels. */
function sampleCall({ index, isFaded, isCubic }: SourceTaps, offset?: string): string {
  const uv = offset ? `uv${index} + ${offset} * texel${index}` : `uv${index}`;
  if (isCubic) return `cubic(source${index}, ${uv}, texel${index})`;
  if (isFaded) return `faded(source${index}, ${uv})`;
  return `textureSampleLevel(source${index}, bilinear, ${uv}, 0.0)`;
}
