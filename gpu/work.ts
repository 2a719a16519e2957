import type { Size } from "../image/image.ts";
import { bufferBytes, type Pass, type Plan, textureOf } from "./plan.ts";

/** What a frame asks of any GPU. Unlike time, it is exact. */
export interface Work {
  passes: number;
  /** Texture samples and buffer reads, over the pixels of the image. */
  samplesPerPixel: number;
  /** Texels, buffer words and atomic additions. */
  texelsWritten: number;
  invocations: number;
}

/** The totals of one pass. */
export function passWork(
  plan: Plan,
  pass: Pass,
): { samples: number; writes: number; invocations: number } {
  if (pass.kind === "clear") {
    return { samples: 0, writes: bufferBytes(plan, pass.buffer) / 4, invocations: 0 };
  }
  if (pass.kind === "compute") {
    const invocations = [...pass.workgroups, ...pass.workgroupSize].reduce((a, b) => a * b);
    return { samples: pass.samples ?? 0, writes: pass.writes, invocations };
  }
  const targets = pass.kind === "taps" ? [pass.target] : pass.targets;
  const { width, height } = textureOf(plan, targets[0]!);
  const texels = width * height;
  const samples = pass.kind === "taps" ? texels * pass.taps.length : pass.samples ?? 0;
  return { samples, writes: texels * targets.length, invocations: texels };
}

/** Counts the work of one frame. */
export function countWork(plan: Plan): Work {
  const passes = plan.passes.map((pass) => passWork(plan, pass));
  const total = (key: keyof (typeof passes)[number]): number =>
    Math.round(passes.reduce((sum, pass) => sum + pass[key], 0));
  return {
    passes: passes.length,
    samplesPerPixel: total("samples") / (plan.width * plan.height),
    texelsWritten: total("writes"),
    invocations: total("invocations"),
  };
}

/** The reads and writes of a frame of some size. */
export function accessesOf(
  work: Partial<Work> & Pick<Work, "samplesPerPixel">,
  size: Size,
): number {
  return work.samplesPerPixel * size.width * size.height + (work.texelsWritten ?? 0);
}
