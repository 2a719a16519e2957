import { sum } from "simple-statistics";
import { FORMAT_FACTS, type TextureFormat } from "../image/formats.ts";
import type { Size } from "../image/image.ts";
import { readsPerTap } from "./cubic.ts";
import { drawnRect } from "./drawn_area.ts";
import { bufferBytes, type Pass, type Plan, textureOf } from "./plan.ts";
import { tapOperations } from "./tap_shader.ts";

/** What shaders do besides reading and writing textures and buffers. */
export interface Arithmetic {
  /** Additions, multiplications, comparisons and the like, one for each component of a vector. */
  simpleOps: number;
  /** Exponentials, logarithms, roots and sines, one for each component of a vector. */
  transcendentalOps: number;
  /** Reads and writes of workgroup memory. */
  sharedAccesses: number;
  /** Barriers, one for each invocation that waits at one. */
  barriers: number;
}

/** The fields of `Arithmetic`. */
export const ARITHMETIC_NAMES = [
  "simpleOps",
  "transcendentalOps",
  "sharedAccesses",
  "barriers",
] as const;

/** A count of arithmetic to add to. */
export function noArithmetic(): Arithmetic {
  return { simpleOps: 0, transcendentalOps: 0, sharedAccesses: 0, barriers: 0 };
}

/** Adds `more` to `total`, in place. */
export function addArithmetic(total: Arithmetic, more: Partial<Arithmetic>): void {
  for (const name of ARITHMETIC_NAMES) total[name] += more[name] ?? 0;
}

/** What a frame asks of any GPU. Unlike time, it is the same on every run. */
export interface Work extends Partial<Arithmetic> {
  passes: number;
  /** Texture samples and buffer reads, over the pixels of the image. */
  samplesPerPixel: number;
  /** Texels, buffer elements and atomic operations. */
  texelsWritten: number;
  invocations: number;
  /** The part of `texelsWritten` that is atomic, if any is. */
  atomics?: number;
  /**
   * With a perfect cache: a pass fetches each texel or element that it reads once. One with a
   * scissor is taken to read the same share of each texture as it draws.
   */
  bytesRead: number;
  bytesWritten: number;
}

/** How often a pass used one texture or buffer. */
export interface Traffic {
  /** Filtered reads, each of which touches up to four texels. */
  samples?: number;
  loads?: number;
  stores?: number;
  atomics?: number;
}

/** What a pass did: its totals, and its traffic in each resource. */
export interface PassWork extends Required<Traffic>, Arithmetic {
  label: string;
  /** Its accesses were counted and its arithmetic could not be, so those counts mean nothing. */
  lacksArithmetic?: boolean;
  invocations: number;
  resources: (Traffic & ResourceSize)[];
}

/** The size of a texture or buffer, and of one of its elements. Only a texture has a format. */
export interface ResourceSize {
  bytes: number;
  elementBytes: number;
  format?: TextureFormat;
}

/** An estimate of work. */
export interface ExpectedWork {
  reads: number;
  writes: number;
}

/** How many times a pass's shader runs. */
export function invocationsOf(plan: Plan, pass: Pass): number {
  if (pass.kind === "clear") return 0;
  if (pass.kind === "compute") {
    return [...pass.workgroups, ...pass.workgroupSize].reduce((a, b) => a * b);
  }
  const { width, height } = pass.kind === "taps"
    ? textureOf(plan, pass.target)
    : drawnRect(plan, pass);
  return width * height;
}

/** The size of a texture, and of one of its texels. */
export function textureBytes(plan: Plan, name: string): ResourceSize {
  const { width, height, format } = textureOf(plan, name);
  const { bytesPerTexel } = FORMAT_FACTS[format];
  return { bytes: width * height * bytesPerTexel, elementBytes: bytesPerTexel, format };
}

/** The work that a plan alone shows: all of it, but for what a shader's own code does. */
export function plannedWork(plan: Plan, pass: Pass): PassWork {
  const work = plannedTraffic(plan, pass);
  if (pass.kind === "taps") work.simpleOps = work.invocations * tapOperations(plan, pass);
  return work;
}

