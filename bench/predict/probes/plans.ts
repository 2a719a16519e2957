/**
 * Synthetic plans, each of which loads one part of a GPU more than the rest. None is a filter, so
 * a profile knows nothing of the blurs that it predicts.
 *
 * @module
 */
import {
  type ComputePass,
  dispatchCovering,
  type FragmentPass,
  INPUT,
  OUTPUT,
  type Plan,
  type TapPass,
} from "../../../gpu/plan.ts";
import { FORMAT_FACTS, type TextureFormat } from "../../../image/formats.ts";
import type { Size } from "../../../image/image.ts";
import { range } from "../../../support/numbers.ts";

/** The format of every probe's input and output. */
export const PROBE_FORMAT = "rgba16float";

/** The formats that shaders most often read texel by texel. */
const LOADED_FORMATS: TextureFormat[] = ["rgba16float", "rgba8unorm", "rgba32float", "r32float"];

/** A plan that can be made at any size. */
export interface Probe {
  name: string;
  planAt(size: Size): Plan;
}

/** A pass of bilinear reads that lie two texels apart, along a row or in a square. */
function tapPass(source: string, target: string, count = 1, columns = count): TapPass {
  const rows = Math.ceil(count / columns);
  const offset = (index: number, length: number): number =>
    length === 1 ? 0 : 2 * index - length + 1.3;
  const taps = range(count).map((tap) => ({
    source,
    dx: offset(tap % columns, columns),
    dy: offset(Math.floor(tap / columns), rows),
    weight: (1 + (tap - (count - 1) / 2) / count) / count,
  }));
  return { kind: "taps", label: `${source} to ${target}`, target, taps };
}

function frameOf({ width, height }: Size): Pick<Plan, "width" | "height" | "format"> {
  return { width, height, format: PROBE_FORMAT };
}

/** What a chain of passes between two textures is made of. */
interface Chain {
  passes: number;
  taps?: number;
  format?: TextureFormat;
  /** Image pixels per texel. */
  scale?: number;
}

/**
 * Passes to and fro between two textures. They start from the picture, since a GPU compresses a
 * blank texture and would flatter its bandwidth.
 */
function chain(name: string, { passes, taps = 1, format = PROBE_FORMAT, scale = 1 }: Chain): Probe {
  const nameAt = (step: number): string => step % 2 === 0 ? "ping" : "pong";
  const planAt = (size: Size): Plan => {
    const width = Math.ceil(size.width / scale);
    const height = Math.ceil(size.height / scale);
    const texture = { width, height, format, scale };
    return {
      ...frameOf(size),
      textures: { ping: texture, pong: texture },
      passes: [
        tapPass(INPUT, nameAt(0)),
        ...range(passes).map((step) => tapPass(nameAt(step), nameAt(step + 1), taps)),
        tapPass(nameAt(passes), OUTPUT),
      ],
    };
  };
  return { name, planAt };
}

function onePass(name: string, taps: number, columns: number): Probe {
  const passes = [tapPass(INPUT, OUTPUT, taps, columns)];
  return { name, planAt: (size) => ({ ...frameOf(size), passes }) };
}

/** A fragment shader that changes `value`, which starts as its own texel. */
function fragmentPass(label: string, body: string, source = INPUT): FragmentPass {
  const code = `@fragment
fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let texel = vec2i(position.xy);
  var value = textureLoad(image, texel, 0);
  ${body}
  return value;
}`;
  const bindings = { image: { texture: source } };
  return { kind: "fragment", label, targets: [OUTPUT], code, bindings };
}

function fragment(name: string, body: string): Probe {
  const passes = [fragmentPass(name, body)];
  return { name, planAt: (size) => ({ ...frameOf(size), passes }) };
}

function repeated(count: number, statement: (step: number) => string): string {
  return range(count).map(statement).join("\n  ");
}

/** Each step needs the last and is not linear, so that no compiler can fold them. */
function simpleArithmetic(steps: number): Probe {
  const step = (): string => "value = value * value.yzwx * 0.25 + 0.5;";
  return fragment(`${steps} steps of simple arithmetic`, repeated(steps, step));
}

function transcendentalArithmetic(steps: number): Probe {
  const functions = ["exp(-value.yzwx)", "sqrt(value.yzwx + 0.5)", "cos(value.yzwx)"];
  const step = (index: number): string => `value = ${functions[index % functions.length]};`;
  return fragment(`${steps} steps of transcendental arithmetic`, repeated(steps, step));
}