/** `plannedWork` without the arithmetic, which takes longer to find. */
function plannedTraffic(plan: Plan, pass: Pass): PassWork {
  const invocations = invocationsOf(plan, pass);
  const work: PassWork = {
    label: pass.label,
    samples: 0,
    loads: 0,
    stores: 0,
    atomics: 0,
    ...noArithmetic(),
    invocations,
    resources: [],
  };
  if (pass.kind === "clear") {
    const bytes = bufferBytes(plan, pass.buffer);
    work.stores = bytes / 4;
    work.resources.push({ bytes, elementBytes: 4, stores: work.stores });
  }
  const blends = pass.kind === "fragment" && pass.blend;
  for (const target of renderTargetsOf(pass)) {
    work.stores += invocations;
    const loads = blends ? invocations : 0;
    work.resources.push({ ...textureBytes(plan, target), stores: invocations, loads });
  }
  if (pass.kind === "taps") {
    for (const [source, taps] of Map.groupBy(pass.taps, (tap) => tap.source)) {
      const samples = taps.length * readsPerTap(pass.cubic) * invocations;
      work.samples += samples;
      work.resources.push({ ...textureBytes(plan, source), samples });
    }
  }
  return work;
}

function renderTargetsOf(pass: Pass): string[] {
  if (pass.kind === "taps") return [pass.target];
  return pass.kind === "fragment" ? pass.targets : [];
}

/**
 * The bytes that a pass moves with a perfect cache: no more of a resource than it holds. Accesses
 * that are shared among several textures may be a fraction, and bytes are whole.
 */
function bytesMoved({ resources }: PassWork, elementsOf: (traffic: Traffic) => number): number {
  return sum(
    resources.map((resource) =>
      Math.min(resource.bytes, resource.elementBytes * Math.ceil(elementsOf(resource)))
    ),
  );
}

function elementsRead({ samples = 0, loads = 0, atomics = 0 }: Traffic): number {
  return 4 * samples + loads + atomics;
}

function elementsWritten({ stores = 0, atomics = 0 }: Traffic): number {
  return stores + atomics;
}

/** The bytes that a pass reads and writes, with a perfect cache. */
export function passBytes(work: PassWork): number {
  return bytesMoved(work, elementsRead) + bytesMoved(work, elementsWritten);
}

/** The work of a frame, from that of its passes. */
export function totalWork({ width, height }: Size, passes: readonly PassWork[]): Work {
  const total = (of: (pass: PassWork) => number): number => sum(passes.map(of));
  const atomics = total((pass) => pass.atomics);
  const arithmetic = noArithmetic();
  for (const pass of passes) addArithmetic(arithmetic, pass);
  return {
    passes: passes.length,
    samplesPerPixel: total((pass) => pass.samples + pass.loads) / (width * height),
    texelsWritten: total((pass) => pass.stores) + atomics,
    invocations: total((pass) => pass.invocations),
    ...(atomics > 0 ? { atomics } : {}),
    bytesRead: total((pass) => bytesMoved(pass, elementsRead)),
    bytesWritten: total((pass) => bytesMoved(pass, elementsWritten)),
    ...(passes.some((pass) => pass.lacksArithmetic) ? {} : arithmetic),
  };
}

/** About how many reads and writes a pass makes, or nothing for a shader with no estimate. */
export function expectedPassWork(plan: Plan, pass: Pass): ExpectedWork | undefined {
  const { samples, stores } = plannedTraffic(plan, pass);
  if (!("code" in pass)) return { reads: samples, writes: stores };
  if (pass.samples === undefined) return undefined;
  const shaderWrites = "writes" in pass ? pass.writes : undefined;
  return { reads: pass.samples, writes: stores + (shaderWrites || 0) };
}

/** About how many reads and writes a frame makes, for budgets. It never goes into results. */
export function expectedWork(plan: Plan): ExpectedWork | undefined {
  const passes = plan.passes.map((pass) => expectedPassWork(plan, pass));
  if (!passes.every((pass) => pass !== undefined)) return undefined;
  return {
    reads: sum(passes.map(({ reads }) => reads)),
    writes: sum(passes.map(({ writes }) => writes)),
  };
}