function texelLoads(format: TextureFormat): Probe {
  const step = (index: number): string =>
    `value += textureLoad(image, max(texel - vec2i(${index + 1}, 0), vec2i()), 0);`;
  const pass = fragmentPass(`texel loads in ${format}`, repeated(16, step), "ping");
  const planAt = (size: Size): Plan => ({
    ...frameOf(size),
    textures: { ping: { width: size.width, height: size.height, format } },
    passes: [tapPass(INPUT, "ping"), pass],
  });
  return { name: pass.label, planAt };
}

function bufferReads(count: number): Probe {
  const step = (index: number): string => `value += table[(texel.x + ${index}) & 255];`;
  const pass = fragmentPass(`${count} buffer reads`, repeated(count, step));
  pass.bindings.table = { buffer: "table", element: "vec4f" };
  const buffers = { table: { data: Float32Array.from(range(4 * 256), (at) => at / 2 ** 16) } };
  return { name: pass.label, planAt: (size) => ({ ...frameOf(size), buffers, passes: [pass] }) };
}

/** A compute shader of 16 by 8 threads that changes `value`, with a counter for each pixel. */
function compute(name: string, body: string, { usesCounters = false } = {}): Probe {
  const code = `var<workgroup> tile: array<f32, 128>;

@compute @workgroup_size(WORKGROUP_X, WORKGROUP_Y)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
  let size = textureDimensions(image);
  let texel = min(id.xy, size - 1u);
  var value = textureLoad(image, texel, 0);
  ${body}
  if (all(id.xy < size)) {
    textureStore(result, texel, value);
  }
}`;
  const bindings: ComputePass["bindings"] = {
    image: { texture: INPUT },
    result: { storageTexture: OUTPUT },
  };
  const planAt = (size: Size): Plan => {
    const pass = { kind: "compute" as const, label: name, code, ...dispatchCovering(size) };
    if (!usesCounters) return { ...frameOf(size), passes: [{ ...pass, bindings }] };
    const counters = { buffer: "counters", element: "atomic<i32>", writable: true };
    return {
      ...frameOf(size),
      buffers: { counters: { bytes: 4 * (size.width * size.height + MAX_ATOMICS) } },
      passes: [
        { kind: "clear", label: "clear the counters", buffer: "counters" },
        { ...pass, bindings: { ...bindings, counters } },
      ],
    };
  };
  return { name, planAt };
}

/** The most atomic additions that a probe's thread makes. */
const MAX_ATOMICS = 8;

function atomics(count: number): Probe {
  const step = (index: number): string =>
    `atomicAdd(&counters[texel.y * size.x + texel.x + ${index}u], i32(value.x * 255.0) + 1);`;
  return compute(`${count} atomic additions`, repeated(count, step), { usesCounters: true });
}

function sharedMemory(rounds: number, reads: number): Probe {
  const round = (): string =>
    `tile[lane] = value.x;
  workgroupBarrier();
  ${repeated(reads, (read) => `value.x += tile[lane ^ ${read + 1}u];`)}
  workgroupBarrier();`;
  return compute(`${rounds} rounds of ${reads} shared reads`, repeated(rounds, round));
}

/**
 * Every probe. `memoryScale` is the image pixels per texel of textures that outgrow the caches.
 * A probe in a format that the adapter lacks is skipped when it is timed.
 */
export function probesOf(memoryScale: number): Probe[] {
  const formats = Object.keys(FORMAT_FACTS) as TextureFormat[];
  return [
    onePass("one copy", 1, 1),
    onePass("a square of 4 reads", 4, 2),
    onePass("a square of 16 reads", 16, 4),
    onePass("a column of 12 reads", 12, 1),
    chain("16 tiny passes", { passes: 16, scale: 128 }),
    chain("64 tiny passes", { passes: 64, scale: 128 }),
    chain("reads at a quarter of the size", { passes: 8, taps: 6, scale: 4 }),
    chain("copies that outgrow the caches", { passes: 2, scale: memoryScale }),
    ...formats.flatMap((format) => [
      chain(`copies in ${format}`, { passes: 2, format }),
      chain(`reads in ${format}`, { passes: 1, taps: 12, format }),
    ]),
    ...LOADED_FORMATS.map(texelLoads),
    bufferReads(24),
    simpleArithmetic(32),
    simpleArithmetic(128),
    transcendentalArithmetic(12),
    transcendentalArithmetic(48),
    compute("a compute copy", ""),
    sharedMemory(1, 24),
    sharedMemory(4, 1),
    atomics(MAX_ATOMICS / 4),
    atomics(MAX_ATOMICS),
  ];
}
